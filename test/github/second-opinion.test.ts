// `emulate` is another team's reading of GitHub's API. It guards against a mistake that we and our stand-in share.
import { Octokit } from '@octokit/rest';
import { createEmulator } from 'emulate';
import { expect, it, onTestFinished } from 'vitest';
import { appOn, hosted } from '../support/github/scene.js';
import { MANIFEST } from '../support/github/stand-in.js';
import { freePort } from '../support/redis.js';

it('gets one comment and its checks onto another emulator of GitHub', async () => {
  const { github, repo } = await hosted();
  const app = { app_id: github.appId, slug: github.slug, name: 'Intent Gate', private_key: github.privateKey };
  const installations = [{ installation_id: 100, account: 'acme', repository_selection: 'all' }];
  const port = await freePort();
  const emulator = await createEmulator({
    service: 'github',
    port,
    baseUrl: `http://127.0.0.1:${port}`,
    seed: {
      tokens: { person: { login: 'acme', scopes: ['repo'] } },
      github: {
        users: [{ login: 'acme' }],
        repos: [{ owner: 'acme', name: 'docks', auto_init: true }],
        apps: [{ ...app, permissions: MANIFEST.default_permissions, installations }],
      },
    },
  });
  onTestFinished(() => emulator.close());
  const { rest } = new Octokit({ baseUrl: emulator.url, auth: 'person' });
  const at = { owner: 'acme', repo: 'docks' };
  const main = await rest.git.getRef({ ...at, ref: 'heads/main' });
  await rest.git.createRef({ ...at, ref: 'refs/heads/topic', sha: main.data.object.sha });
  const { data: pull } = await rest.pulls.create({ ...at, title: 'A change', head: 'topic', base: 'main' });
  const repository = { ...(await rest.repos.get(at)).data, clone_url: repo.work.dir };

  // It serves no git. So the App fetches a folder, where the emulator's commit is missing and the review cannot run.
  const running = await appOn(github, { apiUrl: emulator.url });
  const payload = { action: 'opened', pull_request: pull, repository, installation: { id: 100 } };
  for (const id of ['first', 'again']) {
    expect(await github.deliver({ event: 'pull_request', payload, id })).toBe(200);
    await running.settled();
  }

  const comments = await rest.issues.listComments({ ...at, issue_number: pull.number });
  expect(comments.data).toMatchObject([
    { user: { login: 'intent-gate[bot]' }, body: expect.stringContaining('no longer has the commit') },
  ]);
  const runs = await rest.checks.listForRef({ ...at, ref: pull.head.sha, filter: 'all' });
  expect(runs.data.check_runs.map(({ conclusion }) => conclusion)).toEqual(Array(8).fill('failure'));
});
