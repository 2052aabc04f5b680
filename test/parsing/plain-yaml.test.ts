import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readPlainYaml } from '../../src/parsing/plain-yaml.js';
import { readAnyYaml } from '../../src/parsing/yaml.js';

const KEYS = ['id', 'paths', 'on-fail', 'a_b', 'constructor', 'toString', 'Null', 'yes', 'x'];
const PLAIN = ['', '', '', 'word', 'two words', 'a/**', 'http://x.test/a#b', '12', 'true', '[a, b c]', '[]', "'it: #'"];
const ODD =
  String.raw`0|007|1.5|1e3|0x1f|TRUE|null|~|-a|- a|a:|a: b|a #b|a, b|a]|[a,]|[a: b]|[a:b]|[a #b]|[a, [b]]|['a,b']|["a", 1]|
[ ]|[ a ]|{a: b}|"a"|"a\n"|"a" b|''|'a''b'|&a b|*a|!!str a|>|>-|? a|<<|---|...|2025-01-31|2025-01-31 10:00|2025-01-31T10:00:00Z|
café ☕|a  b|a |%a|@a|a'b|a"b|[a"b, c'd]|[a?, b-]|# note`.split(/\|\n?/);

const value = fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...PLAIN) }, fc.constantFrom(...ODD, 'a\tb', 'a\u00a0'));
const line = fc
  .tuple(
    fc.constantFrom('', '', '', '  ', '  ', '    ', ' '),
    fc.constantFrom('', '', '', '- ', '- ', '-', '-  '),
    fc.constantFrom(...KEYS.map((key) => `${key}: `), 'id:', '', ''),
    value,
  )
  .map((parts) => parts.join(''));

function pathsIn(found: unknown, path: PropertyKey[] = []): PropertyKey[][] {
  const entries = found && typeof found === 'object' ? Object.entries(found) : [];
  const inner = entries.flatMap(([key, each]) => pathsIn(each, [...path, Array.isArray(found) ? Number(key) : key]));
  return [path, [...path, 'missing'], [...path, 0], ...inner];
}

function expectAsTheLibrary(text: string) {
  const [plain, whole] = [readPlainYaml(text, 3)!, readAnyYaml(text, 3)];
  expect(Object.entries(plain.value as object), text).toEqual(Object.entries(whole.value as object));
  const paths = pathsIn(whole.value);
  expect(
    paths.map((path) => plain.lineOf(path)),
    text,
  ).toEqual(paths.map((path) => whole.lineOf(path)));
}

it('reads a gate as the library does, with its lines', () => {
  expectAsTheLibrary(`# Every spec
id: GATE-1
applies_to:
  - node_type: spec
    depth: 2

  - COMP-a
protects:
- 'a/**'
enforced_by:
  rules:
    - require_sections: [Intent, Acceptance Criteria]
    - nothing:
  strict: false
`);
});

it('reads whatever it accepts as the library does', () => {
  const texts = fc
    .sample(fc.tuple(fc.constantFrom('top:', 'top:', '# a'), fc.array(line, { maxLength: 5 })), {
      seed: 3,
      numRuns: 20_000,
    })
    .map(([first, lines]) => [first, ...lines].join('\n'));
  const accepted = [...new Set(texts)].filter((text) => readPlainYaml(text, 3));
  expect(accepted.length).toBeGreaterThan(500);
  accepted.forEach(expectAsTheLibrary);
});

it.each(['a: b\na: c', 'a: b\n  c', 'a:\n  - b\n - c', 'a: [b', '- a', 'a:\n\tb: c'])(
  'leaves %j to the library',
  (text) => {
    expect(readPlainYaml(text, 1)).toBeUndefined();
  },
);
