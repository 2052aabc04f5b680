import { describe, expect, test } from 'vitest';
import { ChangeSet } from '../../src/change/change-set.js';
import { traceCode } from '../../src/trace/stated/links.js';
import { approvalMissing } from '../../src/rules/approval-missing.js';
import { editedContract } from '../../src/rules/formats/edited-contract.js';
import { RULE_BOOK } from '../../src/rules/index.js';
import { changeOf, intentOf, type Texts } from '../support/change.js';
import { appending, replacing, type Files } from '../support/repo.js';
import { pullRequestRepo, reviewRepo, rulesOf } from '../support/review.js';
import { example, read } from './read.js';

const GIFTS = 'spec/001-gift-cards';
const [FS, TS, WP, STATE] = ['FS-001.md', 'TS-001.md', 'WP-001-BE.md', 'status.yaml'].map(
  (name) => `${GIFTS}/${name}`,
) as [string, string, string, string];
const blueprint = (edits: Files = {}) => example('sdd-blueprint', edits) as Texts;
const workPackage = (id: string, more = '') => ({ [`${GIFTS}/${id}.md`]: `# ${id}: More\n\n${more}\n` });

test.each([
  ['**Wave 2** — depends on WP-001-BE and WP-003-FE (WP-004-FE shows it).', ['WP-001-BE', 'WP-003-FE']],
  ['Depends on WP-001-BE.\n\nWP-003-FE depends on this WP.\nWP-004-FE depends on WP-003-FE.', ['WP-001-BE']],
  ['**Wave:** 2\n**Depends on:** WP-001-BE (codes)\n**Depended on by:** WP-003-FE', ['WP-001-BE']],
  ['This WP requires WP-001-BE, and runs in parallel with WP-003-FE.', ['WP-001-BE']],
  ['**Depends on:** None. WP-003-FE runs beside it.', []],
  ['No dependencies. The kiosk depends on this service, as does WP-003-FE.', []],
])('a package waits for what its prose says: %s', async (prose, needed) => {
  const { edges } = await read(
    blueprint({
      ...workPackage('WP-002-FE', `## Dependency Info\n\n${prose}`),
      ...workPackage('WP-003-FE'),
      ...workPackage('WP-004-FE'),
    }),
  );
  expect(edges.filter((edge) => edge.includes('depends_on'))).toEqual(needed.map((id) => `WP-002-FE depends_on ${id}`));
});

test('a test that names a scenario verifies its criterion, or the TS where it has none', async () => {
  const files = blueprint({
    [TS]: appending('\n### Health\n\n#### TS-001-002 — It answers\n'),
    'tests/test_cards.py': 'def test_ts_001_001_fresh():\n    pass\n',
    'tests/test_health.py': 'def test_up():\n    """TS-001-002"""\n',
  });
  const { links } = await traceCode(await intentOf(files));
  expect(links.map(({ src, dst }) => `${src} ${dst.split('/')[1]}`)).toEqual([
    'tests/test_cards.py FS-001#AC-001',
    'tests/test_health.py TS-001',
  ]);
});

test('a heading in the TS with no scenario below it covers nothing', async () => {
  const expiry = appending('\n### AC-002 — Expiry\n\nTo be written.\n');
  const { messages } = await read(blueprint({ [FS]: expiry, [TS]: expiry, [WP]: expiry }));
  expect(messages).toEqual(['`AC-002` has no test scenario.']);
});

test.each([
  ['FS-001', true],
  ['feat/001-WP-001-BE', true],
  ['feat(story-0001): redeem', true],
  ['feat/002-WP-001-BE', false],
])('whether "%s" cites the feature', async (words, cites) => {
  const change = await changeOf(blueprint(), {}, words);
  expect(change.citesOrChanges(change.head.graph.get('sdd-blueprint:001-gift-cards/FS-001')!)).toBe(cites);
});

describe('the order of approval', () => {
  const waiting = (id: string) => ({ [STATE]: replacing(`${id}: { status: approved`, `${id}: { status: draft`) });

  test.each(['WP-001-BE', 'TS-001'])('work begins before %s is approved', async (id) => {
    expect((await read(blueprint(waiting(id)))).messages).toEqual([
      `Work on \`WP-001-BE\` has begun before \`${id}\` is approved.`,
    ]);
  });

  test('the IA comes before the TS, by status.yaml and not by its own header', async () => {
    const analysis = { [`${GIFTS}/IA-001.md`]: '# IA-001: Gift cards\n\n**Status:** Draft\n' };
    const listed = { [STATE]: replacing('artifacts:\n', 'artifacts:\n  IA-001: { status: awaiting_review }\n') };
    expect((await read(blueprint(analysis))).messages).toEqual([]);
    expect((await read(blueprint({ ...analysis, ...listed }))).messages).toContain(
      '`TS-001` is approved before `IA-001`.',
    );
  });
});

