import fc from 'fast-check';
import { expect, it } from 'vitest';
import { codeDigest } from '../../src/code/code-digest.js';
import { plainlyChangesCode } from '../../src/code/plain-edit.js';

it('sees an edited statement without a grammar', () => {
  expect(plainlyChangesCode('/* a */\nlet a = 1;\n', '/* a */\n// why\nlet a = 2;\n', 'a.ts')).toBe(true);
  expect(plainlyChangesCode('a();\n', 'a();\nb();\n', 'a.ts')).toBe(true);
});

it('never takes for code an edit that the grammar takes for none', async () => {
  const filler = fc.constantFrom(
    ' ',
    '\n',
    '\n\n',
    ' // x\n',
    '\n// y();\n',
    '/* z */',
    '\n/*\nb();\n*/\n',
    '/*/\nc();\n/*/',
    '/* a */ /*\nd();\n*/',
  );
  const program = fc.array(filler, { minLength: 4, maxLength: 4 }).map(([a, b, c, d]) => `${a}f(1,${b}2);${c}g();${d}`);
  const property = fc.asyncProperty(program, program, async (before, after) => {
    expect(await codeDigest.parse(before, 'a.ts')).toBe(await codeDigest.parse(after, 'a.ts'));
    expect(plainlyChangesCode(before, after, 'a.ts')).toBe(false);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
