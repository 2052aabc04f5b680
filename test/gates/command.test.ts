import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import {
  bikeShare,
  gateFile,
  gateFindings,
  gateStatus,
  moreRideCode,
  pullRequestRepo,
  reviewOf,
  reviewRepo,
  TEST_GATE,
  type Scenario,
} from '../support/review.js';

const script = (code: string, more = {}) =>
  gateFile('COMP-rentals', { kind: 'command', command: [process.execPath, '-e', code], ...more });
const scenario = (code: string, more = {}): Scenario => ({
  base: { ...bikeShare, ...script(code, more) },
  head: moreRideCode,
  commands: 'run',
});
const TOUCH = "require('fs').writeFileSync('touched', '')";

afterEach(() => void vi.unstubAllEnvs());

describe('a command gate', () => {
  it('runs in its folder, and shows the end of its output', async () => {
    const code = 'for (let i = 1; i <= 100; i++) console.log(i); console.log(process.cwd()); process.exitCode = 4';
    const [finding] = gateFindings(await reviewOf(scenario(code, { workdir: 'app' })));
    expect(finding!.message).toContain('ended with 4');
    expect(finding!.excerpt).toMatch(/^72\n[^]*100\n.*\/app$/);
  });

  it('gets none of our tokens, under any name', async () => {
    for (const name of ['GITHUB_TOKEN', 'INPUT_GITHUB-TOKEN', 'COPY_OF_IT']) vi.stubEnv(name, 'made-up-credential');
    vi.stubEnv('HARMLESS', 'kept');
    const code =
      "const all = JSON.stringify(process.env); process.exit(all.includes('made-up') || !all.includes('kept') ? 1 : 0)";
    expect(gateStatus(await reviewOf(scenario(code)))).toBe('pass');
  });

  it('ends as an error when it hangs, with the processes that it started', async () => {
    const code =
      "console.log(require('child_process').spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], { stdio: 'inherit' }).pid)";
    const report = await reviewOf(scenario(code, { timeout: '2s' }));
    expect(gateStatus(report)).toBe('error');
    expect(gateFindings(report)[0]!.message).toContain('did not finish in 2 seconds');
  });

  it.each([
    ['a missing program', { command: ['no-such-program-anywhere'] }],
    ['a folder outside the repository', { workdir: '..' }],
    ['a command that is no list', { command: 'npm test' }],
  ])('is an error with %s', async (_, more) => {
    expect(gateStatus(await reviewOf(scenario('', more)))).toBe('error');
  });

  it('is an error unless the work tree holds the head or its merge commit', async () => {
    const repo = pullRequestRepo({ ...scenario(''), later: { other: '1' } });
    expect(gateStatus(await reviewRepo(repo.switchTo('main'), { commands: 'run' }))).toBe('error');
    repo.git('switch', '--quiet', '--detach');
    repo.git('merge', '--quiet', '--no-edit', 'change');
    expect(gateStatus(await reviewRepo(repo, { commands: 'run' }))).toBe('pass');
    expect(gateStatus(await reviewRepo(repo.write({ other: '2' }), { commands: 'run' }))).toBe('error');
  });

  it.each<[string, Scenario, string]>([
    ['without leave', { ...scenario(TOUCH), commands: 'skip' }, 'pending'],
    ['under the App', { ...scenario(TOUCH), commands: 'await-check' }, 'pending'],
    ['when the pull request brings it', { head: { ...moreRideCode, ...script(TOUCH) }, commands: 'run' }, 'skipped'],
    ['as the pull request rewrites it', { ...scenario(''), head: { ...moreRideCode, ...script(TOUCH) } }, 'pass'],
  ])('does not run %s', async (_, given, status) => {
    const repo = pullRequestRepo(given);
    expect(gateStatus(await reviewRepo(repo, given))).toBe(status);
    expect(existsSync(join(repo.dir, 'touched'))).toBe(false);
  });
});

it.each([
  ['success', 0, 'pass', 'pass'],
  ['failure', 0, 'fail', 'fail'],
  ['pending', 59, 'pending', 'pending'],
  ['pending', 60, 'error', 'fail'],
] as const)('a CI check in state %s after %i minutes is %s', async (state, waitedMinutes, status, verdict) => {
  const checks = [
    { name: TEST_GATE, state },
    { name: 'other', state: 'success' as const },
  ];
  const report = await reviewOf({ ...scenario(''), commands: 'await-check', ci: { checks, waitedMinutes } });
  expect([gateStatus(report), report.verdict]).toEqual([status, verdict]);
});
