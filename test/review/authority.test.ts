import { describe, expect, it } from 'vitest';
import type { People, Permission } from '../../src/model/pull-request.js';
import { example } from '../formats/read.js';
import { appending, moving, replacing, type Files } from '../support/repo.js';
import {
  alarms,
  bikeShare,
  gateFile,
  gateFindings,
  gateStatus,
  moreRideCode,
  pullRequestRepo,
  reviewRepo,
  RIDES_CODE,
  RIDES_SPEC,
  rulesOf,
} from '../support/review.js';

const PERMISSIONS: Record<string, Permission> = {
  admin: 'admin',
  author: 'write',
  lead: 'write',
  member: 'write',
  writer: 'write',
};
const people: People = {
  permission: async (login) => PERMISSIONS[login] ?? 'read',
  isTeamMember: async (team, login) =>
    team === 'city/rentals' ? ['member', 'author', 'reader'].includes(login) : undefined,
};
const facts = { author: 'author', people, approvals: [], body: 'SPEC-0001' };
const ownedBy = (owners: string, more: Files = {}) => ({
  ...bikeShare,
  'components/rentals.yaml': `${bikeShare['components/rentals.yaml']}owners: ${owners}\n`,
  ...more,
});
const owned = ownedBy("['@Lead', github:city/rentals]");
const APPROVAL = { kind: 'builtin', rule: 'approval' };
const specEdit = { [RIDES_SPEC]: replacing('any station', 'a station') };

async function approvedBy(reviewers: string[], base: Files = owned, head: Files = specEdit) {
  const repo = pullRequestRepo({ base, head });
  return reviewRepo(repo, {
    ...facts,
    approvals: reviewers.map((reviewer) => ({ reviewer, commit: repo.git('rev-parse', 'HEAD') })),
  });
}

describe('approval', () => {
  it.each([
    ['lead', []],
    ['member', []],
    ['author', ['approval-missing']],
    ['writer', ['approval-missing']],
    ['reader', ['approval-missing']],
  ])('by %s leaves %j', async (reviewer, rules) => {
    expect(rulesOf(await approvedBy([reviewer]))).toEqual(rules);
  });

  it('falls to CODEOWNERS and then to any writer, and says so', async () => {
    const base = ownedBy('[rentals, github:city/unreadable]', { '.github/CODEOWNERS': 'intent/ @lead\n' });
    expect(rulesOf(await approvedBy(['writer'], base))).toEqual(['approval-missing']);
    expect(await approvedBy(['lead'], base)).toMatchObject({
      findings: [],
      notes: [expect.stringContaining('so CODEOWNERS decides')],
    });
    expect(rulesOf(await approvedBy(['writer'], bikeShare))).toEqual([]);
  });

  it('stays with the owners of the folder that an edited ADR is moved out of', async () => {
    const record = '# Roofs\n\nStatus: accepted\n\nEvery dock in the old town gets a roof before the winter comes.\n';
    const base = { '.github/CODEOWNERS': 'adr/ @lead\napps/ @writer\n', 'adr/0001-roofs.md': record };
    const head = { 'adr/0001-roofs.md': null, 'apps/adr/0001-roofs.md': record.replace('Every', 'No') };
    expect(rulesOf(await approvedBy(['writer'], base, head))).toEqual(['approval-missing']);
    expect(rulesOf(await approvedBy(['lead'], base, head))).toEqual([]);
  });

  it('ends when an ADR is moved out of its gate afterwards', async () => {
    const record = '# Roofs\n\nStatus: accepted\n\nEvery dock gets a roof.\n';
    const base = { ...gateFile([{ path: 'adr/**' }], { kind: 'builtin', rule: 'approval' }), 'adr/0001-a.md': record };
    const repo = pullRequestRepo({ base, head: { 'README.md': 'Bikes\n' } });
    const approvals = [{ reviewer: 'lead', commit: repo.git('rev-parse', 'HEAD') }];
    repo.commit({ 'adr/0001-a.md': null, 'apps/adr/0001-a.md': record });
    expect(gateStatus(await reviewRepo(repo, { ...facts, approvals }))).toBe('fail');
  });

  it('ends when a spec that keeps its id is moved out of its gate afterwards', async () => {
    const base = example('spec-kit', gateFile([{ path: 'specs/**' }], APPROVAL));
    const repo = pullRequestRepo({ base, head: { 'README.md': 'Bikes\n' } });
    const approvals = [{ reviewer: 'lead', commit: repo.git('rev-parse', 'HEAD') }];
    repo.commit(moving(base, 'specs/', 'apps/specs/'));
    expect(gateStatus(await reviewRepo(repo, { ...facts, approvals }))).toBe('fail');
  });

  it.each([
    ['into the gate', 'apps/**'],
    ['to other owners within the gate', '**/adr/**'],
  ])('of a move %s is due from the owners of both places', async (_, path) => {
    const base = {
      ...gateFile([{ path }], APPROVAL),
      '.github/CODEOWNERS': '/adr/ @writer\n/apps/ @lead\n',
      'adr/0001-a.md': '# Roofs\n\nStatus: accepted\n\nEvery dock gets a roof.\n',
    };
    const statusWith = async (...reviewers: string[]) =>
      gateStatus(await approvedBy(reviewers, base, moving(base, 'adr/', 'apps/adr/')));
    expect([await statusWith('writer'), await statusWith('lead')]).toEqual(['fail', 'fail']);
    expect(await statusWith('writer', 'lead')).toBe('pass');
  });

  it('holds through a code push, a tick and a rebase, and ends with an edit to the spec', async () => {
    const repo = pullRequestRepo({
      base: owned,
      head: specEdit,
      later: { [RIDES_SPEC]: replacing('by the day', 'by the week') },
    });
    const approvals = [{ reviewer: 'lead', commit: repo.git('rev-parse', 'HEAD') }];
    repo.commit({ ...moreRideCode, [RIDES_SPEC]: replacing('[ ]', '[x]') });
    repo.git('rebase', '--quiet', 'main');
    expect(rulesOf(await reviewRepo(repo, { ...facts, approvals }))).toEqual([]);
    repo.commit({ [RIDES_SPEC]: replacing('Short trips', 'All trips') });
    expect(await reviewRepo(repo, { ...facts, approvals })).toMatchObject({
      findings: [{ rule: 'approval-missing' }],
      notes: [expect.stringContaining('no longer counts')],
    });
  });

  it('is void when its commit is unknown', async () => {
    const approvals = [
      { reviewer: 'lead', commit: 'f'.repeat(40) },
      { reviewer: 'member', commit: undefined },
    ];
    expect(
      rulesOf(await reviewRepo(pullRequestRepo({ base: owned, head: specEdit }), { ...facts, approvals })),
    ).toEqual(['approval-missing']);
  });

  it('lifts policy-weakened, but not for an owner whom the pull request names', async () => {
    const removal = { 'gates/GATE-0002-rentals-dependencies.yaml': null };
    expect((await approvedBy(['lead'], owned, removal)).verdict).toBe('pass');
    expect(
      (await approvedBy(['writer'], owned, { ...removal, 'components/rentals.yaml': replacing('@Lead', '@writer') }))
        .verdict,
    ).toBe('fail');
  });

  it('is counted by the gate, which a tick does not concern', async () => {
    const base = { ...owned, ...gateFile({ node_type: 'spec' }, { rule: 'approval', config: { count: 2 } }) };
    expect(gateStatus(await approvedBy(['lead', 'writer'], base))).toBe('fail');
    expect(gateStatus(await approvedBy(['lead', 'member'], base))).toBe('pass');
    expect(gateStatus(await approvedBy([], base, { [RIDES_SPEC]: replacing('[ ]', '[x]') }))).toBe('pass');
    expect(gateStatus(await reviewRepo(pullRequestRepo({ base, head: specEdit })))).toBe('pending');
  });
});

