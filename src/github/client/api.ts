import { setTimeout as sleep } from 'node:timers/promises';
import { Octokit } from '@octokit/rest';
import * as z from 'zod';
import { fetchByProxy } from '../../git/proxy.js';
import { messageOf } from '../../model/errors.js';
import { VERSION } from '../../model/version.js';
import { GitHubError, hasStatus, isUnclear, nothingOn, RateLimited } from './errors.js';

type Query = Record<string, string | number>;
type Reply = { data: unknown; headers: Record<string, string | number | undefined> };

export interface ApiOptions {
  baseUrl: string;
  /** `fresh` asks for a new token, because the last one was refused. */
  token: (fresh: boolean) => Promise<string>;
  /** A rate limit that ends within this time is waited out. A longer one throws `RateLimited`. */
  patienceMs: number;
  /** The first pause after a server error. Each further one is twice as long. */
  retryMs?: number;
  onReply?: (method: string, status: number, headers?: Reply['headers']) => void;
}

export const DEFAULT_API_URL = 'https://api.github.com';
const API_VERSION = '2022-11-28';
const ATTEMPTS = 4;
const TIMEOUT_MS = 30_000;
const PAGE_SIZE = 100;

const quiet = () => {};
const octokit = new Octokit({
  userAgent: `intent-gate/${VERSION}`,
  log: { debug: quiet, info: quiet, warn: quiet, error: quiet },
});

/** How long GitHub wants us to wait, when the refusal is a rate limit. */
function rateLimitWait(status: number, message: string, headers: Reply['headers']): number | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const retryAfter = Number(headers['retry-after']);
  if (retryAfter >= 0) return retryAfter * 1000;
  const reset = Number(headers['x-ratelimit-reset']);
  if (headers['x-ratelimit-remaining'] === '0' && reset > 0) return Math.max(1000, reset * 1000 - Date.now());
  return status === 429 || /rate limit/i.test(message) ? 60_000 : undefined;
}

function parsed<T>(schema: z.ZodType<T>, data: unknown, path: string): T {
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  throw new GitHubError(502, `GitHub's answer for ${path} cannot be read: ${z.prettifyError(result.error)}`);
}

/** GitHub's REST API under one identity. It repeats what is safe to repeat, and keeps to rate limits. */
export class Api {
  constructor(
    private readonly options: ApiOptions,
    private readonly prefix = '',
    private readonly limit = { until: 0 },
  ) {}

  /** The same client, for paths below `prefix`. */
  under(prefix: string): Api {
    return new Api(this.options, prefix, this.limit);
  }

  async get<T>(schema: z.ZodType<T>, path: string, query?: Query): Promise<T> {
    return parsed(schema, (await this.repeating(() => this.send('GET', path, query))).data, path);
  }

  find<T>(schema: z.ZodType<T>, path: string, query?: Query): Promise<T | undefined> {
    return this.get(schema, path, query).catch(nothingOn(404, 410));
  }

  /** Every page of a list. `key` names the field that holds it, where the reply is an object. */
  async list<T>(schema: z.ZodType<T>, path: string, query: Query = {}, key?: string): Promise<T[]> {
    const items: T[] = [];
    let page: Query | undefined = { ...query, per_page: PAGE_SIZE };
    while (page) {
      const { data, headers }: Reply = await this.repeating(() => this.send('GET', path, page));
      items.push(...parsed(z.array(schema), key ? (data as Record<string, unknown> | null)?.[key] : data, path));
      // Only the query is taken from the link, so the token goes nowhere else.
      const next = /<[^<>?]*\?([^<>]*)>; *rel="next"/.exec(String(headers.link))?.[1];
      page = next === undefined ? undefined : { ...page, ...Object.fromEntries(new URLSearchParams(next)) };
    }
    return items;
  }

