// A formatter changes how a document is written, and nothing that we read from it.
import fc from 'fast-check';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { diffGraphs } from '../../src/change/diff.js';
import { FORMATS } from '../../src/formats/index.js';
import { runGates } from '../../src/review/run-gates.js';
import { changeOf, intentOf, type Texts } from '../support/change.js';
import { fixture, replacing } from '../support/repo.js';
import { bikeShare, gateFile, HOLDS_SPEC, specText } from '../support/review.js';

const styles = fc.record({
  proseWrap: fc.constantFrom('preserve', 'always', 'never'),
  printWidth: fc.integer({ min: 30, max: 120 }),
  bullet: fc.constantFrom('-', '*', '+'),
});
type Style = { proseWrap: 'preserve' | 'always' | 'never'; printWidth: number; bullet: string };

/** Prettier, and then markdownlint's fixes for bullets, emphasis and bare addresses. */
async function reformatted(files: Texts, { bullet, ...options }: Style): Promise<Texts> {
  const result = { ...files };
  for (const path of Object.keys(files).filter((each) => each.endsWith('.md'))) {
    const text = await format(files[path]!, { ...options, parser: 'markdown', embeddedLanguageFormatting: 'off' });
    // Front matter and fences stay as they are.
    const pieces = text.split(/(^---\n[^]*?\n---\n|```[^]*?```)/);
    const fixed = (prose: string) =>
      prose
        .replace(/^( *)- /gm, `$1${bullet} `)
        .replace(/(?<=\s)_(\w[^_`\n]*)_(?=\s)/g, '*$1*')
        .replace(/(?<=\s)https?:\/\/\S+\w(?=\s)/g, '<$&>');
    result[path] = pieces.map((piece, index) => (index % 2 ? piece : fixed(piece))).join('');
  }
  return result;
}

const examples = FORMATS.map(({ name }) => (name === 'native' ? 'bike-share' : `formats/${name}`));

test.each(examples)('%s reformatted has the same graph, and an empty diff', async (name) => {
  const files = fixture(name);
  const before = (await intentOf(files)).graph;
  const property = fc.asyncProperty(styles, async (style) => {
    // Lines that follow each other are fields in many formats, and Prettier leaves them unless it is told to re-wrap.
    const after = (
      await intentOf(await reformatted(files, name === 'bike-share' ? style : { ...style, proseWrap: 'preserve' }))
    ).graph;
    const { added, removed, changed, edgesAdded, edgesRemoved, ticked } = diffGraphs(before, after);
    expect(
      [added, removed, changed.map((each) => [each.after.id, each.sections]), edgesAdded, edgesRemoved, ticked].flat(),
    ).toEqual([]);
    expect(after.diagnostics).toHaveLength(before.diagnostics.length);
  });
  await fc.assert(property, { seed: 7, numRuns: 3, endOnFailure: true });
});

async function problemsIn(spec: string): Promise<string[]> {
  const gate = gateFile([], { rules: ['ears', 'no_placeholders', 'no_open_questions'] });
  const { findings } = await runGates(await changeOf(gate, { [HOLDS_SPEC]: spec }), { commands: 'skip' } as any);
  return findings.map(({ fix }) => fix.split(' ')[0]!).sort();
}

const SOUND = specText({ criteria: ['The app SHALL reserve a bike.'] });
const saying = (words: string) => SOUND.replace('Some words about it.', words);

test('gates find the same in a reformatted spec', async () => {
  const spec = saying(
    'It is held for __TBD__ minutes at [STATION NAME HERE], or *not* [NEEDS CLARIFICATION: why?], as `a long TODO in code` says.',
  ).replace('SHALL', 'may');
  const property = fc.asyncProperty(styles, async (style) => {
    const { [HOLDS_SPEC]: text } = await reformatted({ [HOLDS_SPEC]: spec }, style);
    expect([...new Set(await problemsIn(text!))]).toEqual(['Answer', 'Replace', 'Write']);
  });
  await fc.assert(property, { seed: 7, numRuns: 10 });
});

test.each([
  ['_TODO_', 'Replace'],
  [String.raw`\{\{name\}\}`, 'Replace'],
  ['&lt;insert name&gt;', 'Replace'],
  ['> [STATION\n> NAME]', 'Replace'],
  ['[**NEEDS CLARIFICATION**: when?]', 'Answer'],
  ['See MY_TODO_LIST, [the list](docs/TODO.md) and `a\nTODO`.', undefined],
])('reads %j as it is shown', async (words, problem) => {
  expect((await problemsIn(saying(words)))[0]).toBe(problem);
});

test.each([
  '## Acceptance Criteria <a id="criteria"></a>\n- It works.',
  '## Acceptance Criteria {: #criteria }\n- It works.',
  '## Acceptance Criteria\n\n| # | What |\n| - | - |\n| 1 | It works. |',
  '## Acceptance Criteria\n\n> - It works.',
  '## Acceptance Criteria\n\n**AC-1:** It works.',
  '## Acceptance Criteria\n\n### AC-1: Speed\nIt works.',
  '**Acceptance Criteria**\n---\n1) It works.',
  '✅ Acceptance Criteria:\n--\n- It works.',
  '# Acceptance Criteria\n- It works.',
  '## Acceptance Criteria & Tests\n- It works.',
  '**Acceptance criteria:**\n\n**By day**\n- It works.\n\n**Notes**\n- None so far.',
  '## Acceptance Criteria\n- It works.\n\n## Acceptance criteria by test\n- The first is in `holds.test.ts`.',
])('judges the criterion in %j', async (section) => {
  expect(await problemsIn(SOUND.replace(/## Acceptance[^]*/, section))).toEqual(['Write']);
});

test('takes a table of examples for no criteria', async () => {
  expect(await problemsIn(`${SOUND}\n| Minutes | Fare |\n| - | - |\n| 1 | 15 |\n`)).toEqual([]);
});

test.each([
  ['1. Lock.\n1. Pay.', '1. Lock.\n2. Pay.', 0],
  ['A __bike__ in dock_one.', String.raw`A **bike** in dock\_one.`, 0],
  ['Dock|Bikes\n-|-\nPier|4', '| Dock | Bikes |\n| --- | --- |\n| Pier | 4 |', 0],
  ['> |Dock|\n> |-|\n> |Pier|', '> | Dock |\n> | ---- |\n> | Pier |', 0],
  ['Lock.\n\n* * *\n\n### Pay ###', 'Lock.\n\n---\n\n### Pay', 0],
  [
    "[Map](<map.png> 'Docks') and [fares](fares.png (Fares))",
    '[Map](map.png "Docks") and [fares](fares.png "Fares")',
    0,
  ],
  ["[map]: <map.png> 'Docks'", '[map]: map.png "Docks"', 0],
  ['Call ``lock``,  \nthen pay.', 'Call `lock`,\\\nthen pay.', 0],
  ['- Run\n    ```\n    a:\n      b\n    ```', '- Run\n  ```\n  a:\n    b\n  ```', 0],
  ['```\na:\n  b\n```', '```\na:\nb\n```', 1],
  ["[Map](map.png 'Docks')", '[Map](map.png "Bikes")', 1],
  ['It takes at most\n20. Then it ends.', 'It takes at most\n30. Then it ends.', 1],
  ['Set `_a_`.', 'Set `*a*`.', 1],
])('from %j to %j, %i specs change', async (before, after, count) => {
  const { diff } = await changeOf(
    { ...bikeShare, [HOLDS_SPEC]: saying(before) },
    { [HOLDS_SPEC]: replacing(before, after) },
  );
  expect(diff.changed).toHaveLength(count);
});
