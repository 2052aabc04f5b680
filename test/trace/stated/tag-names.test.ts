import { expect, it } from 'vitest';
import { familyOf } from '../../../src/trace/stated/tag-names.js';

it.each([
  ['FR-001', 'fr'],
  ['fr001', 'fr'],
  ['req~loan', 'req~'],
  ['spec-kit:001-login', 'spec-kit'],
  ['3.2', 'numbered'],
  ['Serializable', undefined],
])('puts %s in the family %s', (name, family) => {
  expect(familyOf(name)).toBe(family);
});