  /** Where a download leads. It is not followed, so that the token goes nowhere else. */
  async redirectOf(path: string): Promise<string> {
    const { headers } = await this.repeating(() => this.send('GET', path, { request: { redirect: 'manual' } }));
    const address = String(headers.location ?? '');
    if (address.startsWith('https://') || address.startsWith(`${new URL(this.options.baseUrl).protocol}//`))
      return address;
    throw new GitHubError(502, `GitHub's answer for ${path} leads to no download.`);
  }

  /** A write that does no harm when it happens twice. */
  async write<T>(schema: z.ZodType<T>, method: string, path: string, body?: object): Promise<T> {
    return parsed(schema, (await this.repeating(() => this.send(method, path, { data: body }))).data, path);
  }

  async remove(path: string): Promise<void> {
    await this.write(z.unknown(), 'DELETE', path).catch(nothingOn(404, 410));
  }

  /** A write that must happen once. A failure can hide a success, so it is repeated only when `look` finds nothing. */
  async writeOnce<T>(
    schema: z.ZodType<T>,
    [method, path, body]: [method: string, path: string, body: object],
    look: () => Promise<T | undefined>,
  ): Promise<T> {
    return this.repeating(async (attempt) => {
      const found = attempt > 1 ? await look() : undefined;
      return found ?? parsed(schema, (await this.send(method, path, { data: body })).data, path);
    });
  }

  async graphql<T>(schema: z.ZodType<T>, query: string, variables?: object): Promise<T> {
    // Enterprise Server has REST at /api/v3 and GraphQL at /api/graphql.
    const baseUrl = this.options.baseUrl.replace(/\/v3\/?$/, '');
    return new Api({ ...this.options, baseUrl }).write(schema, 'POST', '/graphql', { query, variables });
  }

  private async repeating<T>(action: (attempt: number) => Promise<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await action(attempt);
      } catch (error) {
        if (!isUnclear(error) || attempt === ATTEMPTS) throw error;
        await sleep((this.options.retryMs ?? 250) * 2 ** (attempt - 1));
      }
    }
  }

  /** Repeats only after a refusal that surely changed nothing: an expired token or a rate limit. */
  private async send(method: string, path: string, parameters?: object): Promise<Reply> {
    let fresh = false;
    for (let attempt = 1; ; attempt++) {
      const wait = this.limit.until - Date.now();
      if (wait > this.options.patienceMs) throw new RateLimited(wait);
      if (wait > 0) await sleep(wait);
      const token = await this.options.token(fresh);
      try {
        return await this.request(method, path, token, parameters);
      } catch (error) {
        fresh = hasStatus(error, 401) && attempt === 1;
        if (!fresh && !(error instanceof RateLimited && attempt < ATTEMPTS)) throw error;
      }
    }
  }

  private async request(method: string, path: string, token: string, parameters?: object): Promise<Reply> {
    try {
      const reply = await octokit.request(`${method} ${this.prefix}${path}`, {
        ...parameters,
        baseUrl: this.options.baseUrl.replace(/\/$/, ''),
        headers: { authorization: token ? `Bearer ${token}` : undefined, 'x-github-api-version': API_VERSION },
        request: {
          ...(parameters as { request?: object } | undefined)?.request,
          fetch: fetchByProxy,
          signal: AbortSignal.timeout(TIMEOUT_MS),
        },
      });
      this.options.onReply?.(method, reply.status, reply.headers);
      return reply;
    } catch (error) {
      const { status = 500, response } = error as { status?: number; response?: Reply };
      this.options.onReply?.(method, status, response?.headers);
      const message = messageOf(error).replace(/\s+/g, ' ').slice(0, 300);
      const wait = rateLimitWait(status, message, response?.headers ?? {});
      if (wait !== undefined) {
        this.limit.until = Date.now() + wait;
        throw new RateLimited(wait);
      }
      const what = response ? `GitHub answered ${status} to` : 'GitHub did not answer';
      throw new GitHubError(status, `${what} ${method} ${path || this.prefix}: ${message}`);
    }
  }
}
