import { describe, expect, it } from 'vitest';
import { memorySnapshot } from '../../src/git/snapshot.js';
import { reportSchema } from '../../src/model/report.js';
import { replacing, TestRepo } from '../support/repo.js';
import {
  bikeShare,
  config,
  HOLDS_SPEC,
  moreRideCode,
  reviewOf,
  reviewRepo,
  RIDES_SPEC,
  rulesOf,
  specText,
} from '../support/review.js';

describe('the report', () => {
  it('keeps to its schema, and holds the changes, flags and impact', async () => {
    const head = {
      [RIDES_SPEC]: replacing('any station', 'a station'),
      [HOLDS_SPEC]: specText({ status: 'approved', links: ['Depends on: [[COMP-stations]]'] }),
    };
    const report = await reviewOf({ head });
    expect(reportSchema.parse(report)).toEqual(report);
    expect(report.diff).toMatchObject({
      nodes_added: ['SPEC-0004', 'SPEC-0004#AC-1'],
      nodes_changed: ['SPEC-0001'],
      risk_flags: [{ kind: 'approved-spec-changed' }],
    });
    expect(report.impact).toContainEqual({
      node: 'COMP-app',
      via: ['SPEC-0001', 'API-RENTALS-V1'],
      depth: 2,
      confidence: 0.6,
      band: 'amber',
    });
    expect(report.issues).toEqual([{ spec: 'SPEC-0004', count: 2, waves: 1, built: 0 }]);
  });

  it('shows a tick, and marking a spec as implemented, as progress with no flag', async () => {
    const report = await reviewOf({
      head: { [RIDES_SPEC]: (text) => text.replace('[ ]', '[x]').replace('approved', 'implemented') },
    });
    expect(report).toMatchObject({
      diff: { risk_flags: [] },
      progress: [{ done: 1, total: 2, ticked: ['SPEC-0001#AC-1'] }],
    });
  });

  it('is empty for a branch that is only behind', async () => {
    expect(await reviewOf({ later: { ...moreRideCode, [HOLDS_SPEC]: specText() } })).toMatchObject({
      changes: [],
      findings: [],
      verdict: 'pass',
    });
  });

  it('is never made without a merge base', async () => {
    const repo = new TestRepo(bikeShare);
    repo.git('switch', '--quiet', '--orphan', 'change');
    repo.commit({ a: '1' });
    await expect(reviewRepo(repo)).rejects.toThrow('no merge base');
  });
});

describe('a spec hub', () => {
  const base = { ...config('hub: city/specs'), 'services/rentals/ride.ts': 'export const FREE_MINUTES = 30;\n' };
  const head = { 'services/rentals/ride.ts': 'export const FREE_MINUTES = 45;\n' };
  const hub = (quotable: boolean) => async () => ({ snapshot: memorySnapshot(bikeShare), quotable });

  it('governs this code, and can be cited', async () => {
    expect(rulesOf(await reviewOf({ base, head, loadHub: hub(true) }))).toContain('code-without-spec');
    expect(rulesOf(await reviewOf({ base, head, loadHub: hub(true), title: 'SPEC-0001' }))).not.toContain(
      'code-without-spec',
    );
  });

  it('is never quoted when it is private', async () => {
    const report = await reviewOf({ base, head, loadHub: hub(false) });
    expect(rulesOf(report)).toEqual(['code-without-spec']);
    expect(JSON.stringify(report)).not.toMatch(/minutes of a ride|Rides|SPEC-0001-rides/);
  });

  it('is named as not read where it cannot be reached', async () => {
    expect((await reviewOf({ base, head })).notes).toEqual([expect.stringContaining('city/specs')]);
  });
});
