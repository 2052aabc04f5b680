import { pino, type DestinationStream, type Logger } from 'pino';
import { Probot } from 'probot';
import type { Analyst } from '../analysis/tasks.js';
import { detailForLog } from '../github/client/errors.js';
import { VERSION } from '../model/version.js';
import { AnalysisPool } from './analysis-pool.js';
import { listen, routes } from './http.js';
import { Installations } from './installations.js';
import { createMetrics } from './metrics.js';
import { MemoryQueue } from './queue/memory.js';
import type { Queue } from './queue/queue.js';
import type { Settings } from './settings.js';
import { sweepAll } from './sweep.js';
import { JobWorker } from './worker.js';

export interface App {
  port: number;
  queue: Queue;
  log: Logger;
  sweep(): Promise<void>;
  /** Refuses new webhooks, lets running jobs end, and frees everything. */
  stop(): Promise<void>;
}

export interface AppParts {
  /** The default is standard output. */
  logTo?: DestinationStream;
  /** The default runs reviews in child processes. */
  analyst?: Analyst;
}

async function openQueue({ redisUrl, appId, retryMs }: Settings, log: Logger): Promise<Queue> {
  if (!redisUrl) return new MemoryQueue(retryMs);
  const { RedisQueue } = await import('./queue/redis.js');
  return new RedisQueue({ redisUrl, appId, retryMs }, log);
}

export async function startApp(settings: Settings, parts: AppParts = {}): Promise<App> {
  const { appId, privateKey, webhookSecret: secret, apiUrl: baseUrl, role, processes, sweepMs } = settings;
  const formatters = { level: (level: string) => ({ level }) };
  const log = pino({ level: settings.logLevel, timestamp: pino.stdTimeFunctions.isoTime, formatters }, parts.logTo);
  const probot = await new Probot({ appId, privateKey, secret, baseUrl, log }).ready();
  const queue = await openQueue(settings, log);
  const metrics = createMetrics(queue);

  let stopping: Promise<void> | undefined;
  const isStopping = () => stopping !== undefined;
  const listener = routes({ probot: role === 'worker' ? undefined : probot, queue, metrics, log, isStopping });
  const { server, port } = await listen(listener, settings.port, settings.host).catch(async (error: unknown) => {
    await queue.close();
    throw error;
  });

  let analysts: AnalysisPool | undefined;
  let sweep = async (_isFirst: boolean) => {};
  if (role !== 'receiver') {
    const analyst = parts.analyst ?? (analysts = new AnalysisPool(processes, settings.reviewMs)).analyse;
    const installations = new Installations(probot, settings, metrics, analyst);
    // A job mostly waits for GitHub, so there are more jobs than processes.
    const concurrency = { reviews: processes * 3, upkeep: Math.max(1, processes >> 1), issues: 4 };
    queue.work(new JobWorker(installations, queue, metrics, log).handle, concurrency);
    sweep = async (isFirst) => {
      try {
        // Every worker prunes its own disk. One of them queues the sweeps of this round.
        const isOurTurn = isFirst || (await queue.claim('sweep', sweepMs * 0.9));
        await sweepAll(installations, log, isOurTurn ? queue : undefined);
      } catch (error) {
        log.warn({ error: detailForLog(error) }, 'the sweep failed');
      }
    };
  }
  const timer = sweepMs > 0 ? setInterval(() => void sweep(false), sweepMs) : undefined;
  if (timer) void sweep(true);
  log.info({ port, role, version: VERSION, queue: settings.redisUrl ? 'redis' : 'memory' }, 'listening');

  async function stop(): Promise<void> {
    clearInterval(timer);
    await queue.close();
    analysts?.close();
    server.close().closeAllConnections();
    log.info('stopped');
  }
  return { port, queue, log, sweep: () => sweep(true), stop: () => (stopping ??= stop()) };
}
