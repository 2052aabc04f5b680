import { describe, expect, it } from 'vitest';
import { BAD_CODE, CITING, CODE, gate, GOOD_CODE, HARMLESS, SPEC, waiveLineIn } from '../support/github/example.js';
import { runAction } from '../support/github/run-action.js';
import { until } from '../support/github/run-app.js';
import { installed } from '../support/github/scene.js';
import { appending, replacing } from '../support/repo.js';

const NEEDS_APPROVAL = { '.intent/config.yaml': 'rules: { approval-missing: block }\n' };
const SPEC_EDIT = { [SPEC]: replacing('any dock', 'a free dock') };

describe('approvals', () => {
  it('count from an owner until they are dismissed, and the Action agrees', async () => {
    const { github, repo, app } = await installed(NEEDS_APPROVAL);
    const pull = repo.openPull(SPEC_EDIT);
    repo.review(pull, 'outsider');
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');

    const review = repo.review(pull, 'maintainer');
    repo.review(pull, 'maintainer', 'COMMENTED');
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
    expect((await runAction(github, repo, { event: 'pull_request_review' })).outputs.verdict).toBe('pass');

    repo.changeReview(review, 'dismissed', 'DISMISSED');
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');
  });

  it('outlast a force-push of the same edit, and not a further edit', async () => {
    const { github, repo, app } = await installed(NEEDS_APPROVAL);
    github.canFilter = true;
    // The App never sees the reviewed commit on any ref.
    github.dispatch = async () => {};
    const pull = repo.openPull(SPEC_EDIT, { fork: true });
    repo.review(pull, 'maintainer');
    const newTip = repo.push(HARMLESS);
    github.dispatch = (delivery) => github.deliver(delivery);
    repo.pushTo(pull, { ...SPEC_EDIT, ...GOOD_CODE }, newTip);
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
    repo.pushTo(pull, { [SPEC]: replacing('no phone', 'a phone') });
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');
  });

  it('are void when GitHub has dropped the commit', async () => {
    const { repo, app, reviewsOn } = await installed(NEEDS_APPROVAL);
    const pull = repo.openPull(SPEC_EDIT);
    repo.review(pull, 'maintainer').commit_id = '1'.repeat(40);
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');
    expect(reviewsOn(pull)[0]).toContain('approval-missing');
  });

  it('count from an active member of an owning team', async () => {
    const owners = { 'components/docks.yaml': 'id: COMP-docks\nowners: ["@acme/docks"]\npaths: [docks/**]\n' };
    const { github, repo, app } = await installed({ ...NEEDS_APPROVAL, ...owners });
    github.teams.set('acme/docks', { maintainer: 'active', admin: 'pending' });
    const pull = repo.openPull(SPEC_EDIT);
    repo.review(pull, 'admin');
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');
    repo.review(pull, 'maintainer');
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
  });
});

describe('commands in comments', () => {
  it("lift one finding on an owner's word, until the comment is edited", async () => {
    const { github, repo, app, reviewsOn } = await installed();
    const pull = repo.openPull(BAD_CODE, CITING);
    await app.settled();
    const waiver = repo.comment(pull.number, 'maintainer', `${waiveLineIn(reviewsOn(pull)[0]!)} needed for the trial`);
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
    expect(reviewsOn(pull)[0]).toContain('needed for the trial');
    expect((await runAction(github, repo)).exit).toBe(0);

    repo.pushTo(pull, { 'docks/other.ts': 'debugger; // new\n' });
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');
    repo.pushTo(pull, { 'docks/other.ts': null });
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
    repo.editComment(waiver, `${waiver.body}!`);
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');
  });

  it('get one line, once, for someone without the right', async () => {
    const { repo, app, reviewsOn, notesOn } = await installed();
    const pull = repo.openPull(BAD_CODE, CITING);
    await app.settled();
    repo.comment(pull.number, 'author', `${waiveLineIn(reviewsOn(pull)[0]!)} trust me`);
    await app.settled();
    const { id } = repo.check(pull)!;
    repo.comment(pull.number, 'outsider', '/intent recheck');
    await app.settled();
    expect(repo.check(pull)!.id).toBe(id);
    repo.comment(pull.number, 'author', '/intent recheck');
    await app.settled();
    expect(repo.check(pull)!.id).toBeGreaterThan(id);
    expect(repo.verdict(pull)).toBe('failure');
    expect(notesOn(pull).map((note) => note.split('\n').slice(1))).toEqual([
      [expect.stringContaining('`@author`')],
      [expect.stringContaining('`@outsider`')],
    ]);
  });

  it('let an admin alone waive a review that could not run', async () => {
    const { repo, app, reviewsOn, notesOn } = await installed({ '.intent/config.yaml': 'mode: [\n' });
    const pull = repo.openPull(GOOD_CODE);
    repo.comment(pull.number, 'maintainer', '/intent waive review it is urgent');
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');
    expect(reviewsOn(pull)[0]).toContain('.intent/config.yaml');
    expect(notesOn(pull)).toEqual([expect.stringContaining('Only an admin')]);
    repo.comment(pull.number, 'admin', '/intent waive review the outage needs it');
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
    expect(reviewsOn(pull)[0]).toContain('the outage needs it');
  });
});

