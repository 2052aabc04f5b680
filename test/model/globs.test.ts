import { expect, it } from 'vitest';
import { anyGlob, globTest } from '../../src/model/globs.js';

it.each([
  ['src/**', 'src/a/.b', true],
  ['src', 'src/a/b.ts', true],
  ['./src/', 'src/a.ts', true],
  ['src', 'src2/a.ts', false],
  ['src/*.ts', 'src/a/b.ts', false],
  ['**/*.gen.ts', 'a.gen.ts', true],
  ['**', 'a/b', true],
  ['app/[id]/**', 'app/[id]/page.tsx', true],
  ['{a,b}/**', 'b/c', true],
])('%s on %s is %s', (glob, path, expected) => {
  expect(globTest(glob)(path)).toBe(expected);
});

it('takes back what a negated glob names', () => {
  expect(['src/a.ts', 'src/old/a.ts'].map(anyGlob(['src/**', '!src/old/**']))).toEqual([true, false]);
});

it('refuses braces that stand for millions of globs', () => {
  expect(() => globTest('{a,b}'.repeat(30))).toThrow('256 alternatives');
});
