// GitHub's manifest flow: a page sends app.yml to GitHub, which sends the browser back with a code for the new App's keys.
import { randomBytes } from 'node:crypto';
import { accessSync, constants, existsSync, writeFileSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { dirname } from 'node:path';
import * as z from 'zod';
import { Api, DEFAULT_API_URL } from '../github/client/api.js';
import { CannotJudge, messageOf } from '../model/errors.js';
import { listen } from './http.js';
import { readManifest, WEBHOOK_PATH } from './manifest.js';

export interface Registration {
  /** Where GitHub can reach the App. */
  publicUrl: string;
  org?: string;
  apiUrl: string;
  port: number;
  envFile: string;
}

const createdSchema = z.object({ id: z.number(), pem: z.string(), webhook_secret: z.string(), html_url: z.url() });

function manifest(publicUrl: string, redirectUrl: string): object {
  const hook = { url: publicUrl.replace(/\/$/, '').replace(WEBHOOK_PATH, '') + WEBHOOK_PATH };
  return { ...readManifest(), url: publicUrl, hook_attributes: hook, redirect_url: redirectUrl };
}

const attribute = (text: string): string => text.replace(/[&"<>]/g, (char) => `&#${char.charCodeAt(0)};`);

function formPage({ publicUrl, org, apiUrl }: Registration, redirectUrl: string, state: string): string {
  const web = apiUrl.replace(/\/api\/v3$/, '').replace('://api.', '://');
  const action = `${web}${org ? `/organizations/${encodeURIComponent(org)}` : ''}/settings/apps/new?state=${state}`;
  return `<!doctype html><html lang="en"><meta charset="utf-8"><title>Register Intent Gate</title>
<h1>Register Intent Gate</h1>
<p>GitHub shows the App's name and permissions before it creates anything.</p>
<form method="post" action="${attribute(action)}">
<input type="hidden" name="manifest" value="${attribute(JSON.stringify(manifest(publicUrl, redirectUrl)))}">
<button>Continue to GitHub</button></form>`;
}

async function saveKeys({ apiUrl, envFile }: Registration, code: string): Promise<string> {
  const api = new Api({ baseUrl: apiUrl, token: async () => '', patienceMs: 0 });
  const app = await api.write(createdSchema, 'POST', `/app-manifests/${encodeURIComponent(code)}/conversions`);
  const lines = [
    `APP_ID=${app.id}`,
    `WEBHOOK_SECRET=${app.webhook_secret}`,
    `PRIVATE_KEY=${Buffer.from(app.pem).toString('base64')}`,
    ...(apiUrl === DEFAULT_API_URL ? [] : [`GITHUB_API_URL=${apiUrl}`]),
  ];
  writeFileSync(envFile, `${lines.join('\n')}\n`, { mode: 0o600, flag: 'wx' });
  return `${app.html_url}/installations/new`;
}

/** Serves the page on loopback. `done` gives the address at which to install the new App. */
export async function startRegistration(registration: Registration): Promise<{ url: string; done: Promise<string> }> {
  const { publicUrl, envFile } = registration;
  if (!/^https?:\/\//.test(publicUrl) || !URL.canParse(publicUrl)) {
    throw new CannotJudge(
      '--register needs the address at which GitHub can reach the App, such as https://intent.example.com.',
    );
  }
  if (existsSync(envFile))
    throw new CannotJudge(`${envFile} exists, and the new App's keys would go there. Move it first.`);
  // GitHub gives the keys once, so find out now whether they can be saved.
  accessSync(dirname(envFile), constants.W_OK);

  const state = randomBytes(16).toString('hex');
  let finish: (installUrl: Promise<string>) => void;
  const done = new Promise<string>((resolve) => (finish = resolve));
  const listener: RequestListener = (request, response) => {
    const query = new URLSearchParams(request.url?.split('?')[1]);
    const code = query.get('code');
    if (query.get('state') !== state) return void response.writeHead(403).end('Open the address that was printed.');
    if (!code)
      return void response.writeHead(200, { 'content-type': 'text/html' }).end(formPage(registration, home, state));
    const saved = saveKeys(registration, code);
    response.setHeader('connection', 'close').once('close', () => finish(saved));
    saved.then(
      (location) => response.writeHead(302, { location }).end(),
      (error: unknown) => response.writeHead(502, { 'content-type': 'text/plain' }).end(messageOf(error)),
    );
  };
  const { server, port } = await listen(listener, registration.port, '127.0.0.1');
  const home = `http://127.0.0.1:${port}/`;
  return { url: `${home}?state=${state}`, done: done.finally(() => server.close().closeAllConnections()) };
}