describe('a gate that waits for CI', () => {
  const WAITS = gate('GATE-0002', '{ kind: command, command: [touch, ran], check: tests }');

  it('holds the check until the named run or status ends, and follows a re-run', async () => {
    const { repo, app, reviewsOn } = await installed(WAITS);
    const pull = repo.openPull(GOOD_CODE, CITING);
    await app.settled();
    expect(repo.verdict(pull)).toBe('in_progress');
    expect(reviewsOn(pull)[0]).toContain('tests');
    const steps: [() => void, string][] = [
      [() => repo.finishCi(pull.head.sha, 'tests', 'skipped'), 'failure'],
      [() => repo.finishCi(pull.head.sha, 'tests', 'success'), 'success'],
      [() => repo.setStatus(pull.head.sha, 'tests', 'error'), 'failure'],
    ];
    for (const [happen, verdict] of steps) {
      happen();
      await app.settled();
      expect(repo.verdict(pull)).toBe(verdict);
    }
    expect(repo.checkRuns.filter(({ status }) => status !== 'completed')).toEqual([]);
  });

  it('misses no check that ends just as the review begins', async () => {
    const { github, repo, app } = await installed(WAITS);
    const pull = repo.openPull(GOOD_CODE, CITING);
    github.fault = async ({ method, path }) => {
      if (method !== 'POST' || !path.endsWith('/check-runs')) return undefined;
      github.fault = undefined;
      repo.finishCi(pull.head.sha, 'tests', 'success');
      await until(async () => !github.isSending && (await app.queue.backlog()) === 1);
      return undefined;
    };
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
  });

  it('ends as an error when the check never comes', async () => {
    const { repo, app } = await installed(WAITS);
    const pull = repo.openPull(GOOD_CODE, CITING);
    const earlier = { name: 'Intent', head_sha: pull.head.sha, external_id: 'v=1&pr=1', status: 'in_progress' };
    const started_at = new Date(Date.now() - 3_600_000 + 1500).toISOString();
    repo.checkRuns.push({ ...repo.newRun(4242, 'intent-gate'), ...earlier, started_at });
    await expect.poll(() => repo.verdict(pull), { timeout: 30_000 }).toBe('failure');
    await app.settled();
    expect(repo.checkRuns.filter(({ status }) => status !== 'completed')).toEqual([]);
  });

  it('leaves no run open on a commit that was pushed over or closed', async () => {
    const { repo, app } = await installed(WAITS);
    const pull = repo.openPull(GOOD_CODE, CITING);
    await app.settled();
    repo.pushTo(pull, { [CODE]: appending('export const more = true;\n') });
    await app.settled();
    repo.changePull(pull, 'closed', { state: 'closed' });
    await app.settled();
    expect(repo.checkRuns.filter(({ status }) => status !== 'completed')).toEqual([]);
  });

  it('costs no review where no gate looks at CI', async () => {
    const { repo, app } = await installed();
    const pull = repo.openPull(GOOD_CODE, CITING);
    await app.settled();
    const { id } = repo.check(pull)!;
    repo.finishCi(pull.head.sha, 'tests', 'success');
    await app.settled();
    expect(repo.check(pull)!.id).toBe(id);
  });
});