describe('a waiver', () => {
  const forbidden = (name: string) => ({ [RIDES_CODE]: appending(`import '../payments/${name}.js';\n`) });
  const waiving = (author: string, fingerprint: string, more = {}) => ({
    ...facts,
    waivers: [{ id: '7', author, fingerprint, reason: 'Agreed.' }],
    ...more,
  });

  it('counts from an owner or an admin, and not from the author or anyone else', async () => {
    const repo = pullRequestRepo({ base: owned, head: forbidden('deposit') });
    const { fingerprint } = alarms(await reviewRepo(repo, facts))[0]!;
    const outcome = async (login: string, more = {}) => {
      const report = await reviewRepo(repo, waiving(login, fingerprint, more));
      return [report.verdict, report.refused_waivers.length];
    };
    expect(await outcome('lead')).toEqual(['pass', 0]);
    expect(await outcome('admin', { author: 'admin' })).toEqual(['pass', 0]);
    expect(await outcome('author')).toEqual(['fail', 1]);
    expect(await outcome('writer')).toEqual(['fail', 1]);
  });

  it('follows its finding to another line, and lifts no later one', async () => {
    const repo = pullRequestRepo({ base: owned, head: forbidden('deposit') });
    const given = waiving('lead', alarms(await reviewRepo(repo, facts))[0]!.fingerprint);
    repo.commit({ [RIDES_CODE]: (text) => `\n\n${text}` });
    expect((await reviewRepo(repo, given)).verdict).toBe('pass');
    repo.commit(forbidden('refund'));
    expect(gateFindings(await reviewRepo(repo, given), 'GATE-0002').map(({ waived }) => waived?.by)).toEqual([
      'lead',
      undefined,
    ]);
  });

  it.each([{ kind: 'check', name: 'build' }, { kind: 'unknown' }])(
    'lifts a gate that waits or cannot run: %j',
    async (enforcedBy) => {
      const repo = pullRequestRepo({ base: { ...owned, ...gateFile('COMP-rentals', enforcedBy) }, head: moreRideCode });
      const before = await reviewRepo(repo, facts);
      expect(before.verdict).not.toBe('pass');
      expect((await reviewRepo(repo, waiving('member', before.gates.at(-1)!.fingerprint!))).verdict).toBe('pass');
    },
  );
});
