import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Logger } from 'pino';
import type { Probot } from 'probot';
import * as z from 'zod';
import { detailForLog } from '../github/client/errors.js';
import { CannotJudge, messageOf } from '../model/errors.js';
import { jobsOf, type Job } from './jobs.js';
import { WEBHOOK_PATH } from './manifest.js';
import type { Metrics } from './metrics.js';
import type { Queue } from './queue/queue.js';

/** GitHub sends none larger. */
const WEBHOOK_BYTES = 25 * 2 ** 20;

type Reply = [status: number, text: string, contentType?: string];

interface Parts {
  /** Missing in a process that only works. */
  probot?: Probot;
  queue: Queue;
  metrics: Metrics;
  log: Logger;
  isStopping(): boolean;
}

async function readBody(request: IncomingMessage): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= WEBHOOK_BYTES) chunks.push(chunk);
  }
  return size <= WEBHOOK_BYTES ? Buffer.concat(chunks).toString() : undefined;
}

/** Probot's own middleware would answer 202 before a slow store has ended, and put errors in its replies. */
async function receive(request: IncomingMessage, probot: Probot, parts: Parts): Promise<Reply> {
  const header = (name: string) => String(request.headers[name] ?? '');
  const [event, delivery, signature] = [
    header('x-github-event'),
    header('x-github-delivery'),
    header('x-hub-signature-256'),
  ];
  const body = await readBody(request);
  if (body === undefined) return [413, 'The body is too large.'];
  if (!body || !signature || !(await probot.webhooks.verify(body, signature))) return [401, 'The signature is wrong.'];
  if (parts.isStopping()) return [503, 'The App is stopping.'];

  let jobs: Job[];
  try {
    jobs = jobsOf(event, JSON.parse(body), delivery);
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : 'It is not JSON.';
    parts.log.warn({ delivery, event, error: cause }, 'a webhook cannot be read');
    return [400, `The payload cannot be read. ${cause}`];
  }
  try {
    await Promise.all(jobs.map((job) => parts.queue.add(job)));
  } catch (error) {
    parts.log.error({ delivery, event, error: detailForLog(error) }, 'a webhook cannot be stored');
    return [503, 'The queue is not available.'];
  }
  parts.log[jobs.length > 0 ? 'info' : 'debug']({ delivery, event, jobs: jobs.length }, 'received');
  return [200, 'ok'];
}

async function route(request: IncomingMessage, parts: Parts): Promise<Reply> {
  const { probot, queue, metrics } = parts;
  const path = request.url?.replace(/\/?(?:\?.*)?$/, '');
  if (request.method === 'POST' && path === WEBHOOK_PATH && probot) {
    const reply = await receive(request, probot, parts);
    metrics.webhooks.inc({ status: reply[0] });
    return reply;
  }
  if (request.method !== 'GET' && request.method !== 'HEAD') return [404, 'Not found.'];
  if (path === '/healthz') return [200, 'ok'];
  if (path === '/readyz') return queue.isReady() && !parts.isStopping() ? [200, 'ok'] : [503, 'Not ready.'];
  if (path === '/metrics') return [200, await metrics.registry.metrics(), metrics.registry.contentType];
  return [404, 'Not found.'];
}

export function routes(parts: Parts): RequestListener {
  return (request, response) => {
    void route(request, parts)
      .catch((error: unknown): Reply => {
        parts.log.error({ error: detailForLog(error) }, 'a request failed');
        return [500, 'Internal error.'];
      })
      .then(([status, text, type = 'text/plain; charset=utf-8']) => {
        response.writeHead(status, { 'content-type': type }).end(`${text.trimEnd()}\n`);
      });
  };
}

export function listen(
  listener: RequestListener,
  port: number,
  host?: string,
): Promise<{ server: Server; port: number }> {
  return new Promise((resolve, reject) => {
    const server = createServer({ keepAliveTimeout: 65_000 }, listener);
    server.once('error', (error) => reject(new CannotJudge(`Cannot listen on port ${port}: ${messageOf(error)}`)));
    server.listen(port, host, () => resolve({ server, port: (server.address() as AddressInfo).port }));
  });
}
