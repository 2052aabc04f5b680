import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { Repository } from '../../src/git/repository.js';
import { LIMITS } from '../../src/model/limits.js';
import { review } from '../../src/review/review.js';
import { touchedBy } from '../../src/trace/touched.js';
import { bakery, OVEN_SPEC, proposal, requirement } from '../support/bakery.js';
import { changeOf, type Texts } from '../support/change.js';
import { appending, replacing, tempDir, TestRepo, type Files } from '../support/repo.js';
import { reviewRepo } from '../support/review.js';

const touchedOf = async (edits: Files, more: Texts = {}) => touchedBy(await changeOf({ ...bakery, ...more }, edits));
const dial = { 'src/dial.ts': replacing('open(to)', 'open(to, 2)') };
const steam = { 'src/steam.ts': replacing('door.shut', 'door.shut === true') };

describe('a change touches', () => {
  it.each([
    ['shared words', steam, 'oven#Steam burst', /^both say/],
    [
      'a quoted name',
      { 'src/run.ts': replacing("slips'))", "slips') && isOpen)") },
      'orders#Day list',
      /it quotes `(--print-slips|slips.txt)`/,
    ],
    ['words with no spaces', { 'src/sticker.ts': replacing('colon', 'dash') }, 'orders#过敏原标签', /过敏|敏原|标签/],
  ])('the requirement that it fits by %s', async (_, edits, id, reason) => {
    const [first] = (await touchedOf(edits)).touched;
    expect(first).toMatchObject({
      node: `openspec:${id}`,
      strength: 'inferred',
      edited: false,
      reason: expect.stringMatching(reason),
    });
    expect(first!.code.map(({ path }) => path)).toEqual(Object.keys(edits));
  });

  it.each([
    ['edits', replacing('push', 'unshift')],
    ['deletes', null],
  ])('the requirement that names a file that it %s', async (_, edit) => {
    expect((await touchedOf({ 'src/journal.ts': edit })).touched).toMatchObject([
      { node: 'openspec:oven#Night log', strength: 'stated', code: [{ path: 'src/journal.ts', line: 1 }] },
    ]);
  });

  it('a tagged requirement only under the tag', async () => {
    const tagged = { 'src/slot.ts': `// @implements oven#Rack order\n${bakery['src/slot.ts']}\nexport const x = 1;\n` };
    expect((await touchedOf({ 'src/slot.ts': replacing('+ 1', '+ 2') }, tagged)).touched).toMatchObject([
      { node: 'openspec:oven#Rack order', strength: 'stated', confidence: 1, code: [{ line: 2 }] },
    ]);
    const { touched } = await touchedOf({ 'src/slot.ts': replacing('x = 1', 'x = 2') }, tagged);
    expect(touched.filter(({ strength }) => strength === 'stated')).toEqual([]);
  });

  it.each(['tasks.md', 'design.md'])('what an archived change edited, whose %s names the file', async (page) => {
    const archived = proposal('archive/2025-03-01-ring', { [page]: '- [x] 1.1 Ring from `src/dial.ts`\n' });
    expect((await touchedOf(dial, archived)).touched).toMatchObject([
      {
        node: 'openspec:orders#Pickup call',
        strength: 'inferred',
        reason: expect.stringContaining('ring` names the file'),
      },
    ]);
  });

  it('what its caller serves, where it is a helper', async () => {
    const files = {
      'src/heat.ts': 'export const isWarm = (x: Thing) => x.degrees > 30;\n',
      'src/steam.ts': `import { isWarm } from './heat';\n${bakery['src/steam.ts']}`,
    };
    expect(await touchedOf({ 'src/heat.ts': replacing('>', '>=') }, files)).toMatchObject({
      touched: [
        {
          node: 'openspec:oven#Steam burst',
          reason: expect.stringContaining('`src/steam.ts` uses this code'),
          code: [{ path: 'src/heat.ts' }],
        },
      ],
      unlinked: [],
    });
  });

  it('what the code under a test serves', async () => {
    const archived = proposal('archive/2025-03-01-ring', { 'tasks.md': '- [x] 1.1 Ring from `src/dial.ts`\n' });
    const test = "import { connect } from '../src/dial';\nit('works', () => connect('1'));\n";
    expect((await touchedOf({ 'test/line.test.ts': test }, archived)).touched).toMatchObject([
      { node: 'openspec:orders#Pickup call', code: [], tests: [{ path: 'test/line.test.ts' }] },
    ]);
  });

  it('what it edits, and what its proposal adds, with the code for that', async () => {
    const added = `## ADDED Requirements\n\n${requirement('Gift ribbon', 'A gift box SHALL get a ribbon.')}`;
    const { touched, unlinked } = await touchedOf({
      [OVEN_SPEC]: replacing('the top', 'the bottom'),
      ...proposal('ribbons', {}, added),
      'src/gift.ts': 'export const tieRibbon = (giftBox: Box) => giftBox.ribbon;\n',
    });
    expect(touched).toMatchObject([
      { node: 'openspec:orders#Gift ribbon', edited: true, code: [{ path: 'src/gift.ts', strength: 'inferred' }] },
      { node: 'openspec:oven#Rack order', edited: true, code: [] },
    ]);
    expect(unlinked).toEqual([]);
  });

  it('a task, where the format has no requirement', async () => {
    const base = {
      'openspec/changes/first/tasks.md': '- [ ] 1.1 Give a crusty loaf its steam\n',
      'src/steam.ts': bakery['src/steam.ts'],
    };
    expect((await touchedBy(await changeOf(base, steam))).touched).toMatchObject([{ node: 'openspec:first#task-1.1' }]);
  });
});

