import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { diagnose } from '../../../src/app/doctor/doctor.js';
import { JOB_NAME_LINES, WORKFLOW_PATH } from '../../../src/render/workflow.js';
import { intent } from '../../support/cli.js';
import { ACTIONS_APP_ID } from '../../support/github/http.js';
import { WORKFLOW } from '../../support/github/run-action.js';
import { hosted } from '../../support/github/scene.js';
import { freePort } from '../../support/redis.js';
import { replacing, tempDir } from '../../support/repo.js';

afterEach(() => void vi.unstubAllEnvs());

const requiring = (source?: number) => ({
  strict_required_status_checks_policy: false,
  required_status_checks: [{ context: 'Intent', integration_id: source }],
});

/** Everything but what is well, a line each. */
async function complaints(env: NodeJS.ProcessEnv): Promise<string[]> {
  const found = (await diagnose('acme/docks', env)).filter(({ status }) => status !== 'ok');
  return found.map(({ status, check, message, fix }) => `${status} ${check}: ${message} ${fix}`);
}

async function withAction() {
  const { github, repo } = await hosted({ [WORKFLOW_PATH]: WORKFLOW, '.github/CODEOWNERS': '/.github/ @admin\n' });
  const copy = github.createRepo('acme/intent-gate', { 'action.yml': 'name: x', 'dist/action.js': '//' });
  copy.work.git('tag', 'v0');
  copy.actionAccess = 'organization';
  repo.addRule('main', 'required_status_checks', requiring(ACTIONS_APP_ID));
  repo.addRule('main', 'pull_request', { require_code_owner_review: true });
  const permissions = { metadata: 'read', contents: 'read', administration: 'read' };
  const env = {
    GITHUB_API_URL: github.apiUrl,
    GITHUB_TOKEN: github.issueToken({ login: 'admin', owner: 'acme', permissions }),
  };
  const edit = (from: string, to: string) => repo.push({ [WORKFLOW_PATH]: replacing(from, to) });
  return { github, repo, copy, env, edit };
}

async function withApp() {
  const { github, repo } = await hosted();
  github.webhookUrl = 'https://intent.example.com/api/github/webhooks';
  github.app.lastDelivery = 200;
  repo.addRule('main', 'required_status_checks', requiring(github.appId));
  return { github, repo, installation: github.installations.get('acme')!, env: github.appEnv };
}

type Case<Scene extends () => unknown> = [RegExp, (scene: Awaited<ReturnType<Scene>>) => unknown];

describe('with a token', () => {
  it('finds nothing wrong with a whole set-up, and only reads', async () => {
    const { github, env } = await withAction();
    const { stdout, exit } = await intent(['doctor', '--github', 'acme/docks'], { env });
    expect([exit, stdout]).toEqual([0, expect.stringMatching(/^(?:ok .*\n){11}\nNo problem was found\.\n$/)]);
    expect(github.count(/^(?!GET)(?!.*git-upload-pack)/)).toBe(0);
  });

  it.each<Case<typeof withAction>>([
    [/^problem permissions: .*`actions: write`/, ({ edit }) => edit('actions: write', 'actions: read')],
    [/^warning events: .*`issue_comment`/, ({ edit }) => edit('  issue_comment:\n', '')],
    [/^problem events: .*`edited`/, ({ edit }) => edit('edited, ', '')],
    [/^problem workflow: .*skip/, ({ edit }) => edit('    runs-on', '    if: github.actor != 1\n    runs-on')],
    [
      /^problem workflow: An approval/,
      ({ edit }) => edit(JOB_NAME_LINES[1]!, "name: ${{ github.event_name == 'push' && 'Other' || 'Intent' }}"),
    ],
    [/^problem workflow: No valid workflow/, ({ edit }) => edit('jobs:', 'jobs: [')],
    [/^problem action: .*`OWNER`/, ({ edit }) => edit('acme/', 'OWNER/')],
    [/^problem action: .*`v0`.*npm run release/, ({ copy }) => copy.work.git('tag', '--delete', 'v0')],
    [/^problem action: .*not shared/, ({ copy }) => (copy.actionAccess = 'none')],
    [/^problem action: A public/, ({ repo }) => (repo.isPrivate = false)],
    [/^problem required-check: .*does not require/, ({ repo }) => repo.rulesets.get('main')!.shift()],
    [/^problem guard: .*no code owner/, ({ repo }) => repo.push({ '.github/CODEOWNERS': '/docks/ @admin\n' })],
    [/^problem guard: .*not required/, ({ repo }) => repo.rulesets.get('main')!.pop()],
    [/^problem credentials/, ({ github }) => github.tokens.clear()],
  ])('says %s', async (expected, spoil) => {
    const scene = await withAction();
    spoil(scene);
    expect(await complaints(scene.env)).toEqual([expect.stringMatching(expected)]);
  });

  it('reads classic protection', async () => {
    const { repo, env } = await withAction();
    repo.rulesets.clear();
    repo.classicProtection.set('main', { ownersReview: true, checks: [{ context: 'Intent', app_id: null }] });
    expect(await complaints(env)).toEqual([expect.stringMatching(/^problem required-check: .*any source/)]);
  });
});

