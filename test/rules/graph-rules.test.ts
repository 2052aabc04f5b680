import { describe, expect, it } from 'vitest';
import { appending, replacing } from '../support/repo.js';
import { alarms, bikeShare, config, HOLDS_SPEC, reviewOf, RIDES_SPEC, rulesOf, specText } from '../support/review.js';

const ADR = 'intent/rentals/adrs/ADR-0001-charge-after-the-ride.md';
const linking = (link: string) => ({ [HOLDS_SPEC]: specText({ links: [link] }) });

describe('dangling-link', () => {
  it.each([
    ['ADR-0010', 'Did you mean `ADR-0001`'],
    ['ADR-0007', 'Add `ADR-0007`'],
  ])('guesses a number only from its digits: %s', async (id, fix) => {
    expect(alarms(await reviewOf({ head: linking(`Decided by: [[${id}]]`) }))[0]!.fix).toContain(fix);
  });

  it('names the line and the id that was probably meant', async () => {
    const report = await reviewOf({ head: linking('Depends on: [[COMP-station]]') });
    expect(report.verdict).toBe('fail');
    expect(alarms(report)).toMatchObject([
      {
        rule: 'dangling-link',
        path: HOLDS_SPEC,
        line: 22,
        fix: expect.stringContaining('Did you mean `COMP-stations`?'),
      },
    ]);
  });

  it('fires in the file that still links a removed node', async () => {
    expect(alarms(await reviewOf({ head: { [ADR]: null } }))).toMatchObject([
      { rule: 'dangling-link', path: RIDES_SPEC },
    ]);
  });

  it('does not count an old one, even when its file is renamed', async () => {
    const old = linking('Decided by: [[ADR-0040]]');
    const report = await reviewOf({
      base: { ...bikeShare, ...old },
      head: { [HOLDS_SPEC]: null, 'intent/rentals/specs/SPEC-0004-new.md': old[HOLDS_SPEC] },
    });
    expect(report).toMatchObject({ verdict: 'pass', findings: [{ rule: 'dangling-link', introduced: false }] });
  });
});

describe('when the target branch has moved on', () => {
  it('blocks an id that it has taken since', async () => {
    const report = await reviewOf({
      head: { [HOLDS_SPEC]: specText() },
      later: { 'intent/rentals/specs/SPEC-0004-a.md': specText() },
    });
    expect(alarms(report)).toMatchObject([
      { rule: 'duplicate-id', path: HOLDS_SPEC, fix: expect.stringContaining('SPEC-0005') },
    ]);
  });

  it('blocks a link to a node that it has removed, and removing a node that it has linked', async () => {
    const removal = { 'intent/stations/specs/SPEC-0002-docks.md': null };
    expect(rulesOf(await reviewOf({ head: linking('Depends on: [[SPEC-0002]]'), later: removal }))).toEqual([
      'dangling-link',
    ]);
    expect(rulesOf(await reviewOf({ head: removal, later: linking('Depends on: [[SPEC-0002]]') }))).toEqual([
      'dangling-link',
    ]);
  });

  it('follows a move of the file that the pull request edits', async () => {
    const later = { [RIDES_SPEC]: null, 'intent/rentals/specs/SPEC-0001-trips.md': bikeShare[RIDES_SPEC]! };
    const head = { [RIDES_SPEC]: appending('\nSee [[ADR-0099]].\n') };
    expect(rulesOf(await reviewOf({ head, later }))).toEqual(['dangling-link']);
  });

  it('accepts a link to a node that it has added', async () => {
    const later = { 'intent/rentals/risks/RISK-0001-theft.md': '# Theft\n' };
    expect(rulesOf(await reviewOf({ head: linking('Risks: [[RISK-0001]]'), later }))).toEqual([]);
  });

  it('blocks a cycle that only the two together make', async () => {
    const head = { 'components/stations.yaml': appending('depends_on: [COMP-payments]\n') };
    const later = { 'components/payments.yaml': appending('depends_on: [COMP-stations]\n') };
    expect(alarms(await reviewOf({ head, later }))).toMatchObject([
      { rule: 'dependency-cycle', path: 'components/stations.yaml' },
    ]);
  });
});

