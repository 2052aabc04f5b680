import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startRegistration } from '../../src/app/register.js';
import { readSettings } from '../../src/app/settings.js';
import { intent } from '../support/cli.js';
import { BAD_CODE, HARMLESS } from '../support/github/example.js';
import { spawnServe, until } from '../support/github/run-app.js';
import { hosted, installed } from '../support/github/scene.js';
import { tempDir } from '../support/repo.js';

describe('intent serve', () => {
  it('refuses to start without a webhook secret', async () => {
    const { github } = await hosted();
    const { exit, stderr } = await intent(['serve'], {
      cwd: tempDir(),
      env: { ...github.appEnv, WEBHOOK_SECRET: ' ' },
    });
    expect([exit, stderr]).toEqual([2, expect.stringContaining('WEBHOOK_SECRET')]);
  });

  it('takes the key in the forms that people paste, and names a bad setting', async () => {
    const { appEnv, privateKey } = (await hosted()).github;
    const forms = [
      privateKey,
      `"${privateKey.replaceAll('\n', '\\n')}"`,
      privateKey.replaceAll('\n', '\r\n'),
      btoa(privateKey),
    ];
    expect(new Set(forms.map((PRIVATE_KEY) => readSettings({ ...appEnv, PRIVATE_KEY }).privateKey)).size).toBe(1);
    for (const [name, value] of Object.entries({
      PRIVATE_KEY: 'x',
      PORT: 'http',
      REDIS_URL: 'x',
      INTENT_ROLE: 'worker',
    })) {
      expect(() => readSettings({ ...appEnv, [name]: value })).toThrow(name);
    }
  });

  it('refuses a bad signature and a malformed payload, and answers before it works', async () => {
    const { github, repo, app } = await installed();
    github.dispatch = async () => {};
    const pull = repo.openPull(HARMLESS);
    const delivery = github.deliveries.at(-1)!;
    expect(await github.deliver(delivery, 'development')).toBe(401);
    expect((await fetch(github.webhookUrl!, { method: 'POST', body: '{}' })).status).toBe(401);
    expect(await github.deliver({ ...delivery, payload: { ...delivery.payload, pull_request: 7 } })).toBe(400);
    expect(github.requests).toEqual([]);
    expect(await github.deliver(delivery)).toBe(200);
    expect(repo.verdict(pull)).not.toBe('success');
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
  });

  it('reviews in a child process, logs and counts it, and ends the review before it stops', async () => {
    const { github, repo } = await hosted();
    github.canFilter = true;
    const app = await spawnServe(github, { INTENT_SWEEP_MINUTES: '0' });
    onTestFinished(() => void app.child.kill('SIGKILL'));
    const get = async (path: string) => fetch(app.url + path);
    expect([(await get('/healthz')).status, (await get('/readyz')).status, (await get('/x')).status]).toEqual([
      200, 200, 404,
    ]);

    const pull = repo.openPull(BAD_CODE);
    const { id } = github.deliveries.at(-1)!;
    await until(() => app.logs.some(({ msg }) => msg === 'reviewed'));
    expect(app.logs).toContainEqual(expect.objectContaining({ msg: 'reviewed', delivery: id, verdict: 'fail' }));
    expect(await (await get('/metrics')).text()).toContain('intent_reviews_total{verdict="fail"} 1');

    repo.pushTo(pull, HARMLESS);
    await until(() => repo.check(pull));
    expect(await app.stop()).toBe(0);
    expect(repo.verdict(pull)).toBe('failure');
  });

  it('fails a review that passes its time limit, and stays healthy', async () => {
    const { github, repo, reviewsOn } = await hosted();
    github.canFilter = true;
    const app = await spawnServe(github, { INTENT_SWEEP_MINUTES: '0', INTENT_REVIEW_SECONDS: '1' });
    onTestFinished(() => void app.child.kill('SIGKILL'));
    // The second fetch is that of the blobs, which the review waits for.
    const stall = () => new Promise<undefined>((resolve) => setTimeout(() => resolve(undefined), 2500));
    github.fault = ({ path }) => (path.endsWith('info/refs') && github.count(/info\/refs/) === 2 ? stall() : undefined);
    const pull = repo.openPull(HARMLESS);
    await until(() => repo.verdict(pull) === 'failure');
    expect(reviewsOn(pull)[0]).toContain('limit of 1 second');
    expect((await fetch(`${app.url}/healthz`)).status).toBe(200);
    expect(await app.stop()).toBe(0);
  });

  it('registers the App from app.yml, and saves keys that it can start with', async () => {
    const { github } = await hosted();
    const envFile = join(tempDir(), '.env');
    const registration = {
      publicUrl: 'https://intent.example.com',
      org: 'acme',
      apiUrl: github.apiUrl,
      port: 0,
      envFile,
    };
    const { url, done } = await startRegistration(registration);
    const page = (await (await fetch(url)).text()).replaceAll('&#34;', '"');
    expect(page).toContain(`${github.url}/organizations/acme/settings/apps/new`);
    expect(page).toContain('"hook_attributes":{"url":"https://intent.example.com/api/github/webhooks"}');
    expect(page).toContain('"public":false');
    expect((await fetch(url.replace(/state=.*/, 'state=x&code=good-code'))).status).toBe(403);

    const answer = await fetch(`${url}&code=good-code`, { redirect: 'manual' });
    expect(answer.headers.get('location')).toBe(await done);
    const settings = readSettings(parseEnv(readFileSync(envFile, 'utf8')) as NodeJS.ProcessEnv);
    expect(settings).toMatchObject({ appId: github.appId, webhookSecret: github.webhookSecret, apiUrl: github.apiUrl });
    expect(statSync(envFile).mode & 0o077).toBe(0);
    await expect(startRegistration(registration)).rejects.toThrow('exists');
  });
});
