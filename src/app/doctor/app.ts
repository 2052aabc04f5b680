// The App's registration and installation, against app.yml.
import { sign } from 'node:crypto';
import * as z from 'zod';
import type { Api } from '../../github/client/api.js';
import { hasStatus, nothingOn } from '../../github/client/errors.js';
import { quoted } from '../../model/finding.js';
import { readManifest, WEBHOOK_PATH } from '../manifest.js';
import { covers, ok, orElse, problem, unknown, warning, type Diagnosis } from './diagnosis.js';

export interface AppKeys {
  appId: number;
  privateKey: string;
}

const grantSchema = z.object({
  id: z.number(),
  permissions: z.record(z.string(), z.string()),
  events: z.array(z.string()),
});
const appSchema = grantSchema.extend({ name: z.string(), html_url: z.string() });
const installationSchema = grantSchema.extend({ suspended_at: z.string().nullish(), target_type: z.string() });
type Grant = z.infer<typeof grantSchema>;

/** GitHub sends these to any App that can write checks, and need not list them. */
const AUTOMATIC_EVENTS = ['check_run', 'check_suite'];

/** Dated by GitHub's clock, so that a wrong one here hides nothing else. */
export function signAsApp({ appId, privateKey }: AppKeys, aheadMs = 0): string {
  const now = Math.floor((Date.now() - aheadMs) / 1000);
  const parts = [
    { alg: 'RS256', typ: 'JWT' },
    { iss: appId, iat: now - 30, exp: now + 300 },
  ];
  const text = parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  return `${text}.${sign('sha256', Buffer.from(text), privateKey).toString('base64url')}`;
}

const FOR_TEST_RESULTS = ['actions', 'workflow_run'];

/** The App works without what it needs only for test results. */
const lackOf = (name: string): typeof problem =>
  FOR_TEST_RESULTS.includes(name)
    ? (check, message, fix) => warning(check, `${message} So it reads no test results.`, fix)
    : problem;

function checkGrants(app: Grant, installation: z.infer<typeof installationSchema>): Diagnosis[] {
  const { default_permissions: needed, default_events: events } = readManifest();
  const settings = "the App's settings, under Permissions & events";
  const accept = "An owner of the account must accept the App's new request, in the installation's settings.";
  const lacking = Object.entries(needed).map(([name, level]) => {
    const words = quoted(`${name}: ${level}`);
    const lack = lackOf(name);
    if (!covers(app.permissions[name], level))
      return lack('permissions', `The App lacks the permission ${words}.`, `Add it in ${settings}.`);
    // A person's account has no members to grant.
    if (name === 'members' && installation.target_type === 'User') return undefined;
    const isGranted = covers(installation.permissions[name], level);
    return !isGranted && lack('permissions', `The installation has not granted ${words}.`, accept);
  });
  const spare = Object.entries(app.permissions)
    .filter(([name, level]) => !covers(needed[name], level))
    .map(([name, level]) =>
      warning(
        'permissions',
        `The App has ${quoted(`${name}: ${level}`)}, which it never uses.`,
        `Lower it in ${settings}.`,
      ),
    );
  const unheard = events
    .filter((event) => !AUTOMATIC_EVENTS.includes(event) && !installation.events.includes(event))
    .map((event) => {
      const fix = app.events.includes(event) ? accept : `Subscribe to it in ${settings}.`;
      return lackOf(event)('events', `The App is not sent the event ${quoted(event)}.`, fix);
    });
  return [
    ...orElse([...lacking, ...spare], ok('permissions', 'The App has the permissions that it needs, and no more.')),
    ...orElse(unheard, ok('events', 'The App is sent every event that it needs.')),
  ];
}

async function checkWebhook(api: Api): Promise<Diagnosis> {
  const hook = await api.find(z.object({ url: z.string().default('') }), '/app/hook/config');
  const inSettings = `In the App's settings, make the webhook active, with an address that ends in ${WEBHOOK_PATH}.`;
  if (!hook || !URL.canParse(hook.url)) return problem('webhook', 'The App has no webhook address.', inSettings);
  // The rest of an address may hold a secret.
  const { host, pathname } = new URL(hook.url);
  const latest = await api.find(z.array(z.object({ status_code: z.number() })), '/app/hook/deliveries', {
    per_page: 1,
  });
  const code = latest?.[0]?.status_code;
  if (code !== undefined && code >= 200 && code < 300) return ok('webhook', `The last webhook reached ${host}.`);
  if (!pathname.endsWith(WEBHOOK_PATH))
    return problem('webhook', `The webhook's address on ${host} has another path than the App's.`, inSettings);
  if (code === undefined)
    return unknown('webhook', `GitHub has sent ${host} no webhook lately.`, 'Open a pull request, and run this again.');
  const fix =
    code === 401
      ? "WEBHOOK_SECRET differs from the secret in the App's settings."
      : 'Check that `intent serve` runs, and that GitHub can reach it.';
  return problem('webhook', `The last webhook to ${host} ${code ? `was answered ${code}` : 'got no answer'}.`, fix);
}

/** `api` signs as the App. The token that it returns can only read, and is missing when the App cannot work there. */
export async function checkApp(api: Api, name: string): Promise<{ found: Diagnosis[]; token?: string }> {
  const app = await api.get(appSchema, '/app').catch(nothingOn(401, 404));
  if (!app) {
    const fix = "Check that APP_ID is the App's id, and that the key is one of those in its settings.";
    return { found: [problem('credentials', 'GitHub does not accept this APP_ID with this private key.', fix)] };
  }
  const found = [ok('credentials', `Signed in as the App ${quoted(app.name)}.`), await checkWebhook(api)];
  const installation = await api.find(installationSchema, `/repos/${name}/installation`);
  if (!installation || installation.suspended_at) {
    const missing = installation
      ? problem('installation', 'The installation is suspended.', 'Unsuspend it in its settings.')
      : problem(
          'installation',
          `The App is not installed on ${name}.`,
          `Install it at ${app.html_url}/installations/new.`,
        );
    return { found: [...found, missing] };
  }
  found.push(ok('installation', `The App is installed on ${name}.`), ...checkGrants(app, installation));
  const readable = ['metadata', 'contents'].filter((each) => installation.permissions[each]);
  const scope = {
    repositories: [name.split('/')[1]],
    permissions: Object.fromEntries(readable.map((each) => [each, 'read'])),
  };
  const path = `/app/installations/${installation.id}/access_tokens`;
  try {
    return { found, token: (await api.write(z.object({ token: z.string() }), 'POST', path, scope)).token };
  } catch (error) {
    if (!hasStatus(error, 403, 404, 422)) throw error;
    return { found: [...found, problem('installation', `The App gets no token for ${name}. ${error.message}`)] };
  }
}
