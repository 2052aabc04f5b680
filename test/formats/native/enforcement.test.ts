import { expect, it } from 'vitest';
import { enforcementOf } from '../../../src/formats/native/enforcement.js';
import { bikeShare, gateFile, gateStatus, moreRideCode, reviewOf } from '../../support/review.js';

it.each([
  [{ kind: 'Command', command: ['a'] }, ['command']],
  [{ kind: 'LINT_RULE' }, ['lint-rule']],
  [{ kind: 'Builtin', rule: 'Dependency_Check' }, ['dependency-check']],
  [{ rules: ['No-Placeholders', { COMPAT: true, secrets: false }] }, ['no_placeholders', 'compat']],
])('gives %j one form', (written, names) => {
  const { checks, fault } = enforcementOf(written);
  expect([checks.map(({ name }) => name), fault]).toEqual([names, undefined]);
});

it.each([{ kind: 'compat' }, { rule: 'command' }, { rules: ['ears', 'eers'] }, { rules: 7 }, {}])(
  'keeps the fault of %j',
  (written) => expect(enforcementOf(written).fault).toBeDefined(),
);

it.each(['Command', 'COMMAND'])('does not run the command of a new gate of kind %s', async (kind) => {
  const gate = gateFile('COMP-rentals', { kind, command: ['false'] });
  expect(gateStatus(await reviewOf({ head: { ...gate, ...moreRideCode }, commands: 'run' }))).toBe('skipped');
});

const component = (allowed: string) => ({
  'components/maps.yaml': `id: COMP-maps\npaths: [maps/**]\ndependency_policy: { allowed_components: [${allowed}] }\n`,
});

it.each([
  { rule: 'dependency_check' },
  { kind: 'BUILTIN', rule: 'Dependency-Check' },
  { rules: [{ dependency_check: {} }], config: { allowed_dependencies: ['COMP-app'] } },
])('guards the allow-list that %j relies on', async (written) => {
  const base = { ...bikeShare, ...component(''), ...gateFile('COMP-maps', written) };
  const { findings } = await reviewOf({ base, head: component('COMP-rentals') });
  expect(findings).toContainEqual(expect.objectContaining({ rule: 'policy-weakened', level: 'block' }));
});

it('loses no force when a gate is only spelt another way', async () => {
  const base = { ...bikeShare, ...gateFile('COMP-rentals', { rule: 'dependency_check' }) };
  const head = gateFile('COMP-rentals', { kind: 'builtin', rule: 'dependency-check' });
  expect((await reviewOf({ base, head })).verdict).toBe('pass');
});
