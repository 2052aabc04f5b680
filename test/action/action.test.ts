import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import {
  BAD_CODE,
  CITING,
  CODE,
  FIXED_CODE,
  gate,
  GOOD_CODE,
  HARMLESS,
  SPEC,
  spec,
} from '../support/github/example.js';
import { FORK_PERMISSIONS, runAction, WORKFLOW_PERMISSIONS } from '../support/github/run-action.js';
import { until } from '../support/github/run-app.js';
import { appOn, hosted } from '../support/github/scene.js';

const COMMAND = gate('GATE-0002', `{ kind: command, command: [sh, -c, "env > ran; grep -q isFull ${CODE}"] }`);

describe('the Action', () => {
  it('says everything before it fails, and passes after a fix', async () => {
    const { github, repo, reviewsOn } = await hosted();
    const pull = repo.openPull(BAD_CODE, CITING);
    const { exit, log, outputs, summary, token } = await runAction(github, repo);
    expect([exit, outputs.verdict]).toEqual([1, 'fail']);
    expect(log).toMatch(new RegExp(`^::error .*file=${CODE},line=2`, 'm'));
    expect(log).not.toContain(token);
    expect(summary).toContain('No debugger');
    expect(JSON.parse(readFileSync(outputs['json-path']!, 'utf8'))).toMatchObject({ head: pull.head.sha });
    expect(JSON.parse(readFileSync(outputs['sarif-path']!, 'utf8'))).toMatchObject({ version: '2.1.0' });
    expect(repo.checkRuns).toEqual([]);

    repo.pushTo(pull, FIXED_CODE);
    expect(await runAction(github, repo)).toMatchObject({ exit: 0, outputs: { verdict: 'pass' } });
    expect(reviewsOn(pull)).toEqual([expect.not.stringContaining('No debugger')]);
  });

  it('writes the viewer only when asked, also for a blocked pull request', async () => {
    const { github, repo } = await hosted();
    repo.openPull(BAD_CODE, CITING);
    expect((await runAction(github, repo)).outputs['viewer-path']).toBeUndefined();
    const { exit, outputs } = await runAction(github, repo, { inputs: { viewer: 'true' } });
    const [, pack] = /id="pack-review">([^<]*)/.exec(readFileSync(outputs['viewer-path']!, 'utf8'))!;
    const [[, { report }]] = JSON.parse(gunzipSync(Buffer.from(pack!, 'base64')).toString());
    expect([exit, report]).toEqual([1, JSON.parse(readFileSync(outputs['json-path']!, 'utf8'))]);
  });

  it('finds a distant merge base from a one-commit checkout, and runs commands there without the token', async () => {
    const { github, repo } = await hosted(COMMAND);
    github.canFilter = true;
    const pull = repo.openPull(GOOD_CODE, CITING);
    for (let n = 0; n < 60; n++) {
      repo.work.git(
        'update-ref',
        'refs/heads/main',
        repo.work.git('commit-tree', '-m', `${n}`, '-p', 'main', 'main^{tree}'),
      );
    }
    const checkout = repo.mergeCommit('main', pull);
    const { exit, outputs, token, workspace } = await runAction(github, repo, { checkout });
    const report = JSON.parse(readFileSync(outputs['json-path']!, 'utf8'));
    expect([exit, report.merge_base]).toEqual([0, pull.base.sha]);
    expect(report.gates).toContainEqual(expect.objectContaining({ id: 'GATE-0002', status: 'pass' }));
    expect(readFileSync(join(workspace, 'ran'), 'utf8')).not.toContain(token);
    expect(readFileSync(join(workspace, '.git/shallow'), 'utf8').trim()).toBe(checkout);
  });

  it('never runs a command on a privileged event', async () => {
    const { github, repo } = await hosted(COMMAND);
    const checkout = repo.openPull(GOOD_CODE, CITING).head.sha;
    const job = { checkout, as: 'pull_request_target', inputs: { 'run-commands': 'true' } };
    const { exit, outputs, workspace } = await runAction(github, repo, job);
    expect([exit, outputs.verdict, existsSync(join(workspace, 'ran'))]).toEqual([1, 'pending', false]);
  });

  it("gates with a fork's read-only token, and the comment never decides", async () => {
    const { github, repo } = await hosted();
    const job = { permissions: FORK_PERMISSIONS };
    const pull = repo.openPull({ 'intent/docks/specs/SPEC-0002-x.md': spec('SPEC-0002', 'approved') }, { fork: true });
    repo.review(pull, 'maintainer');
    github.failNext(/collaborators/, { status: 403, message: 'Must have push access' });
    expect(await runAction(github, repo, job)).toMatchObject({
      exit: 0,
      summary: expect.stringContaining('SPEC-0002'),
    });
    repo.openPull(BAD_CODE, { fork: true });
    expect(await runAction(github, repo, job)).toMatchObject({ exit: 1, outputs: { verdict: 'fail' } });
    expect(repo.comments).toEqual([]);
  });

  it.each([
    ['a person', { login: 'admin' }],
    ['another App', { login: 'deployer[bot]', appId: 7 }],
  ])('finds its comment again under the token of %s, and takes no command from it', async (_, who) => {
    const { github, repo } = await hosted();
    const token = github.issueToken({ ...who, owner: 'acme', permissions: WORKFLOW_PERMISSIONS });
    repo.openPull(BAD_CODE);
    await runAction(github, repo, { inputs: { token } });
    expect((await runAction(github, repo, { inputs: { token } })).exit).toBe(1);
    expect(repo.comments).toMatchObject([{ user: { login: who.login } }]);
  });

  it('leaves the comment to the App where both run', async () => {
    const { github, repo } = await hosted();
    const pull = repo.openPull(BAD_CODE);
    await runAction(github, repo);
    const app = await appOn(github);
    repo.changePull(pull, 'edited');
    await app.settled();
    await runAction(github, repo);
    expect(repo.comments).toMatchObject([{ user: { login: 'intent-gate[bot]' } }]);
  });

  it('lets no text of the pull request command the runner', async () => {
    const { github, repo } = await hosted();
    repo.openPull({ 'docks/a\n::add-mask::x ##[group]y.ts': 'debugger;\n' });
    const { log } = await runAction(github, repo);
    expect(log).toContain('add-mask');
    expect(log).not.toMatch(/^\s*::add-mask|##\[/m);
  });

  it('fails with the reason when there is no merge base, or an input is wrong', async () => {
    const { github, repo, reviewsOn } = await hosted();
    const pull = repo.openPull({}, { head: repo.work.git('commit-tree', '-m', 'Orphan', 'main^{tree}') });
    const { exit, outputs, summary } = await runAction(github, repo);
    expect([exit, outputs, reviewsOn(pull).length]).toEqual([1, { verdict: 'fail' }, 1]);
    expect(summary).toMatch(/merge base|history/);
    const wrong = await runAction(github, repo, { inputs: { issues: 'perhaps' } });
    expect([wrong.exit, wrong.log]).toEqual([1, expect.stringContaining('`issues` must be true or false')]);
  });

  it('writes check runs when asked, and waits for CI when asked', async () => {
    const { github, repo } = await hosted(gate('GATE-0002', '{ kind: check, name: tests }'));
    const pull = repo.openPull(GOOD_CODE, CITING);
    const permissions = { ...WORKFLOW_PERMISSIONS, checks: 'write' };
    const run = runAction(github, repo, { permissions, inputs: { 'check-runs': 'true', 'wait-minutes': '0.07' } });
    await until(() => github.count(/\/status$/) > 0);
    repo.finishCi(pull.head.sha, 'tests', 'success');
    expect([(await run).exit, repo.verdict(pull)]).toEqual([0, 'success']);
  });

  it('does not turn a commit green by merging another pull request that has it as its head', async () => {
    const { github, repo } = await hosted();
    repo.push(HARMLESS, 'side');
    const blocked = repo.openPull(BAD_CODE, CITING);
    repo.merge(repo.openPull({}, { base: 'side', head: blocked.head.sha }));
    expect(await runAction(github, repo)).toMatchObject({ exit: 1, summary: expect.stringContaining('No debugger') });
  });

  it('gates an entry of the merge queue whose event holds next to nothing', async () => {
    const { github, repo } = await hosted();
    const group = { head_sha: repo.enqueue(repo.openPull(BAD_CODE, CITING)), base_ref: 'refs/heads/main' };
    github.deliveries.push({ event: 'merge_group', payload: { merge_group: group }, id: '' });
    const { exit, summary } = await runAction(github, repo, { event: 'merge_group' });
    expect([exit, summary]).toEqual([1, expect.stringContaining('No debugger')]);
  });

  it("acts on the approval label of a fork's pull request in the push that merges it", async () => {
    const { github, repo } = await hosted();
    repo.labels.add('intent').add('component:docks');
    const files = { [SPEC.replace('0001', '0002')]: spec('SPEC-0002', 'draft', '\n## Tasks\n- [ ] T1 End the ride\n') };
    const pull = repo.openPull(files, { fork: true });
    repo.label(pull, 'intent:approved', 'maintainer');
    repo.merge(pull);
    expect((await runAction(github, repo, { permissions: FORK_PERMISSIONS })).exit).toBe(0);
    expect([(await runAction(github, repo, { event: 'push' })).exit, repo.issues.length]).toEqual([0, 2]);
  });

  it('opens the issues of an approved spec once, and fails its job where it may not', async () => {
    const { github, repo } = await hosted({
      [SPEC]: spec('SPEC-0001', 'draft', '\n## Tasks\n- [ ] T1 End the ride\n'),
    });
    repo.labels.add('intent');
    repo.push({ [SPEC]: (text) => text.replace('draft', 'approved') });
    const refused = await runAction(github, repo, { event: 'push', permissions: FORK_PERMISSIONS });
    expect([refused.exit, refused.summary]).toEqual([1, expect.stringContaining('issues: write')]);
    const runs = await Promise.all([1, 2].map(() => runAction(github, repo, { event: 'push' })));
    expect(runs.map(({ exit }) => exit)).toEqual([0, 0]);
    expect(repo.issues.filter(({ state }) => state === 'open')).toHaveLength(2);
  });
});