describe('human approval', () => {
  async function asked(edits: Files, base = blueprint()): Promise<string[]> {
    const change = await changeOf(base, edits);
    change.approvals = { approversOf: async () => [], ownersOf: async () => 'an owner' };
    const problems = await approvalMissing.onChange!(change, RULE_BOOK);
    return problems.map(({ node }) => node!.split('/')[1]!);
  }
  const people = { permission: async () => 'write' as const, isTeamMember: async () => false };

  test('an edit to an approved FS needs it, and an approving review gives it', async () => {
    const repo = pullRequestRepo({ base: blueprint(), head: { [FS]: replacing('is refused', 'is ignored') } });
    const facts = { author: 'author', people };
    const approvals = [{ reviewer: 'maintainer', commit: repo.git('rev-parse', 'HEAD') }];
    expect(rulesOf(await reviewRepo(repo, { ...facts, approvals: [] }))).toEqual(['approval-missing']);
    expect(rulesOf(await reviewRepo(repo, { ...facts, approvals }))).toEqual([]);
  });

  test('a package that is drafted or finished is no edit to the FS', async () => {
    expect(await asked(workPackage('WP-002-FE', '**Status:** awaiting_review'))).toEqual([]);
    expect(await asked({ [STATE]: replacing('done', 'blocked') })).toEqual([]);
  });

  test('an edit to an approved package asks for that package, and hides no edit to the FS', async () => {
    const edit = { [WP]: replacing('the endpoint', 'two endpoints') };
    expect(await asked(edit)).toEqual(['FS-001#WP-001-BE']);
    expect((await asked({ ...edit, [FS]: replacing('grows', 'doubles') })).sort()).toEqual([
      'FS-001',
      'FS-001#WP-001-BE',
    ]);
  });

  test('an FS that is approved in status.yaml alone may be built in the same pull request', async () => {
    const code = 'src/redeem.ts';
    const repo = pullRequestRepo({
      base: blueprint({ [STATE]: 'feature: x\nartifacts:\n  FS-001: { status: draft }\n' }),
      head: { [STATE]: replacing('draft', 'approved'), [code]: '// @implements AC-001\nexport const redeem = 1;\n' },
    });
    const approvals = [{ reviewer: 'maintainer', commit: repo.git('rev-parse', 'HEAD') }];
    expect(rulesOf(await reviewRepo(repo, { author: 'author', people, approvals }))).toEqual([]);
  });
});

describe('sdd-blueprint/edited-contract', () => {
  const [CONTRACT, CODE] = ['workspaces/billing/openapi.json', 'workspaces/billing/app.py'];
  const base = blueprint({ [CONTRACT]: '{ "title": "a" }\n', [CODE]: 'title = "a"\n' });
  const retitle = replacing('"a"', '"b"');

  async function found(edits: Files, facts = {}, before = base): Promise<string[]> {
    const { base: earlier, head, policy, target, proposed, files, diff } = await changeOf(before, edits);
    const editedContracts = new Set(files.map(({ path }) => path).filter((path) => path.endsWith('.json')));
    const comparison = { base: earlier, head, policy, target, proposed, files, diff: { ...diff, editedContracts } };
    const change = new ChangeSet(comparison, { title: '', body: '', branch: '', ...facts }, []);
    return (await editedContract.onChange!(change, RULE_BOOK)).map(({ path }) => path);
  }

  test('fires when a contract changes and only docs or tests do with it', async () => {
    const head = { [CONTRACT]: retitle, 'workspaces/billing/README.md': 'Billing\n', 'workspaces/other/a.py': 'a\n' };
    const { findings } = await reviewRepo(pullRequestRepo({ base, head }));
    expect(findings.filter(({ rule }) => rule === editedContract.name)).toMatchObject([{ path: CONTRACT }]);
    expect(await found({ [CONTRACT]: retitle })).toEqual([CONTRACT]);
  });

  test('is quiet when the code changes too, or the generator brings it', async () => {
    expect(await found({ [CONTRACT]: retitle, [CODE]: retitle })).toEqual([]);
    expect(await found({ [CONTRACT]: retitle }, { author: 'github-actions[bot]' })).toEqual([]);
    expect(await found({ [CONTRACT]: retitle }, { title: 'Regenerate the docs' })).toEqual([]);
  });

  test('is quiet for a contract outside the workspace, which is written by hand', async () => {
    const outside = blueprint({ 'routes.yaml': replacing(CONTRACT, 'api/billing.json'), 'api/billing.json': '"a"' });
    expect(await found({ 'api/billing.json': retitle }, {}, outside)).toEqual([]);
  });
});
