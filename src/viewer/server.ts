import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Repository } from '../git/repository.js';
import { CannotJudge, messageOf } from '../model/errors.js';
import { PageQueries, type ViewedState } from './page-queries.js';
import { confirmEdge } from './confirm.js';
import { edgeKey, QUESTIONS } from './data.js';
import { isConfirmable } from './map.js';
import { renderPage } from './page.js';
import { changeTokenOf } from './change-token.js';

const LOOPBACK = '127.0.0.1';
// Any port, so that a forwarded one works. A name that an outsider has pointed at loopback is what this refuses.
const OWN_HOST = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/;
const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "frame-ancestors 'none'",
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

interface Reply {
  status?: number;
  type?: string;
  body: string;
}

export interface ViewerServer {
  /** With the secret in it. */
  url: string;
  close(): Promise<void>;
}

const refusal = (status: number, body: string): Reply => ({ status, type: 'text/plain', body });

function isFromOwnPage({ method, headers: { host = '', origin } }: IncomingMessage): boolean {
  return OWN_HOST.test(host) && (origin === undefined ? method === 'GET' : origin === `http://${host}`);
}

function isSameSecret(given: string, secret: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

function confirm(queries: PageQueries, key: string): Reply {
  const { graph } = queries.intent;
  const edge = graph.edges.find((each) => isConfirmable(graph, each) && edgeKey(each) === key);
  if (!edge || !queries.isWritable) return refusal(409, 'There is no such link to confirm in the work tree.');
  confirmEdge(queries.state.repository.dir, edge);
  return { body: 'null' };
}

/** Serves on loopback. `open` reads the repository: now, and again whenever the page finds that it has changed. */
export async function serveViewer(
  repository: Repository,
  open: () => Promise<ViewedState>,
  port = 0,
): Promise<ViewerServer> {
  const secret = randomBytes(18).toString('base64url');
  const page = renderPage();
  const load = async (): Promise<PageQueries> => new PageQueries(await open(), { allowsEdits: true });
  let stamp = await changeTokenOf(repository);
  let queries: Promise<PageQueries> | undefined = load();
  await queries;

  async function refresh(): Promise<void> {
    const now = await changeTokenOf(repository);
    if (now !== stamp) [stamp, queries] = [now, undefined];
  }

  async function reply(request: IncomingMessage): Promise<Reply> {
    if (!isFromOwnPage(request)) return refusal(403, 'Only the viewer itself may ask.');
    const { pathname, searchParams } = new URL(request.url ?? '', `http://${LOOPBACK}`);
    const [, given = '', name] = pathname.split('/');
    if (!isSameSecret(given, secret) || name === undefined)
      return refusal(403, 'Open the whole address that `intent view` printed. It is new for each run.');
    if (request.method !== (name === 'confirm' ? 'POST' : 'GET')) return refusal(405, 'Not with this method.');
    if (name === '') return { type: 'text/html', body: page };
    if (name === 'stamp' || name === 'confirm') await refresh();
    if (name === 'stamp') return { body: JSON.stringify(stamp) };

    const key = searchParams.get('key') ?? '';
    const current = await (queries ??= load());
    if (name === 'confirm') return confirm(current, key);
    const question = QUESTIONS.find((each) => each === name);
    return question ? { body: current.serialise(await current.answer(question, key)) } : refusal(404, 'Not found.');
  }

  const server = createServer((request, response) => {
    void reply(request)
      .catch((error: unknown) => refusal(500, messageOf(error)))
      .then(({ status = 200, type = 'application/json', body }) => {
        response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` }).end(body);
      });
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
    throw new CannotJudge(`Port ${port} cannot be used (${messageOf(error)}). Choose another with \`--port\`.`);
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${secret}/`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
