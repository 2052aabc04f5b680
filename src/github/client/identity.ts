import * as z from 'zod';
import type { Api } from './api.js';
import { nothingOn } from './errors.js';
import type { User } from './schemas.js';

/** Who writes. A marker is trusted only in text by this login. */
export interface Identity {
  login: string;
  door: 'app' | 'action' | 'cli';
  appId?: number;
  /** The server would not say who we are. Then any bot's marker counts, or each review would add a comment. */
  isGuess?: boolean;
}

export const ACTIONS_LOGIN = 'github-actions[bot]';

export const botLogin = (slug: string): string => (slug.endsWith('[bot]') ? slug : `${slug}[bot]`);
export const isBot = (user: User): boolean => user.type === 'Bot' || user.login.endsWith('[bot]');
export const sameLogin = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

export const isUs = ({ login, isGuess }: Identity, user: User): boolean =>
  sameLogin(user.login, login) || (isGuess === true && isBot(user));

const named = z.object({ login: z.string() });
const viewer = z.object({ data: z.object({ viewer: named }).nullish() });

/** The login behind any token. REST names a person, and only GraphQL names the App behind an installation token. */
export async function ownerOfToken(api: Api): Promise<Pick<Identity, 'login' | 'isGuess'>> {
  const person = await api.get(named, '/user').catch(nothingOn(401, 403, 404));
  if (person) return person;
  const answer = await api.graphql(viewer, '{ viewer { login } }').catch(nothingOn(401, 403, 404));
  return answer?.data ? { login: botLogin(answer.data.viewer.login) } : { login: ACTIONS_LOGIN, isGuess: true };
}

/** `api` must sign as the App itself. */
export async function identityOfApp(api: Api, appId: number): Promise<Identity> {
  const slug = (await api.find(z.object({ slug: z.string().optional() }), '/app'))?.slug;
  return { door: 'app', appId, login: botLogin(slug ?? 'intent-gate'), isGuess: slug === undefined };
}
