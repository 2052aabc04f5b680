import * as z from 'zod';
import type { Api } from './api.js';
import { nothingOn } from './errors.js';
import type { User } from './schemas.js';

/** Who writes. A marker is trusted only in text by this login. */
export interface Identity {
  login: string;
  door: 'app' | 'action' | 'cli';
  appId?: number;
}

export const ACTIONS_LOGIN = 'github-actions[bot]';

export const botLogin = (slug: string): string => (slug.endsWith('[bot]') ? slug : `${slug}[bot]`);
export const isBot = (user: User): boolean => user.type === 'Bot' || user.login.endsWith('[bot]');
export const sameLogin = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

const named = z.object({ login: z.string() });
const viewer = z.object({ data: z.object({ viewer: named }).nullish() });

/** The login behind any token. REST names a person, and only GraphQL names the App behind an installation token. */
export async function loginOfToken(api: Api): Promise<string> {
  const person = await api.get(named, '/user').catch(nothingOn(401, 403, 404));
  if (person) return person.login;
  const answer = await api.graphql(viewer, '{ viewer { login } }').catch(nothingOn(401, 403, 404));
  return answer?.data ? botLogin(answer.data.viewer.login) : ACTIONS_LOGIN;
}