describe('a change touches nothing', () => {
  it('for one word in common, and its file is unlinked', async () => {
    expect(await touchedOf({ 'src/clamp.ts': replacing('min', 'max') })).toEqual({
      touched: [],
      unlinked: ['src/clamp.ts'],
    });
  });

  it.each<[string, Files]>([
    ['a comment', { 'src/steam.ts': replacing('  return', '  /*\n  A crusty loaf gets steam;\n  */\n  return') }],
    ['layout', { 'src/steam.ts': replacing('crusty && ', 'crusty &&\n    ') }],
    [
      'docs and versions',
      { 'docs/steam.md': 'A crusty loaf gets steam.\n', 'package.json': replacing('3.4.0', '3.5.1') },
    ],
    ['a move', { 'src/steam.ts': null, 'lib/steam.ts': bakery['src/steam.ts'] }],
  ])('for %s', async (_, edits) => {
    expect(await touchedOf(edits)).toEqual({ touched: [], unlinked: [] });
  });

  it('in a generated file, and says so', async () => {
    const change = await changeOf(bakery, { 'src/api.ts': `// Code generated by a tool.\n${bakery['src/steam.ts']}` });
    expect(await touchedBy(change)).toEqual({ touched: [], unlinked: [] });
    expect([...change.notes].join()).toContain('1 generated or very large file');
  });
});

it('lists at most 20 guesses', async () => {
  const many = Array.from({ length: 40 }, (_, n) =>
    requirement(`Steam ${'!'.repeat(n)}`, 'A crusty loaf SHALL get steam when the door shuts.'),
  );
  expect((await touchedOf(steam, { [OVEN_SPEC]: `## Requirements\n\n${many.join('')}` })).touched).toHaveLength(20);
});

describe('history', () => {
  function withPast(): TestRepo {
    const repo = new TestRepo(bakery);
    for (const word of ['cold', 'full'])
      repo.commit({
        [OVEN_SPEC]: replacing('Trays', `Trays, ${word},`),
        'src/slot.ts': appending(`export const ${word}Gap = 1;\n`),
      });
    repo.commit({ 'src/slot.ts': null, 'src/grid/place.ts': `${repo.git('show', 'HEAD:src/slot.ts').trimEnd()}\n` });
    repo.branch('change').commit({ 'src/grid/place.ts': replacing('+ 1', '+ 2') });
    return repo;
  }

  it('links a file to the very requirement that changed with it, through a rename', async () => {
    const { touched, notes } = await reviewRepo(withPast());
    expect(touched).toMatchObject([
      { node: 'openspec:oven#Rack order', reason: expect.stringContaining('changed together in 2 commits') },
    ]);
    expect(notes).toEqual([]);
  });

  it('may hold a version of a spec that is too large to read', async () => {
    const repo = new TestRepo(bakery);
    repo.commit({ [OVEN_SPEC]: Buffer.alloc(LIMITS.fileBytes + 1, 'x'), 'src/slot.ts': appending('next(1);\n') });
    repo.commit({ [OVEN_SPEC]: bakery[OVEN_SPEC] });
    repo.branch('change').commit({ 'src/slot.ts': replacing('+ 1', '+ 2') });
    expect((await reviewRepo(repo)).verdict).toBe('pass');
  });

  it('is missed in a shallow clone, which a note says', async () => {
    const clone = tempDir();
    execFileSync('git', ['clone', '--quiet', '--depth=2', `file://${withPast().dir}`, clone]);
    const report = await review({ repository: await Repository.open(clone), base: 'HEAD^', head: 'HEAD' });
    expect(report).toMatchObject({
      verdict: 'pass',
      touched: [],
      notes: [expect.stringContaining('little or no history')],
    });
  });
});
