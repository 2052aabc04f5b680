import { describe, expect, it } from 'vitest';
import { nameMismatch } from '../../src/rules/name-mismatch/index.js';
import { bakery, capability, ORDERS_SPEC, proposal, requirement } from '../support/bakery.js';
import { introducedBy, type Texts } from '../support/change.js';
import { appending, replacing, type Files } from '../support/repo.js';

const RUN = 'src/run.ts';
const renamed = { [RUN]: replacing('--print-slips', '--slips') };
const found = (edits: Files, more: Texts = {}) => introducedBy(nameMismatch, { ...bakery, ...more }, edits);
const till = (text: string) => capability('till', requirement('Till', text));

describe('name-mismatch', () => {
  it('shows both sides, and the two ways out', async () => {
    expect(await found(renamed)).toMatchObject([
      {
        path: RUN,
        line: 2,
        node: 'openspec:orders#Day list',
        message: expect.stringMatching(/drops `--print-slips`.*SHALL write the orders.*orders\/spec\.md:16`/),
        fix: 'Keep `--print-slips`, or change the requirement in this pull request.',
        atMost: undefined,
      },
    ]);
  });

  it.each([
    [
      'The till SHALL read TILL_FLOAT_CENTS at its start.',
      'till.py',
      'start = os.environ["TILL_FLOAT_CENTS"]',
      'FLOAT',
      'CASH',
    ],
    [
      'The till SHALL answer `GET /api/till/refunds/{id}`.',
      'Till.java',
      '@Path("/refunds/{id}") class Till {}',
      'refunds',
      'returns',
    ],
    ['The till SHALL send the header `X-Till-Number`.', 'till.go', 'header.Set("X-Till-Number", till)', 'Number', 'Id'],
    [
      'The till SHALL say "The drawer is still open".',
      'till.rb',
      'say "The drawer is still open" if till',
      'still',
      'left',
    ],
    ['The till SHALL take `--dry-run`.', 'till.rs', 'struct Till {\n  dry_run: bool,\n}', 'dry_run', 'pretend'],
    ['The till SHALL default `round_cash` to on.', 'till.yaml', 'till:\n  round_cash: true', 'round_cash', 'rounding'],
  ])('reads %s', async (text, name, code, from, to) => {
    const path = `src/${name}`;
    expect(await found({ [path]: replacing(from, to) }, { ...till(text), [path]: `${code}\n` })).toMatchObject([
      { path },
    ]);
  });

  it('takes no copy in a test, a comment or a readme for an excuse', async () => {
    const copies = {
      'test/run.test.ts': "run(['--print-slips']);\n",
      'README.md': '`--print-slips`\n',
      'src/a.ts': '// --print-slips\n',
    };
    const edits = { [RUN]: replacing("if (args.includes('--print-slips'))", '/* once --print-slips */') };
    expect(await found(edits, copies)).toMatchObject([{ path: RUN, line: 2 }]);
  });

  it('only warns while other code has the name, since the link is then a guess', async () => {
    expect(await found(renamed, { 'src/help.ts': "export const known = ['--print-slips'];\n" })).toMatchObject([
      { atMost: 'warn' },
    ]);
  });

  it.each([RUN, 'src/journal.ts'])('reports the deletion of %s once', async (path) => {
    expect(await found({ [path]: null })).toMatchObject([{ path, line: 1 }]);
  });

  it('reports a name that the requirement changes and the code keeps', async () => {
    const edits = {
      [ORDERS_SPEC]: replacing('slips.txt', 'day.txt'),
      'src/slot.ts': appending('export const x = 1;\n'),
    };
    expect(await found(edits)).toMatchObject([{ path: RUN, line: 2, fix: expect.stringContaining('`day.txt`') }]);
  });

  it('holds the code to a proposal that was built and never archived', async () => {
    const open = proposal(
      'till',
      {},
      `## ADDED Requirements\n\n${requirement('Float', 'The till SHALL read `TILL_FLOAT`.')}`,
    );
    const edits = { 'src/till.ts': replacing('FLOAT', 'CASH') };
    expect(await found(edits, { ...open, 'src/till.ts': 'export const till = env.TILL_FLOAT;\n' })).toMatchObject([
      { node: 'openspec:orders#Float' },
    ]);
  });

  it.each<[string, Files, Texts?]>([
    ['the spec follows', { ...renamed, [ORDERS_SPEC]: replacing('--print-slips', '--slips') }],
    [
      'a proposal follows',
      {
        ...renamed,
        ...proposal('short', {}, `## MODIFIED Requirements\n\n${requirement('Day list', 'It SHALL be `--slips`.')}`),
      },
    ],
    ['the spec goes first', { [ORDERS_SPEC]: replacing('--print-slips', '--slips') }],
    [
      'the name moves',
      { [RUN]: replacing("'--print-slips'", 'PRINT'), 'src/flags.ts': "export const PRINT = '--print-slips';\n" },
    ],
    [
      'it gives way to a constant that has it',
      { [RUN]: replacing("'--print-slips'", 'PRINT') },
      { 'src/flags.ts': "export const PRINT = '--print-slips';\n" },
    ],
    ['the file moves', { [RUN]: null, 'src/cli/run.ts': bakery[RUN] }],
    ['it gains a second spelling', { [RUN]: replacing("slips'))", "slips') || args.includes('-p'))") }],
    [
      'the requirement forbids it',
      { 'src/till.ts': replacing('OLD_KEY', 'KEY') },
      { ...till('The till SHALL NOT read `TILL_OLD_KEY`.'), 'src/till.ts': 'till(env.TILL_OLD_KEY);\n' },
    ],
  ])('is silent when %s', async (_, edits, more) => {
    expect(await found(edits, more)).toEqual([]);
  });
});
