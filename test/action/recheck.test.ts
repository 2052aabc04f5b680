import { describe, expect, it } from 'vitest';
import { JOB_NAME_LINES, WORKFLOW_PATH } from '../../src/render/workflow.js';
import { gate, GOOD_CODE, CITING, HARMLESS } from '../support/github/example.js';
import { timestamp } from '../support/github/http.js';
import { FORK_PERMISSIONS, runAction, WORKFLOW, WORKFLOW_PERMISSIONS } from '../support/github/run-action.js';
import { hosted } from '../support/github/scene.js';

const EARLIER_NAME =
  "name: ${{ (github.event_name == 'issue_comment' || github.event_name == 'push') && 'Intent upkeep' || 'Intent' }}";
const NEEDS_APPROVAL = gate('GATE-0002', '{ kind: builtin, rule: approval }');
const REVIEW = { event: 'pull_request_review' };

async function withWorkflow(text = WORKFLOW) {
  const scene = await hosted({ ...NEEDS_APPROVAL, [WORKFLOW_PATH]: text });
  const { github, repo } = scene;
  /** Does what a runner does with a run that was started again. */
  async function runQueued(): Promise<void> {
    for (const rerun of repo.workflowRuns.filter(({ status }) => status === 'queued'))
      await runAction(github, repo, { rerun, event: rerun.event });
  }
  return { ...scene, runQueued };
}

describe('a review', () => {
  it("turns the pull request's own result, and adds no second one", async () => {
    const { github, repo, runQueued } = await withWorkflow();
    const pull = repo.openPull(GOOD_CODE, CITING);
    expect(await runAction(github, repo)).toMatchObject({ exit: 1, summary: expect.not.stringContaining('Update') });
    const review = repo.review(pull, 'maintainer');
    expect(await runAction(github, repo, REVIEW)).toMatchObject({ exit: 0, summary: '' });
    await runQueued();
    expect(repo.jobResults(pull)).toEqual({ pull_request: 'success' });

    repo.changeReview(review, 'dismissed', 'DISMISSED');
    expect((await runAction(github, repo, REVIEW)).exit).toBe(0);
    await runQueued();
    expect(repo.jobResults(pull)).toEqual({ pull_request: 'failure' });
  });

  it('still gets a verdict under an earlier workflow, whose summary shows the line to change', async () => {
    const { github, repo, runQueued } = await withWorkflow(WORKFLOW.replace(JOB_NAME_LINES[1]!, EARLIER_NAME));
    const pull = repo.openPull(GOOD_CODE, CITING);
    expect((await runAction(github, repo)).summary).toContain(`- ${EARLIER_NAME}\n+ ${JOB_NAME_LINES[1]}\n`);
    repo.review(pull, 'triager');
    const { exit, run } = await runAction(github, repo, REVIEW);
    expect(exit).toBe(1);

    repo.workflowRuns[0]!.status = 'completed';
    repo.comment(pull.number, 'author', '/intent recheck');
    await runAction(github, repo, { event: 'issue_comment' });
    expect([repo.workflowRuns[0]!.status, run.status]).toEqual(['queued', 'queued']);

    repo.review(pull, 'maintainer');
    await runQueued();
    await runQueued();
    expect(repo.jobResults(pull)).toEqual({ pull_request: 'success', pull_request_review: 'success' });
  });

  it('gets a verdict when the workflow cannot be read', async () => {
    const { github, repo } = await withWorkflow();
    repo.review(repo.openPull(GOOD_CODE, CITING), 'triager');
    github.failNext(/contents\/\.github\/workflows/, { status: 404 });
    expect((await runAction(github, repo, REVIEW)).outputs.verdict).toMatch(/fail|pending/);
  });

  it("on a fork's pull request asks for a recheck, and fails its job where a pass may be stale", async () => {
    const { github, repo } = await withWorkflow();
    const review = repo.review(repo.openPull(GOOD_CODE, { fork: true }), 'maintainer');
    const job = { ...REVIEW, permissions: FORK_PERMISSIONS };
    const summary = expect.stringContaining('`/intent recheck`');
    expect(await runAction(github, repo, job)).toMatchObject({ exit: 0, summary });
    repo.changeReview(review, 'dismissed', 'DISMISSED');
    expect(await runAction(github, repo, job)).toMatchObject({ exit: 1, summary });
  });
});

describe('`/intent recheck`', () => {
  async function asked(fields: object) {
    const scene = await hosted();
    const pull = scene.repo.openPull(HARMLESS);
    const times = { created_at: timestamp(Date.now() - 60_000), run_started_at: timestamp(Date.now() - 60_000) };
    const base = { id: 7, workflow_id: 1, event: 'pull_request', head_sha: pull.head.sha, job: 'Intent', ...times };
    const run = { ...base, status: 'completed', conclusion: 'failure', ...fields };
    const ofReview = { ...base, id: 8, event: 'pull_request_review', status: 'completed', conclusion: 'success' };
    scene.repo.workflowRuns.push(run, ofReview);
    scene.repo.comment(pull.number, 'author', '/intent recheck');
    return { ...scene, pull, run };
  }
  const job = { event: 'issue_comment', fastClock: true };

  it("waits for a running job, and starts it again, and not a later review's", async () => {
    const { github, repo, run, notesOn, pull } = await asked({ status: 'in_progress', conclusion: null });
    github.fault = () => {
      if (github.count(/GET .*runs\/7$/) === 2 && run.status === 'in_progress') run.status = 'completed';
      return undefined;
    };
    await runAction(github, repo, job);
    expect([run.status, github.count(/rerun/), notesOn(pull)]).toEqual(['queued', 1, []]);
  });

  it.each([
    ['still running after 3 minutes', { status: 'in_progress', conclusion: null }, {}],
    ['waits for a maintainer', { conclusion: 'action_required' }, {}],
    ['after 30 days', { created_at: timestamp(Date.now() - 31 * 24 * 3_600_000) }, {}],
    ['`actions: write`', {}, { actions: 'read' }],
  ])('is answered on the pull request with the link and the cause: %s', async (cause, fields, less) => {
    const { github, repo, run, notesOn, pull } = await asked(fields);
    await runAction(github, repo, { ...job, permissions: { ...WORKFLOW_PERMISSIONS, ...less } });
    expect(notesOn(pull)).toEqual([expect.stringContaining(cause)]);
    expect(notesOn(pull)[0]).toContain(`(${repo.json.html_url}/actions/runs/7)`);
    expect(run.status).not.toBe('queued');
  });
});

it('spends few requests on an hour of waiting for CI', async () => {
  const { github, repo } = await hosted(gate('GATE-0002', '{ kind: check, name: tests }'));
  repo.openPull(GOOD_CODE, CITING);
  const { exit } = await runAction(github, repo, { inputs: { 'wait-minutes': '60' }, fastClock: true });
  expect(exit).toBe(1);
  expect(github.count(/\/status$/)).toBeGreaterThan(25);
  expect(github.count(/ \/repos/)).toBeLessThan(100);
});
