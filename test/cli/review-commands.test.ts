import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { intent } from '../support/cli.js';
import { appending, tempDir, TestRepo } from '../support/repo.js';
import { bikeShare, HOLDS_SPEC, pullRequestRepo, RIDES_CODE, specText } from '../support/review.js';

const brokenLink = { [HOLDS_SPEC]: specText({ links: ['Decided by: [[ADR-0042]]'] }) };

describe('intent check', () => {
  it('judges the work tree against the default branch, from any folder in it', async () => {
    const repo = new TestRepo(bikeShare).write({ [RIDES_CODE]: appending("import '../payments/deposit.js';\n") });
    const { exit, stdout, stderr } = await intent(['check'], { cwd: join(repo.dir, 'app') });
    expect([exit, stderr]).toEqual([1, '']);
    expect(stdout).toContain(`block ${RIDES_CODE}:10 GATE-0002`);
    expect(stdout).not.toContain('\x1b');
  });

  it('prints each format, and the findings before it exits with 1', async () => {
    const { dir } = pullRequestRepo({ head: brokenLink });
    const run = (format: string) => intent(['check', 'main...change', '--repo', dir, '--format', format]);
    const [json, markdown, sarif] = await Promise.all([run('json'), run('markdown'), run('sarif')]);
    expect([json.exit, markdown.exit, sarif.exit]).toEqual([1, 1, 1]);
    expect(JSON.parse(json.stdout)).toMatchObject({ version: '1.0', verdict: 'fail' });
    expect(markdown.stdout).toMatch(/^### ❌/);
    expect(JSON.parse(sarif.stdout).runs[0].results).toHaveLength(1);
  });

  it('takes its rules from --policy', async () => {
    const repo = new TestRepo(bikeShare).branch('lax');
    repo.commit({ '.intent/config.yaml': 'mode: report\n' });
    repo.branch('change').commit(brokenLink);
    expect((await intent(['check', 'lax..change', '--repo', repo.dir])).exit).toBe(0);
    expect((await intent(['check', 'lax..change', '--policy', 'main', '--repo', repo.dir])).exit).toBe(1);
  });

  it.each([
    [['check', 'main..nowhere'], 'There is no commit `nowhere`'],
    [['check', '--format', 'xml'], 'Allowed choices'],
    [['chek'], 'Did you mean check?'],
  ])('exits with 2 for %j', async (args, words) => {
    expect(await intent(args, { cwd: new TestRepo({ a: '1' }).dir })).toMatchObject({
      exit: 2,
      stdout: '',
      stderr: expect.stringContaining(words),
    });
  });
});

it('diff shows the change and judges nothing', async () => {
  const { exit, stdout } = await intent(['diff', 'main..change', '--repo', pullRequestRepo({ head: brokenLink }).dir]);
  expect([exit, stdout.split('\n')[0]]).toEqual([0, 'New spec SPEC-0004 Reservations (proposed; 1 requirement)']);
});

it('lint counts old findings too, and passes an empty folder', async () => {
  expect(await intent(['lint', '--repo', new TestRepo({ ...bikeShare, ...brokenLink }).dir])).toMatchObject({
    exit: 1,
    stdout: expect.stringContaining('dangling-link'),
  });
  expect((await intent(['lint', '--repo', tempDir()])).exit).toBe(0);
});

it('index writes files that git ignores, and with JSON writes nothing', async () => {
  const repo = new TestRepo(bikeShare);
  const printed = JSON.parse((await intent(['index', '--repo', repo.dir, '--format', 'json'])).stdout);
  expect(existsSync(join(repo.dir, '.intent'))).toBe(false);
  expect((await intent(['index', '--repo', repo.dir])).stdout).toContain('4 components, 3 specs');
  expect(JSON.parse(readFileSync(join(repo.dir, '.intent/index/graph.json'), 'utf8')).nodes).toEqual(printed.nodes);
  expect(repo.git('status', '--porcelain')).toBe('');
});
