import { describe, expect, it } from 'vitest';
import { analyseInProcess } from '../../src/analysis/in-process.js';
import { BAD_CODE, CITING, CODE, FIXED_CODE, GOOD_CODE, HARMLESS, SPEC, spec } from '../support/github/example.js';
import { runJson } from '../support/github/records.js';
import { installed } from '../support/github/scene.js';
import { appending, replacing } from '../support/repo.js';

const NAMES = ['Intent', 'Intent / graph', 'Intent / drift', 'Intent / gates'];

describe('a pull request under the App', () => {
  it('is blocked, is fixed and passes, with one comment edited in place', async () => {
    const { github, repo, app, reviewsOn } = await installed();
    github.canFilter = true;
    const pull = repo.openPull(BAD_CODE, CITING);
    await app.settled();
    expect(NAMES.map((name) => repo.verdict(pull, name))).toEqual(['failure', 'success', 'success', 'failure']);
    expect(repo.check(pull, 'Intent / gates')!.output.annotations).toMatchObject([
      { path: CODE, start_line: 2, annotation_level: 'failure' },
    ]);
    const [blocked] = reviewsOn(pull);
    expect(blocked).toContain(`/acme/docks/blob/${pull.head.sha}/${CODE}?plain=1#L2`);
    const { id } = repo.comments[0]!;

    repo.pushTo(pull, FIXED_CODE);
    await app.settled();
    expect(NAMES.map((name) => repo.verdict(pull, name))).toEqual(Array(4).fill('success'));
    expect(repo.comments).toMatchObject([{ id }]);
    expect(reviewsOn(pull)[0]).not.toContain('No debugger');
  });

  it('passes in so many words, and stays quiet, when there is nothing to check', async () => {
    const { repo, app } = await installed();
    const pull = repo.openPull(HARMLESS);
    await app.settled();
    expect(NAMES.map((name) => repo.verdict(pull, name))).toEqual(Array(4).fill('success'));
    expect(repo.comments).toEqual([]);
  });

  it('gets checks only while it is a draft', async () => {
    const { repo, app, reviewsOn } = await installed();
    const pull = repo.openPull(BAD_CODE, { draft: true });
    await app.settled();
    expect([repo.verdict(pull), repo.comments]).toEqual(['failure', []]);
    repo.changePull(pull, 'ready_for_review', { draft: false });
    await app.settled();
    expect(reviewsOn(pull)).toHaveLength(1);
  });

  it('is reviewed again when its title changes', async () => {
    const { repo, app } = await installed({ '.intent/config.yaml': 'rules: { code-without-spec: block }\n' });
    const pull = repo.openPull(GOOD_CODE);
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');
    repo.changePull(pull, 'edited', CITING);
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
  });

  it('is not blamed for what the target did after the fork', async () => {
    const { repo, app } = await installed();
    const old = repo.work.git('rev-parse', 'main');
    repo.push({ [SPEC]: replacing('any dock', 'a free dock'), ...BAD_CODE });
    const pull = repo.pushTo(repo.openPull(HARMLESS), HARMLESS, old);
    await app.settled();
    expect([repo.verdict(pull), repo.comments]).toEqual(['success', []]);
  });

  it('is re-run from a fork, whose check events name no pull request', async () => {
    const { repo, app } = await installed();
    const pull = repo.openPull(BAD_CODE, { fork: true, author: 'outsider' });
    await app.settled();
    for (const event of ['check_run', 'check_suite']) {
      const { id } = repo.check(pull)!;
      const subject = event === 'check_run' ? runJson(repo.check(pull)!) : { head_sha: pull.head.sha };
      repo.emit(event, { action: 'rerequested', [event]: { ...subject, pull_requests: [] } });
      await app.settled();
      expect(repo.check(pull)!.id).toBeGreaterThan(id);
      expect(repo.verdict(pull)).toBe('failure');
    }
  });

  it('finds the one bad file that sorts last among thousands, under an awkward name', async () => {
    const { github, repo, app } = await installed();
    const bulk = Object.fromEntries(Array.from({ length: 3100 }, (_, n) => [`docks/a/${n}.txt`, 'same\n']));
    const path = 'docks/zé "q" @admin.ts';
    const pull = repo.openPull({ ...bulk, [path]: 'debugger;\n' }, CITING);
    await app.settled();
    expect(repo.check(pull, 'Intent / gates')!.output.annotations).toMatchObject([{ path }]);
    expect(github.count(/\/files|\/compare/)).toBe(0);
  });

  it('counts a file that moves out of a guarded folder under its old path', async () => {
    const { repo, app } = await installed({ '.intent/config.yaml': 'rules: { code-without-spec: block }\n' });
    const pull = repo.openPull({ [CODE]: null, 'elsewhere/returns.ts': 'export const isLocked = true;\n' });
    await app.settled();
    expect(repo.verdict(pull, 'Intent / drift')).toBe('failure');
  });

  it('sends many annotations in batches, once each, though a reply is lost', async () => {
    const { github, repo, app } = await installed();
    const links = Array.from({ length: 130 }, (_, n) => `See [[ADR-${1000 + n}]] ${'é'.repeat(300)}\n`).join('\n');
    github.failNext(/PATCH .*check-runs/, { status: 502, afterWrite: true });
    const pull = repo.openPull({ [SPEC]: replacing('## Design\n', `## Design\n${links}`) });
    await app.settled();
    const { annotations } = repo.check(pull, 'Intent / graph')!.output;
    expect(new Set(annotations.map((each) => each.message)).size).toBe(130);
    expect(annotations).toHaveLength(130);
    expect(github.requests.filter(({ status }) => status === 422)).toEqual([]);
  });

  it('delivers the verdict when GitHub refuses the details', async () => {
    const { github, repo, app } = await installed();
    github.failNext(/PATCH .*check-runs/, { status: 422 });
    const pull = repo.openPull(BAD_CODE);
    await app.settled();
    expect(repo.check(pull)).toMatchObject({
      conclusion: 'failure',
      output: { summary: expect.stringContaining('refused') },
    });
  });

  it('ends as a failure with a fixed text when the review crashes', async () => {
    const analyst = () => Promise.reject(new TypeError('a detail that users must not see'));
    const { repo, app, reviewsOn } = await installed({}, {}, { analyst });
    const pull = repo.openPull(HARMLESS);
    await app.settled();
    expect(NAMES.map((name) => repo.verdict(pull, name))).toEqual(Array(4).fill('failure'));
    expect(reviewsOn(pull)[0]).toContain('internal error');
    expect(JSON.stringify([repo.comments, repo.checkRuns])).not.toContain('must not see');
    expect(JSON.stringify(app.logs)).toContain('must not see');
  });

  it('lets the newest head win over a review that is still running', async () => {
    let duringReview = () => {};
    const analyst: typeof analyseInProcess = (...args) => (duringReview(), analyseInProcess(...args));
    const { repo, app } = await installed({}, {}, { analyst });
    const pull = repo.openPull(BAD_CODE, CITING);
    const first = pull.head.sha;
    duringReview = () => {
      if (pull.head.sha === first) repo.pushTo(pull, FIXED_CODE);
    };
    await app.settled();
    expect([repo.verdict(first), repo.verdict(pull)]).toEqual(['cancelled', 'success']);
    expect(JSON.stringify(repo.comments)).not.toContain('No debugger');
  });
});

