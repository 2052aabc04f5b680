import type { HostedRepo } from './hosted-repo.js';
import type { StandIn } from './stand-in.js';

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}

export function refuse(status: number, message = 'Not Found'): never {
  throw new Refusal(status, message);
}

export type Permissions = Record<string, string>;

/** Who a token stands for. */
export interface Actor {
  login: string;
  permissions: Permissions;
  /** The account whose repositories it reaches, and which of them where it is narrowed. */
  owner: string;
  repoIds?: number[];
  appId?: number;
  expires: number;
}

export interface Call {
  github: StandIn;
  repo: HostedRepo;
  actor: Actor;
  params: string[];
  query: URLSearchParams;
  body: any;
}

/** A reply that is a list, which is served a page at a time. */
export class Listing {
  constructor(
    readonly items: unknown[],
    readonly key?: string,
  ) {}
}

/** `needs` names the permission. A `GET` needs to read it, and anything else to write it. */
export type Route = [methodAndPath: string, needs: string | ((call: Call) => string), handle: (call: Call) => unknown];

export function findRoute(routes: Route[], method: string, path: string): [Route, string[]] | undefined {
  for (const route of routes) {
    const match = new RegExp(`^${route[0].replaceAll(/:\w+/g, '([^/]+)').replace('*', '(.+)')}$`).exec(
      `${method} ${path}`,
    );
    if (match) return [route, match.slice(1).map(decodeURIComponent)];
  }
  return undefined;
}

export const user = (login: string) => ({ login, type: login.endsWith('[bot]') ? 'Bot' : 'User' });

/** GitHub's times have whole seconds. */
export const timestamp = (ms = Date.now()): string => new Date(ms).toISOString().replace(/\.\d+/, '');

export const ACTIONS_APP_ID = 15_368;
