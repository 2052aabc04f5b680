import { describe, expect, it } from 'vitest';
import { BAD_CODE, CITING, gate, GOOD_CODE, HARMLESS, SPEC, spec, waiveLineIn } from '../support/github/example.js';
import { runAction } from '../support/github/run-action.js';
import { installed } from '../support/github/scene.js';
import { replacing } from '../support/repo.js';

const NO_GATE = { 'gates/GATE-0001-rule.yaml': null };
const newSpec = (name: string) => ({ [`intent/docks/specs/SPEC-0002-${name}.md`]: spec('SPEC-0002', 'draft') });

describe('whose rules judge', () => {
  it('not those of an unprotected target, and a retarget is judged again', async () => {
    const { repo, app } = await installed();
    repo.push(NO_GATE, 'lax');
    repo.push(NO_GATE, 'release/1');
    repo.addRule('release/1', 'pull_request', { required_approving_review_count: 1 });
    const pull = repo.openPull(BAD_CODE, { ...CITING, base: 'release/1' });
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
    repo.changePull(pull, 'edited', { base: { ...pull.base, ref: 'lax' } }, { changes: { base: {} } });
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');
  });

  it('those of a protected target only if a review or our own check guards it', async () => {
    const { repo, app } = await installed();
    const guards: Record<string, (branch: string) => unknown> = {
      undeletable: (branch) => repo.addRule(branch, 'deletion'),
      unreviewed: (branch) => repo.addRule(branch, 'pull_request', { required_approving_review_count: 0 }),
      classic: (branch) => repo.classicProtection.set(branch, {}),
      checked: (branch) => repo.classicProtection.set(branch, { checks: [{ context: 'Intent', app_id: null }] }),
    };
    const pulls = Object.entries(guards).map(([base, guard]) => {
      repo.push(NO_GATE, base);
      guard(base);
      return repo.openPull(BAD_CODE, { ...CITING, base });
    });
    await app.settled();
    expect(pulls.map((pull) => repo.verdict(pull))).toEqual(['failure', 'failure', 'failure', 'success']);
  });

  it("those of the stack's trunk, under the usual check names", async () => {
    const { repo, app } = await installed();
    repo.push(gate('GATE-0002', '{ kind: pattern, patterns: [{ glob: "docks/**", regex: isFull }] }'), 'release/1');
    repo.addRule('release/1', 'pull_request', { required_approving_review_count: 1 });
    repo.push(HARMLESS, 'layer-1');
    const pull = repo.openPull(GOOD_CODE, { ...CITING, base: 'layer-1' });
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
    repo.changePull(pull, 'stacked', { stack: { base: { ref: 'release/1' } } });
    await app.settled();
    expect([repo.verdict(pull), repo.verdict(pull, 'Intent / gates')]).toEqual(['failure', 'failure']);
  });

  it('two pull requests on one commit share the worse verdict, until one closes', async () => {
    const { github, repo, app, reviewsOn } = await installed({
      '.intent/config.yaml': 'rules: { code-without-spec: block }\n',
    });
    const bare = repo.openPull(GOOD_CODE);
    await app.settled();
    const citing = repo.openPull({}, { ...CITING, head: bare.head.sha });
    await app.settled();
    expect(repo.verdict(citing)).toBe('failure');
    expect(repo.check(citing)!.output.summary).toContain(`#${bare.number}`);
    expect(reviewsOn(bare)).toHaveLength(1);
    expect((await runAction(github, repo)).exit).toBe(1);
    repo.changePull(bare, 'closed', { state: 'closed' });
    await app.settled();
    expect(repo.verdict(citing)).toBe('success');
  });

  it('a new rule or a taken id on the target branch reaches open pull requests, and other pushes do not', async () => {
    const { repo, app } = await installed();
    const [code, document] = [repo.openPull(GOOD_CODE), repo.openPull(newSpec('one'))];
    await app.settled();
    const runs = repo.checkRuns.length;
    repo.push(HARMLESS);
    await app.settled();
    expect(repo.checkRuns).toHaveLength(runs);
    repo.push(newSpec('two'));
    await app.settled();
    expect([repo.verdict(code), repo.verdict(document)]).toEqual(['success', 'failure']);
    repo.push({ '.intent/config.yaml': 'rules: { code-without-spec: block }\n' });
    await app.settled();
    expect(repo.verdict(code)).toBe('failure');
  });

  it('a branch named like an option is only a name', async () => {
    const { repo, app } = await installed();
    repo.work.git('update-ref', 'refs/heads/--upload-pack=x', 'main');
    const pull = repo.openPull(HARMLESS);
    pull.base.ref = '--upload-pack=x';
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
  });
});

describe('the merge queue', () => {
  it('fails pull requests that are fine alone and clash together, in App and Action', async () => {
    const { github, repo, app } = await installed();
    const pulls = [repo.openPull(newSpec('one')), repo.openPull(newSpec('two'))];
    const first = repo.enqueue(pulls[0]!);
    const second = repo.enqueue(pulls[1]!, first);
    await app.settled();
    expect([...pulls, first, second].map((each) => repo.verdict(each))).toEqual([
      'success',
      'success',
      'success',
      'failure',
    ]);
    expect(repo.verdict(second, 'Intent / graph')).toBe('failure');
    expect((await runAction(github, repo, { event: 'merge_group', checkout: second })).outputs.verdict).toBe('fail');
  });

  it('carries over approvals and waivers, of the entries ahead too, and nothing more', async () => {
    const { repo, app, reviewsOn } = await installed({
      '.intent/config.yaml': 'rules: { approval-missing: block }\n',
      ...gate('GATE-0002', '{ kind: builtin, rule: approval }'),
    });
    const approved = repo.openPull({ [SPEC]: replacing('any dock', 'a free dock') });
    const review = repo.review(approved, 'maintainer');
    const waived = repo.openPull(BAD_CODE, CITING);
    repo.review(waived, 'maintainer');
    await app.settled();
    repo.comment(waived.number, 'maintainer', `${waiveLineIn(reviewsOn(waived)[0]!)} for the trial`);
    const last = repo.enqueue(waived, repo.enqueue(approved));
    await app.settled();
    expect(repo.verdict(last)).toBe('success');

    repo.changeReview(review, 'dismissed', 'DISMISSED');
    repo.emit('check_suite', { action: 'rerequested', check_suite: { head_sha: last } });
    await app.settled();
    expect(repo.verdict(last)).toBe('failure');
  });

  it('waits for CI on the combined commit', async () => {
    const { repo, app } = await installed(gate('GATE-0002', '{ kind: check, name: tests }'));
    const pull = repo.openPull(GOOD_CODE, CITING);
    repo.finishCi(pull.head.sha, 'tests', 'success');
    repo.review(pull, 'maintainer');
    const entry = repo.enqueue(pull);
    await app.settled();
    expect(repo.verdict(entry)).toBe('in_progress');
    repo.finishCi(entry, 'tests', 'success');
    await app.settled();
    expect(repo.verdict(entry)).toBe('success');
  });
});