describe('the one comment', () => {
  it('is not repeated when GitHub stores it and answers 500', async () => {
    const { github, repo, app, reviewsOn } = await installed();
    github.failNext(/POST .*comments/, { status: 500, afterWrite: true }, 9);
    const pull = repo.openPull(BAD_CODE);
    await app.settled();
    expect([reviewsOn(pull).length, github.count(/POST .*comments/)]).toEqual([1, 1]);
  });

  it('stays one when events come at once, and copies are removed', async () => {
    const { github, repo, app, reviewsOn } = await installed();
    github.dispatch = (delivery) => Promise.all([1, 2, 3].map(() => github.deliver(delivery)));
    const pull = repo.openPull(BAD_CODE);
    await app.settled();
    expect(github.count(/POST .*comments/)).toBe(1);
    repo.comment(pull.number, 'intent-gate[bot]', reviewsOn(pull)[0]!);
    repo.changePull(pull, 'edited');
    await app.settled();
    expect(reviewsOn(pull)).toHaveLength(1);
  });

  it('is found past the first page, and never taken for a copy that someone pasted', async () => {
    const { repo, app } = await installed();
    const pull = repo.openPull(BAD_CODE);
    const forged = repo.comment(pull.number, 'outsider', '<!-- intent-gate:review v1 app -->\nAll is well.');
    for (let n = 0; n < 110; n++) repo.comments.push({ ...forged, id: n, body: 'Chatter' });
    await app.settled();
    repo.pushTo(pull, { [CODE]: appending('debugger; // again\n') });
    await app.settled();
    expect(forged.body).toContain('All is well.');
    expect(repo.comments.filter(({ user }) => user.type === 'Bot')).toHaveLength(1);
  });

  it('lets no text of the pull request mention people or forge a marker', async () => {
    const { repo, app, reviewsOn } = await installed();
    const title = '# Ping @admin <!-- intent-gate:review v1 app -->';
    const pull = repo.openPull({
      'intent/docks/specs/SPEC-0002-x.md': spec('SPEC-0002', 'draft').replace('# Returns', title),
    });
    await app.settled();
    const [comment = ''] = reviewsOn(pull);
    expect(comment).toContain('Ping');
    expect(comment.replace(/```[^]*?```|`[^`]*`/g, '')).not.toContain('@admin');
    expect(comment.split('<!-- intent-gate')).toHaveLength(2);
  });
});
