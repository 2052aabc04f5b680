import fc from 'fast-check';
import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { parseLargeYaml } from '../../src/contracts/documents/large-yaml.js';
import type { ParsedFile } from '../../src/contracts/documents/values.js';
import { parseYaml } from '../../src/contracts/documents/yaml.js';
import { lineAt } from '../../src/contracts/text.js';

const collectionsIn = (value: any): object[] =>
  value && typeof value === 'object' ? [value, ...Object.values(value).flatMap(collectionsIn)] : [];

/** The line of each collection but the root, and of each key. */
function linesOf({ value, locate }: ParsedFile, text: string) {
  const nodes = collectionsIn(value);
  const found = locate(new Set(nodes));
  return nodes.map((node, index) => {
    const { start, keys } = found.get(node)!;
    return [index > 0 && lineAt(text, start), [...keys].map(([key, at]) => [key, lineAt(text, at)])];
  });
}

it('gives the values and lines that the strict parser gives', () => {
  const key = fc.constantFrom('type', '200', '/a/{b}', "it's", 'a: b', 'constructor', '$ref', '-x', 'x y', '#');
  const scalar = fc.constantFrom(1, 2.5, true, null, 'on', '2024-01-01', '007', 'two\n- lines: here\n', '* x', '');
  const { mapping } = fc.letrec((tie) => ({
    mapping: fc.dictionary(key, tie('value'), { maxKeys: 4, minKeys: 1 }),
    value: fc.oneof({ maxDepth: 3 }, scalar, tie('mapping'), fc.array(tie('value'), { maxLength: 3 })),
  }));
  const property = fc.property(mapping, fc.boolean(), (value, indentSeq) => {
    const text = stringify(value, { indentSeq, aliasDuplicateObjects: false });
    const [fast, strict] = [parseLargeYaml(text)!, parseYaml('a.yaml', text)];
    expect(fast.value).toEqual(strict.value);
    expect(linesOf(fast, text)).toEqual(linesOf(strict, text));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it.each([
  'a: &x [1]\nb: *x\n',
  '1.10: a\n',
  '007 : a\n',
  '+1: a\n',
  'True: a\n',
  '~: a\n',
  '? a\n: b\n',
  'a: {1.10: b}\n',
  'a: {<<: {b: 1}}\n',
  'a: [0b101, b]\n',
  'minimum: -.5\n',
  'a: 1\na: 2\n',
  'a: 1\n---\nb: 2\n',
  'a: !include b\n',
  `a: ${'['.repeat(300)}`,
])('leaves %j to the strict parser', (text) => expect(parseLargeYaml(text)).toBeUndefined());

it('keeps ordinary numbers, as keys and as values', () => {
  const text = "200: {404: 1.10, true: 007}\nb:\n  # c\n  2: [-0.5, '0b1', '<<', ~]\n";
  expect(parseLargeYaml(text)?.value).toEqual(parseYaml('a.yaml', text).value);
});
