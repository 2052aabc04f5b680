import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BAD_CODE, CITING, EXAMPLE, GOOD_CODE, HARMLESS, SPEC, spec } from '../support/github/example.js';
import { appOn, hosted, installed } from '../support/github/scene.js';

describe('across repositories', () => {
  it("takes defaults from the organisation's .github repository", async () => {
    const { github, repo, app } = await installed();
    github.createRepo('acme/.github', { '.intent/config.yaml': 'rules: { code-without-spec: block }\n' });
    const pull = repo.openPull(GOOD_CODE);
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');
  });

  const HUB = { ...EXAMPLE, [SPEC]: spec('SPEC-0001', 'approved').replace('# Returns', '# Secret plans') };
  const usingHub = (name: string) => ({
    '.intent/config.yaml': `hub: ${name}\nrules: { code-without-spec: block }\n`,
    [SPEC]: null,
  });

  it('lets the specs of a hub govern, and never quotes a private one', async () => {
    const { github, repo, app } = await installed();
    github.canFilter = true;
    github.createRepo('acme/specs', HUB);
    repo.push(usingHub('acme/specs'));
    const [bare, citing] = [repo.openPull(GOOD_CODE), repo.openPull(GOOD_CODE, CITING)];
    await app.settled();
    expect([repo.verdict(bare), repo.verdict(citing)]).toEqual(['failure', 'success']);
    expect(JSON.stringify([repo.comments, repo.checkRuns])).not.toContain('Secret plans');
  });

  it('reads no hub outside the installation, even a public one', async () => {
    const { github, repo, app, reviewsOn } = await installed();
    github.createRepo('other/specs', HUB).isPrivate = false;
    repo.push(usingHub('other/specs'));
    const pull = repo.openPull(GOOD_CODE, CITING);
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');
    expect(reviewsOn(pull)[0]).toContain('cannot be read');
    expect(github.count(/other\/specs\.git/)).toBe(0);
  });

  it('keeps each installation in its own folder with no token in it, and removes it on uninstalling', async () => {
    const { github, repo, app } = await installed();
    const other = github.createRepo('other/docks', EXAMPLE);
    for (const each of [repo, other]) each.openPull(GOOD_CODE);
    await app.settled();
    const folderOf = ({ owner, id }: typeof repo) =>
      join(app.cacheDir, 'app-4242', String(github.installations.get(owner)!.id), String(id));
    const [ours, theirs] = [folderOf(repo), folderOf(other)];
    expect(readFileSync(join(ours, 'git/config'), 'utf8')).not.toMatch(/ghs_|Authorization|remote/);
    expect(JSON.stringify(app.logs)).not.toMatch(/ghs_|PRIVATE KEY/);

    repo.emit('installation', { action: 'deleted' });
    await app.settled();
    expect([existsSync(ours), existsSync(theirs)]).toEqual([false, true]);
    // This time the webhook is lost, or goes to another machine.
    github.installations.delete('other');
    await app.sweep();
    expect(existsSync(theirs)).toBe(false);
  });

  it('follows a renamed repository, and drops the work of a deleted one', async () => {
    const { github, repo, app } = await installed();
    const pull = repo.openPull(BAD_CODE);
    Object.assign(repo, { oldName: repo.fullName, fullName: 'acme/stations' });
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');

    repo.pushTo(pull, HARMLESS);
    github.repos.length = 0;
    repo.emit('repository', { action: 'deleted' });
    await app.settled();
    expect(repo.check(pull)).toBeUndefined();
    expect(readdirSync(join(app.cacheDir, 'app-4242'), { recursive: true })).toHaveLength(1);
  });

  it('works on Enterprise Server', async () => {
    const { github, repo, reviewsOn } = await hosted();
    github.apiPrefix = '/api/v3';
    const app = await appOn(github);
    const pull = repo.openPull(BAD_CODE);
    await app.settled();
    expect([repo.verdict(pull), reviewsOn(pull).length]).toEqual(['failure', 1]);
  });
});

describe('under faults', () => {
  it('renews tokens that have expired, for the API and for git', async () => {
    const { github, repo, app } = await installed();
    const pull = repo.openPull(HARMLESS);
    await app.settled();
    github.tokens.clear();
    repo.pushTo(pull, HARMLESS);
    await app.settled();
    expect(repo.checkRuns.map(({ conclusion }) => conclusion)).toEqual(Array(8).fill('success'));
  });

  it('sends nothing for an installation while its rate limit lasts, and serves the others', async () => {
    const { github, repo, app } = await installed();
    const other = github.createRepo('other/docks', EXAMPLE);
    const reset = Math.ceil(Date.now() / 1000) + 4;
    const headers = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(reset) };
    github.failNext(/GET \/repos\/acme/, { status: 403, message: 'API rate limit exceeded', headers });
    const [limited, free] = [repo.openPull(HARMLESS), other.openPull(HARMLESS)];
    await app.settled();
    expect([repo.verdict(limited), other.verdict(free)]).toEqual(['success', 'success']);
    expect(github.requests.filter(({ path, at }) => path.includes('/acme/') && at < reset * 1000)).toHaveLength(1);
  });

  it('fails the check while git cannot be reached, and passes it by itself afterwards', async () => {
    const { github, repo, app } = await installed();
    github.failNext(/\.git\//, { status: 503 }, 4);
    const pull = repo.openPull(HARMLESS);
    await app.settled();
    const verdicts = repo.checkRuns.filter(({ name }) => name === 'Intent').map(({ conclusion }) => conclusion);
    expect([verdicts, repo.verdict(pull)]).toEqual([['failure', 'success'], 'success']);
  });

  it('reviews the new head though the API still names the old one', async () => {
    const { github, repo, app } = await installed();
    const pull = repo.openPull(HARMLESS);
    await app.settled();
    const old = pull.head;
    const fresh = repo.pushTo(pull, BAD_CODE).head;
    pull.head = old;
    github.fault = ({ method }) => {
      if (method === 'PATCH') pull.head = fresh;
      return undefined;
    };
    await app.settled();
    expect(repo.verdict(fresh.sha)).toBe('failure');
  });

  it('finds missing and stuck checks in a sweep, and leaves finished ones alone', async () => {
    const { github, repo, app } = await installed();
    const finished = repo.openPull(HARMLESS);
    await app.settled();
    const { id } = repo.check(finished)!;
    github.dispatch = async () => {};
    const [missed, stuck] = [repo.openPull(BAD_CODE), repo.openPull(HARMLESS)];
    const run = { name: 'Intent', head_sha: stuck.head.sha, status: 'in_progress', external_id: 'v=1&pr=3' };
    repo.checkRuns.push({ ...repo.newRun(github.appId, github.slug), ...run });
    const entry = repo.enqueue(finished);
    await app.sweep();
    await app.settled();
    expect([missed, stuck, entry].map((each) => repo.verdict(each))).toEqual(['failure', 'success', 'success']);
    expect(repo.check(finished)!.id).toBe(id);
  });
});
