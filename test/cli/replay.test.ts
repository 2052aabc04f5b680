import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { readMergedChanges } from '../../src/git/merged-changes.js';
import { Repository } from '../../src/git/repository.js';
import { intent } from '../support/cli.js';
import { tempDir, TestRepo } from '../support/repo.js';
import { bikeShare, config, HOLDS_SPEC, moreRideCode, specText } from '../support/review.js';

test('a merge, a squash and a rebase are each one change', async () => {
  const repo = new TestRepo({ a: '0' });
  const at = (written: number, committed: number, title: string) => {
    vi.stubEnv('GIT_AUTHOR_DATE', `${1_700_000_000 + written} +0000`);
    vi.stubEnv('GIT_COMMITTER_DATE', `${1_700_000_000 + committed} +0000`);
    return repo.commit({ a: title }, title);
  };
  at(1, 1, 'Pushed');
  at(1, 1, 'Pushed at once after it');
  at(2, 50, 'Squashed (#1)');
  const beforeRebase = at(3, 50, 'Squashed in the same queue (#2)');
  at(10, 100, 'Rebased');
  const rebased = at(20, 101, 'Fix it up');
  repo.branch('holds');
  at(200, 200, 'On a branch');
  repo.switchTo('main').git('merge', '--no-ff', 'holds', '-m', 'Merge pull request #4 from shop/holds\n\nAdd holds');
  vi.unstubAllEnvs();

  const changes = await readMergedChanges(await Repository.open(repo.dir), 'main', 10);
  expect(changes.map(({ title }) => title)).toEqual([
    'Add holds (#4)',
    'Rebased',
    'Squashed in the same queue (#2)',
    'Squashed (#1)',
    'Pushed at once after it',
    'Pushed',
  ]);
  expect(changes[0]).toMatchObject({ base: rebased, branch: 'holds' });
  expect(changes[1]).toMatchObject({ base: beforeRebase, head: rebased });
});

test('it shows each change and the config that quiets it, and leaves the repository alone', async () => {
  const repo = new TestRepo(bikeShare);
  repo.commit(moreRideCode, 'End rides <script>alert(1)</script>');
  const head = repo.commit({ [HOLDS_SPEC]: specText({ links: ['Depends on: [[SPEC-0404]]'] }) }, 'Propose holds');
  const page = join(tempDir(), 'replay.html');
  const { exit, stdout } = await intent(['replay', '--out', page], { cwd: repo.dir });
  expect(exit).toBe(0);
  expect(stdout).toMatch(new RegExp(`^${head.slice(0, 7)}  blocked  Propose holds +dangling-link`));
  expect(stdout).toContain('1 passed with warnings and 1 would be blocked');
  expect(repo.git('status', '--porcelain', '--ignored')).toBe('');
  expect(readFileSync(page, 'utf8')).toContain('SPEC-0404');
  expect(readFileSync(page, 'utf8')).not.toContain('<script');

  repo.branch('quiet').commit(config(stdout.slice(stdout.indexOf('  rules:'))));
  const quiet = await intent(['replay', '--policy', 'quiet', '--last', '1', '--format', 'json'], { cwd: repo.dir });
  expect(JSON.parse(quiet.stdout).changes).toMatchObject([{ head, title: 'Propose holds', verdict: 'pass' }]);
});

test('a change that cannot be judged does not stop the others', async () => {
  const repo = new TestRepo({ 'a.ts': '1', ...config('rules: [') });
  repo.commit({ 'a.ts': '2' });
  expect((await intent(['replay'], { cwd: repo.dir })).exit).toBe(2);
  repo.commit(config('mode: enforce'));
  const { stdout } = await intent(['replay', '--format', 'json'], { cwd: repo.dir });
  expect(JSON.parse(stdout).changes).toMatchObject([
    { verdict: 'pass' },
    { verdict: 'error', error: expect.stringContaining('config.yaml') },
  ]);
});
