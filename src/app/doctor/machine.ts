// What `intent doctor` learns about the machine that it runs on.
import { tmpdir } from 'node:os';
import * as z from 'zod';
import { Mirror, type Remote } from '../../git/fetch.js';
import { proxySettings } from '../../git/proxy.js';
import { git } from '../../git/run.js';
import { Api } from '../../github/client/api.js';
import { CannotJudge, messageOf } from '../../model/errors.js';
import { ok, problem, unknown, warning, type Diagnosis } from './diagnosis.js';

const LEAST_GIT = [2, 31] as const;
/** The App dates its sign-in this far back, and makes it last as long as GitHub allows from then. */
const MOST_CLOCK_SECONDS = 30;

export async function checkGit(): Promise<Diagnosis> {
  const fix = `Install git ${LEAST_GIT.join('.')} or later.`;
  const answer = await git(tmpdir(), ['version']).catch(() => '');
  const [version, major, minor] = /(\d+)\.(\d+)[.\d]*\d?/.exec(answer) ?? [];
  if (!version) return problem('git', 'git is not installed, or is not on the PATH.', fix);
  const isRecent = (Number(major) - LEAST_GIT[0] || Number(minor) - LEAST_GIT[1]) >= 0;
  if (isRecent) return ok('git', `git is version ${version.replace(/\.$/, '')}.`);
  return problem('git', `git ${version} is too old to take the settings that a fetch needs.`, fix);
}

function routeTo(apiUrl: string): string {
  const settings = proxySettings();
  const proxy = apiUrl.startsWith('https:') ? settings?.httpsProxy : settings?.httpProxy;
  if (!proxy) return 'with no proxy';
  // Only the host, for the address may hold a password.
  return `with the proxy ${new URL(proxy).host} set${settings?.noProxy ? ' for all that NO_PROXY does not name' : ''}`;
}

/** `aheadMs` is how far this machine's clock is ahead of GitHub's. */
export async function checkConnection(baseUrl: string): Promise<{ diagnosis: Diagnosis; aheadMs?: number }> {
  let reply: { status: number; aheadMs: number } | undefined;
  const api = new Api({
    baseUrl,
    token: async () => '',
    patienceMs: 0,
    onReply(_method, status, headers) {
      if (headers) reply = { status, aheadMs: Date.now() - Date.parse(String(headers.date)) };
    },
  });
  const failure = await api.get(z.unknown(), '/rate_limit').then(() => undefined, messageOf);
  const { host } = new URL(baseUrl);
  const route = routeTo(baseUrl);
  // A private Enterprise Server wants a token even here, and one without rate limits lacks the route.
  if (reply && (!failure || [401, 404].includes(reply.status))) {
    const aheadMs = Number.isNaN(reply.aheadMs) ? undefined : reply.aheadMs;
    return { diagnosis: ok('connection', `${host} answers, ${route}.`), aheadMs };
  }
  const fix =
    'Check GITHUB_API_URL. Behind a proxy, set HTTPS_PROXY and NO_PROXY, and NODE_EXTRA_CA_CERTS if it has its own certificate.';
  return { diagnosis: problem('connection', `${host} cannot be reached, ${route}. ${failure}`, fix) };
}

export function checkClock(aheadMs: number | undefined, isApp: boolean): Diagnosis {
  if (aheadMs === undefined) return unknown('clock', "GitHub's answer did not give its time.");
  const seconds = Math.round(Math.abs(aheadMs) / 1000);
  if (seconds <= MOST_CLOCK_SECONDS) return ok('clock', "This machine's clock agrees with GitHub's.");
  const off = `This machine's clock is ${seconds} seconds ${aheadMs > 0 ? 'ahead of' : 'behind'} GitHub's.`;
  const fix = 'Set the clock, and keep it set with NTP.';
  return isApp ? problem('clock', `${off} GitHub may refuse the App's sign-in.`, fix) : warning('clock', off, fix);
}

export async function checkFetch(remote: Remote): Promise<Diagnosis> {
  try {
    await new Mirror(tmpdir(), remote).ping();
    return ok('fetch', 'git can fetch the repository.');
  } catch (error) {
    const fix = 'It needs `contents: read`. Behind a proxy with its own certificate, git also needs GIT_SSL_CAINFO.';
    const why = error instanceof CannotJudge ? error.message : 'It gave no answer in time.';
    return problem('fetch', `git cannot fetch the repository. ${why}`, fix);
  }
}
