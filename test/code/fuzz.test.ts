import fc from 'fast-check';
import { expect, it } from 'vitest';
import { codeDigest } from '../../src/code/code-digest.js';
import { codeFacts } from '../../src/code/code-facts.js';
import { parseCodeOwners } from '../../src/config/codeowners.js';
import { quantitiesIn } from '../../src/rules/value-mismatch/quantities.js';

const textOf = (pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((parts) => parts.join(''));
const CODE = [
  'MAX_DAYS',
  ' = ',
  ': ',
  '3',
  '1e999',
  '0x',
  '.5',
  ' * ',
  ' / 0',
  '(',
  ')',
  '{',
  '}',
  '[',
  '"',
  "'",
  '`',
  '/*',
  '//',
  '#',
  '\\',
  '\n',
  '  ',
  ',',
  '<',
  '-',
  'return ',
  'timedelta(',
  '__proto__',
  'constructor',
];

it('reads numbers from any broken source, on lines that exist', async () => {
  const path = fc.constantFrom('a.c', 'a.yaml', 'a.json', 'a.toml', 'a.properties', '.env', 'a.py', 'a.ts');
  const property = fc.asyncProperty(path, textOf(CODE), async (name, text) => {
    const lines = JSON.stringify(await codeFacts.parse(text, name)).match(/(?<="line":)[^,}]+/g) ?? [];
    expect(lines.filter((line) => !(Number(line) >= 1 && Number(line) <= text.split('\n').length))).toEqual([]);
    expect(await codeDigest.parse(text, name)).toMatch(/^[0-9a-f]{40}$/);
  });
  await fc.assert(property, { seed: 12, numRuns: 1500 });
});

it('finds only finite quantities in any sentence', () => {
  const words = [
    'at most ',
    'twenty',
    '-',
    'one ',
    'hundred ',
    'and ',
    'a half ',
    '3',
    ',000',
    '.',
    '$',
    '€',
    '%',
    ' days ',
    ' MB ',
    ' constructor ',
    'HTTP ',
    '(',
    ')',
    ' ',
  ];
  fc.assert(
    fc.property(textOf(words), (text) => quantitiesIn(text).every(({ amount }) => Number.isFinite(amount))),
    { seed: 13, numRuns: 3000 },
  );
});

it('gives only owners that are written in any CODEOWNERS file', () => {
  const pieces = ['*', '**', '/', 'a', '.', '{', '}', ',', '[', '!', '\\', '#', ' ', ' @team', '\n', '?', '('];
  fc.assert(
    fc.property(textOf(pieces), (text) => parseCodeOwners(text)('a/a.a').every((owner) => text.includes(owner))),
    { seed: 14, numRuns: 2000 },
  );
});