describe('duplicate-id', () => {
  it('points at the new file, in any letter case, and says it once', async () => {
    const path = 'intent/app/specs/SPEC-0000-first.md';
    expect(alarms(await reviewOf({ head: { [path]: specText({ id: 'spec-0001' }) } }))).toMatchObject([
      { rule: 'duplicate-id', path },
    ]);
  });
});

describe('dependency-cycle', () => {
  const knot = {
    ...bikeShare,
    'components/stations.yaml': 'paths: [services/stations/**]\ndepends_on: [COMP-rentals, COMP-payments]\n',
    'components/payments.yaml': 'depends_on: [COMP-rentals]\n',
  };

  it('names the cycle, at the link that closes it', async () => {
    const report = await reviewOf({ head: { 'components/stations.yaml': appending('depends_on: [COMP-rentals]\n') } });
    expect(alarms(report)).toMatchObject([
      {
        path: 'components/stations.yaml',
        line: 4,
        message: expect.stringContaining('COMP-stations → COMP-rentals → COMP-stations'),
      },
    ]);
  });

  it('lets a pull request untie part of an old knot, but not add to it', async () => {
    expect(rulesOf(await reviewOf({ base: knot, head: { 'components/payments.yaml': 'name: Payments\n' } }))).toEqual(
      [],
    );
    expect(
      rulesOf(await reviewOf({ base: knot, head: { 'components/payments.yaml': replacing('[', '[COMP-stations, ') } })),
    ).toEqual(['dependency-cycle']);
  });

  it('only warns of a cycle through a link that nobody confirmed', async () => {
    const report = await reviewOf({
      head: { 'components/stations.yaml': appending('depends_on: [{ id: COMP-rentals, confidence: 0.7 }]\n') },
    });
    expect(alarms(report)).toMatchObject([{ rule: 'dependency-cycle', level: 'warn' }]);
  });
});

describe('the config', () => {
  it('warns of an unknown key, with the nearest known one', async () => {
    expect(alarms(await reviewOf({ head: config('exemt: []\nrules:\n  dangling-links: block') }))).toMatchObject([
      { rule: 'unknown-config-key', line: 1, fix: 'Did you mean `exempt`?' },
      { rule: 'unknown-config-key', line: 3, fix: 'Did you mean `dangling-link`?' },
    ]);
  });

  it('blocks the pull request that breaks it', async () => {
    expect(alarms(await reviewOf({ head: config('mode: enforce\nrules: { dangling-link: loud }') }))).toMatchObject([
      { rule: 'unreadable-file', line: 2 },
    ]);
  });

  it('stops every review while broken, but that of its repair', async () => {
    const base = { ...bikeShare, ...config('version: "2.0"') };
    await expect(reviewOf({ base, head: { ...config('version: "1.0"'), 'a.ts': '' } })).rejects.toThrow(
      '.intent/config.yaml:1',
    );
    expect((await reviewOf({ base, head: config('version: "1.0"') })).verdict).toBe('pass');
  });

  it("takes what it leaves out from the organisation's", async () => {
    const defaultConfig = { path: 'org/.github', text: 'rules: { dangling-link: warn, duplicate-id: warn }' };
    const head = {
      [HOLDS_SPEC]: specText({ id: 'SPEC-0001' }),
      'components/app.yaml': appending('depends_on: [COMP-none]\n'),
    };
    const report = await reviewOf({
      base: { ...bikeShare, ...config('rules: { duplicate-id: block }') },
      head,
      defaultConfig,
    });
    expect(alarms(report)).toMatchObject([
      { rule: 'duplicate-id', level: 'block' },
      { rule: 'dangling-link', level: 'warn' },
    ]);
  });

  it('passes in report mode, and still says what would block', async () => {
    const report = await reviewOf({ base: { ...bikeShare, ...config('mode: report') }, head: { [ADR]: null } });
    expect(report).toMatchObject({ verdict: 'pass', findings: [{ level: 'block', introduced: true }] });
  });
});

it('does not blame a move for a file that could not be read before', async () => {
  const broken = '---\nid: [\n---\n';
  const head = { [HOLDS_SPEC]: null, 'intent/rentals/specs/SPEC-0004-holds.md': broken };
  expect(rulesOf(await reviewOf({ base: { ...bikeShare, [HOLDS_SPEC]: broken }, head }))).toEqual([]);
});
