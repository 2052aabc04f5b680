import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Probot } from 'probot';
import * as z from 'zod';
import type { Analyst } from '../analysis/tasks.js';
import { Api } from '../github/client/api.js';
import { nothingOn } from '../github/client/errors.js';
import { identityOfApp, type Identity } from '../github/client/identity.js';
import { Pacer } from '../github/client/pacer.js';
import { repoSchema, type Repo } from '../github/client/schemas.js';
import type { Access } from '../github/client/session.js';
import type { Metrics } from './metrics.js';
import type { Settings } from './settings.js';

const tokenSchema = z.object({ token: z.string(), expires_at: z.string().optional() });
const installationSchema = z.object({
  id: z.number().int(),
  created_at: z.string().optional(),
  updated_at: z.string().optional(),
  suspended_at: z.string().nullish(),
});

/** A token is replaced this long before it ends, so that it outlasts a long fetch. */
const TOKEN_MARGIN_MS = 10 * 60_000;
const UNUSED_CACHE_MS = 14 * 24 * 3_600_000;
/** A longer wait for a rate limit gives the worker to other installations. */
const PATIENCE_MS = 3000;

/** The App's installations: their tokens, clients and caches, each apart from the others'. */
export class Installations {
  private readonly appApi: Api;
  private readonly clients = new Map<number, { api: Api; pacer: Pacer }>();
  private readonly tokens = new Map<string, Promise<{ token: string; until: number }>>();
  private identity?: Identity;

  constructor(
    probot: Probot,
    private readonly settings: Settings,
    private readonly metrics: Metrics,
    private readonly analyst: Analyst,
  ) {
    this.appApi = this.client(async () => {
      const signed = await (await probot.auth()).auth({ type: 'app' });
      return (signed as { token: string }).token;
    });
  }

  list(): Promise<z.infer<typeof installationSchema>[]> {
    return this.appApi.list(installationSchema, '/app/installations');
  }

  reposOf(id: number): Promise<Repo[]> {
    return this.clientOf(id).api.list(repoSchema, '/installation/repositories', {}, 'repositories');
  }

  /** Undefined once the App is uninstalled or suspended there. */
  async access(id: number, warn: Access['warn']): Promise<Access | undefined> {
    if (!(await this.token(id, false).catch(nothingOn(403, 404)))) return undefined;
    this.identity ??= await identityOfApp(this.appApi, this.settings.appId);
    const remote = async (repo: Repo) => {
      // Git gets a token that can only read, and only this repository. GitHub gives none outside the installation.
      const token = (fresh: boolean) => this.token(id, fresh, repo.id);
      const isOurs = await token(false).catch(nothingOn(404, 422));
      const { fetchBytes: maxBytes, fetchMs: maxMs } = this.settings;
      return isOurs ? { url: repo.clone_url, token, maxBytes, maxMs } : undefined;
    };
    return {
      ...this.clientOf(id),
      identity: this.identity,
      analyst: this.analyst,
      cacheDir: this.folder(id),
      remote,
      warn,
    };
  }

  /** Removes the cached code of some repositories, or of the whole installation. */
  async forget(id: number, repos?: number[]): Promise<void> {
    for (const key of this.tokens.keys()) if (key.startsWith(`${id}/`)) this.tokens.delete(key);
    if (!repos) this.clients.delete(id);
    const folders = repos?.map((repo) => join(this.folder(id), String(repo))) ?? [this.folder(id)];
    for (const folder of folders) await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** Keeps the caches that are in use, and that `reposOf` still allows. An installation that it lacks keeps none. */
  async prune(kept: Map<number, Set<number> | 'all'>, since: number): Promise<void> {
    const numbered = async (folder: string) =>
      (await readdir(folder).catch(() => [])).map(Number).filter(Number.isInteger);
    const changedAt = async (path: string) => (await stat(path).catch(() => undefined))?.mtimeMs ?? Date.now();
    for (const id of await numbered(this.folder())) {
      // What appeared while the lists were being read is not on them yet.
      if ((await changedAt(this.folder(id))) >= since) continue;
      const repos = kept.get(id);
      if (!repos) await this.forget(id);
      for (const repo of await numbered(this.folder(id))) {
        const lastFetch = await changedAt(join(this.folder(id), String(repo), 'git/objects/pack'));
        if ((repos !== 'all' && !repos?.has(repo)) || since - lastFetch > UNUSED_CACHE_MS)
          await this.forget(id, [repo]);
      }
    }
  }

  private folder(id?: number): string {
    return join(this.settings.cacheDir, `app-${this.settings.appId}`, String(id ?? ''));
  }

  private client(token: (fresh: boolean) => Promise<string>): Api {
    const { apiUrl: baseUrl, retryMs } = this.settings;
    const onReply = (method: string, status: number) => this.metrics.requests.inc({ method, status });
    return new Api({ baseUrl, token, retryMs, patienceMs: PATIENCE_MS, onReply });
  }

  private clientOf(id: number): { api: Api; pacer: Pacer } {
    if (!this.clients.has(id)) {
      const api = this.client((fresh) => this.token(id, fresh));
      this.clients.set(id, { api, pacer: new Pacer(this.settings.writeGapMs) });
    }
    return this.clients.get(id)!;
  }

  private async token(id: number, fresh: boolean, repo?: number): Promise<string> {
    const key = `${id}/${repo}`;
    const known = fresh ? undefined : await this.tokens.get(key)?.catch(() => undefined);
    if (known && known.until > Date.now()) return known.token;
    const scope = repo === undefined ? {} : { repository_ids: [repo], permissions: { contents: 'read' } };
    const minted = this.appApi
      .write(tokenSchema, 'POST', `/app/installations/${id}/access_tokens`, scope)
      .then(({ token, expires_at: end = '' }) => ({ token, until: Date.parse(end) - TOKEN_MARGIN_MS }));
    this.tokens.set(key, minted);
    return (await minted).token;
  }
}
