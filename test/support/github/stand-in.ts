// A stand-in for GitHub on loopback: its REST API, git over HTTP and signed webhooks, with GitHub's limits.
import { createHmac, createVerify, generateKeyPairSync, randomBytes, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { parse } from 'yaml';
import { PROJECT_ROOT, type Files } from '../repo.js';
import { ACCOUNT_ROUTES, APP_ROUTES } from './account-routes.js';
import { ACTIONS_ROUTES } from './actions-routes.js';
import type { Description } from './description.js';
import { serveGit } from './git-http.js';
import { HostedRepo } from './hosted-repo.js';
import { findRoute, Listing, Refusal, refuse, timestamp, type Actor, type Call, type Permissions } from './http.js';
import { ISSUE_ROUTES } from './issue-routes.js';
import { REPO_ROUTES } from './repo-routes.js';

export const MANIFEST = parse(readFileSync(join(PROJECT_ROOT, 'app.yml'), 'utf8'));
const keys = generateKeyPairSync('rsa', { modulusLength: 2048 });

export interface Seen {
  method: string;
  /** Without the API's prefix and the query. */
  path: string;
  at: number;
  status?: number;
}

/** Answers in place of the real reply. With `afterWrite` the request takes effect first. */
export interface Fault {
  status: number;
  message?: string;
  headers?: Record<string, string>;
  afterWrite?: boolean;
}

export interface Delivery {
  event: string;
  payload: object;
  id: string;
}

interface Installation {
  id: number;
  created_at: string;
  permissions: Permissions;
  events: string[];
}

export class StandIn {
  readonly appId = 4242;
  readonly slug = 'intent-gate';
  readonly privateKey = keys.privateKey.export({ type: 'pkcs1', format: 'pem' }).toString();
  readonly webhookSecret = randomBytes(16).toString('hex');
  readonly installations = new Map<string, Installation>();
  readonly repos: HostedRepo[] = [];
  readonly tokens = new Map<string, Actor>();
  /** The members of each team, by `org/slug`. */
  readonly teams = new Map<string, Record<string, 'active' | 'pending'>>();
  readonly requests: Seen[] = [];
  /** Every event, whether or not an App was there to get it. */
  readonly deliveries: Delivery[] = [];
  /** With it, replies and webhooks get every required field, and all traffic is checked against it. */
  description?: Description;
  readonly mismatches = new Set<string>();
  /** Each permission that a request has needed, as `name: level`. */
  readonly usedPermissions = new Set<string>();
  /** The App as it is registered, and the status with which its last webhook was answered. */
  readonly app = {
    permissions: { ...MANIFEST.default_permissions } as Permissions,
    events: [...MANIFEST.default_events] as string[],
    lastDelivery: undefined as number | undefined,
  };
  /** How far its clock is ahead of this machine's, as sign-ins and the `Date` header show it. */
  clockMs = 0;
  url = '';
  webhookUrl?: string;
  /** An Enterprise Server has its API under a prefix, and an older one has no links between issues. */
  apiPrefix = '';
  hasIssueLinks = true;
  /** Whether a fetch can leave blobs out, as on GitHub. */
  canFilter = true;
  /** Whether to refuse more than 80 new issues and comments a minute, and 500 an hour. */
  limitsContent = false;
  fault?: (request: Seen) => Fault | undefined | Promise<Fault | undefined>;
  /** Changes a reply, as a server that gives fewer fields would. */
  reshape = (_request: Seen, reply: any): unknown => reply ?? {};
  /** Replace this to lose, repeat or delay webhooks. */
  dispatch = (delivery: Delivery): Promise<unknown> => this.deliver(delivery);

  private lastId = 1000;
  private readonly created: number[] = [];
  private readonly sending = new Set<Promise<unknown>>();
  private readonly server = createServer(
    { keepAliveTimeout: 600_000 },
    (request, response) => void this.serve(request, response),
  );

  static async start(): Promise<StandIn> {
    const github = new StandIn();
    await new Promise<void>((resolve) => github.server.listen(0, '127.0.0.1', resolve));
    github.url = `http://127.0.0.1:${(github.server.address() as AddressInfo).port}`;
    return github;
  }

  get apiUrl(): string {
    return this.url + this.apiPrefix;
  }

  /** The settings with which `intent serve` is this App. */
  get appEnv(): Record<string, string> {
    const { appId, privateKey: PRIVATE_KEY, webhookSecret: WEBHOOK_SECRET, apiUrl: GITHUB_API_URL } = this;
    return { APP_ID: String(appId), PRIVATE_KEY, WEBHOOK_SECRET, GITHUB_API_URL, HOST: '127.0.0.1', PORT: '0' };
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  nextId = (): number => ++this.lastId;

  /** Creates a repository, and installs the App for its owner. */
  createRepo(fullName: string, files: Files): HostedRepo {
    const repo = new HostedRepo(this, fullName, files);
    const installation = {
      id: this.nextId(),
      created_at: timestamp(),
      ...structuredClone({ permissions: this.app.permissions, events: this.app.events }),
    };
    if (!this.installations.has(repo.owner)) this.installations.set(repo.owner, installation);
    this.repos.push(repo);
    return repo;
  }

  issueToken(actor: Omit<Actor, 'expires'>): string {
    const token = `ghs_${randomBytes(20).toString('hex')}`;
    this.tokens.set(token, { ...actor, expires: Date.now() + 3_600_000 });
    return token;
  }

  /** Sends an event, if app.yml subscribes to it. */
  emit(event: string, payload: object): void {
    const [whole, faults] = this.description?.webhook(event, payload) ?? [payload, []];
    this.note(`the webhook ${event}`, faults);
    const delivery = { event, payload: structuredClone(whole), id: randomUUID() };
    this.deliveries.push(delivery);
    if (!this.webhookUrl || !(event.startsWith('installation') || MANIFEST.default_events.includes(event))) return;
    const sent = this.dispatch(delivery).finally(() => this.sending.delete(sent));
    this.sending.add(sent);
  }

  /** Returns the status of the answer, or 0 when there was none. */
  async deliver({ event, payload, id }: Delivery, secret = this.webhookSecret): Promise<number> {
    const body = JSON.stringify(payload);
    const headers = {
      'content-type': 'application/json',
      'x-github-event': event,
      'x-github-delivery': id,
      'x-hub-signature-256': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
    };
    const answer = await fetch(this.webhookUrl!, { method: 'POST', headers, body }).catch(() => undefined);
    await answer?.text();
    return (this.app.lastDelivery = answer?.status ?? 0);
  }

  get isSending(): boolean {
    return this.sending.size > 0;
  }

  /** Fails the next requests whose `METHOD /path` matches. */
  failNext(pattern: RegExp, fault: Fault, times = 1): void {
    this.fault = ({ method, path }) => (pattern.test(`${method} ${path}`) && times-- > 0 ? fault : undefined);
  }

  count(pattern: RegExp): number {
    return this.requests.filter(({ method, path }) => pattern.test(`${method} ${path}`)).length;
  }

  countContent(): void {
    const within = (ms: number) => this.created.filter((at) => Date.now() - at < ms).length;
    if (this.limitsContent && (within(60_000) >= 80 || within(3_600_000) >= 500)) {
      throw new Refusal(403, 'You have exceeded a secondary rate limit.', { 'retry-after': '60' });
    }
    this.created.push(Date.now());
  }

  private note(subject: string, faults: string[] = []): void {
    for (const fault of faults) this.mismatches.add(`${subject}: ${fault}`);
  }

  private conformed({ method, path }: Seen, status: number, value: unknown): unknown {
    const [whole, faults] = this.description?.reply(method, path, status, value) ?? [value, []];
    this.note(`the reply to ${method} ${path}`, faults);
    return whole;
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = new URL(request.url!, this.url);
    const gitRepo = /^\/(.+)\.git\//.exec(url.pathname)?.[1];
    const path = gitRepo ? url.pathname : url.pathname.slice(this.apiPrefix.length);
    const seen: Seen = { method: request.method!, path, at: Date.now() };
    this.requests.push(seen);
    const send = (status: number, value: unknown, headers = {}) => {
      seen.status = status;
      const date = new Date(Date.now() + this.clockMs).toUTCString();
      response.writeHead(status, { 'content-type': 'application/json; charset=utf-8', date, ...headers });
      response.end(status === 204 ? undefined : JSON.stringify(value));
    };
    try {
      const body = await buffer(request);
      const fault = await this.fault?.(seen);
      const failure = fault && new Refusal(fault.status, fault.message ?? 'Server Error', fault.headers);
      if (failure && (!fault.afterWrite || gitRepo)) throw failure;
      if (gitRepo) return serveGit(this.repoForGit(gitRepo, request).work.dir, this.canFilter, request, body, response);
      if (url.pathname.startsWith('/storage/')) return void response.end(this.stored(url, request));
      if (!url.pathname.startsWith(this.apiPrefix) && url.pathname !== '/api/graphql') refuse(404);
      if (url.pathname === '/api/graphql') seen.path = '/graphql';
      const json = body.length > 0 ? JSON.parse(body.toString()) : undefined;
      this.note(
        `${seen.method} ${path}`,
        this.description?.requestFaults(seen.method, seen.path, url.searchParams, json),
      );
      const value = this.answer(seen, url, request, json ?? {});
      if (failure) throw failure;
      if (value instanceof Listing) {
        const [items, headers] = page(value, url);
        send(200, this.conformed(seen, 200, items), headers);
      } else {
        const status = statusOf(seen, value);
        send(status, this.reshape(seen, this.conformed(seen, status, value)));
      }
    } catch (error) {
      if (request.errored) return;
      if (!(error instanceof Refusal)) throw error;
      send(error.status, this.conformed(seen, error.status, { message: error.message }), error.headers);
    }
  }

  private answer({ method, path }: Seen, url: URL, request: IncomingMessage, body: unknown): unknown {
    const token = request.headers.authorization?.replace(/^(?:bearer|token) /i, '') ?? '';
    const call = { github: this as StandIn, query: url.searchParams, body } as Call;
    const forApp = findRoute(APP_ROUTES, method, path);
    if (forApp) {
      if (forApp[0][1] === 'jwt') this.verifyApp(token);
      return forApp[0][2]({ ...call, params: forApp[1] });
    }
    const actor = this.actorOf(token);
    const [, name, rest = ''] = /^\/repos\/([^/]+\/[^/]+)(\/.*)?$/.exec(path) ?? [];
    const repo = name ? this.visibleRepo(actor, (each) => each.fullName === name || each.oldName === name) : undefined;
    if (repo && repo.fullName !== name) {
      const location = `${this.apiUrl}/repos/${repo.fullName}${rest}${url.search}`;
      throw new Refusal(method === 'GET' ? 301 : 307, 'Moved Permanently', { location });
    }
    const found = repo
      ? findRoute([...REPO_ROUTES, ...ISSUE_ROUTES, ...ACTIONS_ROUTES], method, rest)
      : findRoute(ACCOUNT_ROUTES, method, path);
    const [[, needs, handle], params] = found ?? refuse(404);
    Object.assign(call, { actor, repo, params });
    const permission = typeof needs === 'string' ? needs : needs(call);
    const level = actor.permissions[permission];
    const isAllowed = method === 'GET' ? level : level === 'write' && repo?.owner === actor.owner;
    if (permission && !isAllowed) refuse(403, 'Resource not accessible by integration');
    if (permission) this.usedPermissions.add(`${permission}: ${method === 'GET' ? 'read' : 'write'}`);
    return handle(call);
  }

  visibleRepo(actor: Actor, isIt: (repo: HostedRepo) => boolean): HostedRepo {
    const repo = this.repos.findLast(isIt) ?? refuse(404);
    const isGranted = repo.owner === actor.owner && (actor.repoIds?.includes(repo.id) ?? true);
    return isGranted || !repo.isPrivate ? repo : refuse(404);
  }

  /** An artifact's bytes lie with another service, which must never see a token. */
  private stored({ pathname }: URL, { headers }: IncomingMessage): Buffer {
    if (headers.authorization) refuse(400, 'A token was sent to the storage');
    const artifacts = this.repos.flatMap((repo) => repo.artifacts);
    return artifacts.find(({ id }) => pathname === `/storage/${id}`)?.bytes ?? refuse(404);
  }

  private repoForGit(name: string, request: IncomingMessage): HostedRepo {
    const credentials = Buffer.from(request.headers.authorization?.replace(/^basic /i, '') ?? '', 'base64').toString();
    const actor = this.actorOf(credentials.replace('x-access-token:', ''));
    if (!actor.permissions.contents) refuse(403, 'Forbidden');
    this.usedPermissions.add('contents: read');
    return this.visibleRepo(actor, (repo) => repo.fullName === name);
  }

  private actorOf(token: string): Actor {
    const actor = this.tokens.get(token);
    return actor && actor.expires > Date.now() ? actor : refuse(401, 'Bad credentials');
  }

  private verifyApp(jwt: string): void {
    const [header, claims = '', signature = ''] = jwt.split('.');
    const isSigned = createVerify('RSA-SHA256')
      .update(`${header}.${claims}`)
      .verify(keys.publicKey, signature, 'base64url');
    const { iss, iat, exp } = isSigned
      ? JSON.parse(Buffer.from(claims, 'base64url').toString())
      : refuse(401, 'Bad JWT');
    const now = (Date.now() + this.clockMs) / 1000;
    if (Number(iss) !== this.appId || iat > now || exp < now || exp > now + 600) refuse(401, 'Bad JWT');
  }
}

function statusOf({ method, path }: Seen, value: unknown): number {
  if (method === 'DELETE' && value === undefined) return 204;
  return method === 'POST' && !/graphql$|\d\/labels$/.test(path) ? 201 : 200;
}

function page({ items, key }: Listing, url: URL): [value: unknown, headers: object] {
  const size = Math.min(100, Number(url.searchParams.get('per_page') ?? 30));
  const number = Number(url.searchParams.get('page') ?? 1);
  const shown = items.slice((number - 1) * size, number * size);
  url.searchParams.set('page', String(number + 1));
  const headers = number * size < items.length ? { link: `<${url.href}>; rel="next"` } : {};
  return [key ? { total_count: items.length, [key]: shown } : shown, headers];
}
