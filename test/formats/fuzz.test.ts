import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FORMATS } from '../../src/formats/index.js';
import { fieldsIn } from '../../src/parsing/markdown/fields.js';
import { Outline } from '../../src/parsing/markdown/outline.js';
import { tablesIn } from '../../src/parsing/markdown/tables.js';
import { RULES } from '../../src/rules/index.js';
import { example, read } from './read.js';

const SEED = 20_250_501;
const PIECES = [
  '\n',
  '\n\n',
  ' ',
  '    ',
  '# ',
  '### ',
  '- ',
  '1. ',
  '[ ] ',
  '[x]',
  '```',
  '<!--',
  '-->',
  '---',
  '|',
  '|-|',
  '**',
  '_',
  ':',
  '：',
  '`',
  '{',
  '}',
  '"',
  '[',
  ']',
  '#',
  '@',
  '~',
  '1.1',
  'FR-001',
  'T001',
  'constructor',
  '__proto__',
  'null',
  '語',
];
const noise = fc.array(fc.constantFrom(...PIECES), { maxLength: 30 }).map((pieces) => pieces.join(''));
const RULE_NAMES = new Set(RULES.map(({ name }) => name));

test('whatever the text, the parts of an outline are in order and inside the file', () => {
  fc.assert(
    fc.property(fc.array(noise), (chunks) => {
      const outline = new Outline(chunks.join('\n'));
      for (const spans of [
        outline.headings,
        outline.items,
        fieldsIn(outline, outline.whole),
        tablesIn(outline, outline.whole),
      ]) {
        expect(
          spans.every(
            ({ line, endLine }, index) =>
              line > (spans[index - 1]?.line ?? 0) && line <= endLine && endLine <= outline.raw.length,
          ),
        ).toBe(true);
      }
    }),
    { seed: SEED, numRuns: 500 },
  );
});

test('wrapping a requirement anywhere keeps its text', async () => {
  const words = fc.array(fc.tuple(fc.stringMatching(/^[a-z]{1,8}$/), fc.constantFrom(' ', '\n', '\n  ')), {
    minLength: 1,
    maxLength: 12,
  });
  await fc.assert(
    fc.asyncProperty(words, async (pairs) => {
      const { node } = await read({ 'specs/001-x/spec.md': `- **FR-001**: It ${pairs.flat().join('')}ends\n` });
      expect(node('FR-001').text).toBe(`It ${pairs.map(([word]) => word).join(' ')} ends`);
    }),
    { seed: SEED, numRuns: 100 },
  );
});

const splice = fc.record({
  file: fc.nat(),
  at: fc.nat(),
  cut: fc.nat(40),
  repeat: fc.nat(200),
  insert: fc.oneof(fc.constant(''), noise),
});

test.each(FORMATS.map(({ name }) => name).filter((name) => name !== 'native'))(
  'damaged files of %s give a sound graph',
  async (format) => {
    const original = example(format);
    const paths = Object.keys(original);
    await fc.assert(
      fc.asyncProperty(fc.array(splice, { minLength: 1, maxLength: 4 }), async (splices) => {
        const files = { ...original };
        for (const { file, at, cut, repeat, insert } of splices) {
          const path = paths[file % paths.length]!;
          const text = String(files[path]);
          const start = at % (text.length + 1);
          files[path] = text.slice(0, start + repeat * Number(insert === '')) + insert + text.slice(start + cut);
        }
        const { graph, nodes, rules } = await read(files);
        expect(graph.duplicates).toEqual([]);
        expect(graph.dangling.filter((edge) => !edge.external)).toEqual([]);
        expect(rules.filter((rule) => !RULE_NAMES.has(rule))).toEqual([]);
        const isSound = ({ id, path, line, parent }: (typeof nodes)[number]) =>
          id.startsWith(`${format}:`) &&
          line >= 1 &&
          line <= String(files[path]).split('\n').length &&
          (!parent || graph.get(parent));
        expect(nodes.filter((node) => node.format === format && !isSound(node))).toEqual([]);
      }),
      { seed: SEED, numRuns: 60 },
    );
  },
);
