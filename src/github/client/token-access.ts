import { analyseInProcess } from '../../analysis/in-process.js';
import { Api, DEFAULT_API_URL } from './api.js';
import { ownerOfToken, type Identity } from './identity.js';
import { Pacer } from './pacer.js';
import type { Access } from './session.js';

/** With no queue to come back to, a run waits this long for a rate limit to end. */
const PATIENCE_MS = 5 * 60_000;

interface Options extends Pick<Access, 'cacheDir' | 'warn' | 'workTree'> {
  token: string;
  apiUrl?: string;
  door: Identity['door'];
}

/** Access through one given token, as the Action and the command line have it. */
export async function tokenAccess({ token: secret, apiUrl, door, ...rest }: Options): Promise<Access> {
  const token = async () => secret;
  const api = new Api({ baseUrl: apiUrl || DEFAULT_API_URL, token, patienceMs: PATIENCE_MS });
  return {
    ...rest,
    api,
    identity: { ...(await ownerOfToken(api)), door },
    pacer: new Pacer(),
    analyst: analyseInProcess,
    remote: async (repo) => ({ url: repo.clone_url, token }),
  };
}