describe("with the App's credentials", () => {
  it('finds nothing wrong with a whole set-up, and makes only a token that reads', async () => {
    const { github, env } = await withApp();
    expect(await complaints(env)).toEqual([]);
    expect(github.count(/^(?!GET)(?!.*(?:git-upload-pack|access_tokens))/)).toBe(0);
    expect([...github.tokens.values()].map(({ permissions }) => permissions)).toEqual([
      { metadata: 'read', contents: 'read' },
    ]);
  });

  it.each<Case<typeof withApp>>([
    [/^problem permissions: The App lacks.*`checks: write`/, ({ github }) => (github.app.permissions.checks = 'read')],
    [
      /^problem permissions: .*not granted `issues: write`/,
      ({ installation }) => delete installation.permissions.issues,
    ],
    [/^warning permissions: .*`contents: write`/, ({ github }) => (github.app.permissions.contents = 'write')],
    [/^problem events: .*`status`/, ({ installation }) => installation.events.splice(-2, 1)],
    [/^warning events: .*`workflow_run`.* no test results/, ({ installation }) => installation.events.pop()],
    [/^problem webhook: .*WEBHOOK_SECRET/, ({ github }) => (github.app.lastDelivery = 401)],
    [/^problem installation: .*not installed/, ({ repo }) => (repo.isInstalled = false)],
    [/^problem clock: .* 90\d seconds ahead/, ({ github }) => (github.clockMs = -900_000)],
    [
      /^problem required-check: .*another source/,
      ({ repo }) => repo.addRule('main', 'required_status_checks', requiring(5)),
    ],
    [/^problem credentials/, ({ env }) => (env.APP_ID = '1')],
    [/^warning repository: Issues/, ({ repo }) => (repo.hasIssues = false)],
    [/^problem fetch/, ({ github }) => github.failNext(/\.git\//, { status: 403 })],
  ])('says %s', async (expected, spoil) => {
    const scene = await withApp();
    spoil(scene);
    expect(await complaints(scene.env)).toEqual([expect.stringMatching(expected)]);
  });
});

it('names an old git and a proxy that does not answer, without its password', async () => {
  const { env } = await withApp();
  const bin = tempDir();
  writeFileSync(join(bin, 'git'), '#!/bin/sh\necho git version 2.25.1\n', { mode: 0o755 });
  const proxy = `127.0.0.1:${await freePort()}`;
  vi.stubEnv('PATH', bin + delimiter + process.env.PATH);
  vi.stubEnv('HTTP_PROXY', `http://me:hidden@${proxy}`);
  const found = await complaints(env);
  expect(found).toEqual([
    expect.stringMatching(/^problem git: git 2.25.1 /),
    expect.stringContaining(`the proxy ${proxy}`),
  ]);
  expect(found.join()).not.toContain('hidden');
});
