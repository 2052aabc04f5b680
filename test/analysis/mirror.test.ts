import { expect, it } from 'vitest';
import { linkTo } from '../../src/analysis/mirror.js';

it('links to lines of a file whose name would end the path', () => {
  expect(linkTo('https://example.com/a/b', 'c0ffee', 'specs/a #1?.md', 3, 5)).toBe(
    'https://example.com/a/b/blob/c0ffee/specs/a%20%231%3F.md?plain=1#L3-L5',
  );
});
