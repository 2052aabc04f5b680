import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { DelayedError, Queue as BullQueue, Worker, type Job as BullJob } from 'bullmq';
import { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { RateLimited } from '../../github/client/errors.js';
import { jobSchema, keyOf, laneOf, LANES, type Job, type Lane } from '../jobs.js';
import { ATTEMPTS, FAIRNESS_WINDOW_MS, pauseAfter, type Handler, type Queue } from './queue.js';

/** A dead worker's job goes to another after about twice this time. */
const LOCK_MS = 15_000;
/** GitHub waits ten seconds for our answer. */
const STORE_TIMEOUT_MS = 5000;
const LOWEST_PRIORITY = 2 ** 21 - 1;

function within<T>(ms: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('Redis did not answer in time.')), ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** A queue that any number of receivers and workers share. */
export class RedisQueue implements Queue {
  private readonly redis: Redis;
  private readonly prefix: string;
  private readonly lanes: Map<Lane, BullQueue>;
  private readonly workers: Worker[] = [];
  private readonly running = new Set<Promise<void>>();

  constructor(
    { redisUrl, appId, retryMs }: { redisUrl: string; appId: number; retryMs: number },
    private readonly log: Logger,
    private readonly pause = (attempt: number) => pauseAfter(undefined, attempt, retryMs),
  ) {
    this.prefix = `{intent-gate-v1-${appId}}`;
    this.redis = new Redis(redisUrl, { maxRetriesPerRequest: null, retryStrategy: (n) => Math.min(n * 100, 2000) });
    this.redis.on('error', this.onError);
    const options = { connection: this.redis, prefix: this.prefix, streams: { events: { maxLen: 100 } } };
    this.lanes = new Map(LANES.map((lane) => [lane, new BullQueue(lane, options).on('error', this.onError)]));
  }

  add(job: Job, delayMs = 0): Promise<void> {
    return within(STORE_TIMEOUT_MS, this.store(job, delayMs));
  }

  work(handler: Handler, concurrency: Record<Lane, number>): void {
    const process = (stored: BullJob, token?: string) => {
      const run = this.run(handler, stored, token).finally(() => this.running.delete(run));
      this.running.add(run);
      return run;
    };
    for (const lane of LANES) {
      const worker = new Worker(lane, process, {
        connection: this.redis,
        prefix: this.prefix,
        concurrency: concurrency[lane],
        lockDuration: LOCK_MS,
        stalledInterval: LOCK_MS / 3,
        maxStalledCount: 3,
        runRetryDelay: 1000,
        settings: { backoffStrategy: this.pause },
      });
      this.workers.push(worker.on('error', this.onError));
    }
  }

  async claim(name: string, ms: number): Promise<boolean> {
    const answer = this.redis.set(`${this.prefix}:claim:${name}`, '1', 'PX', Math.ceil(ms), 'NX');
    return (await within(STORE_TIMEOUT_MS, answer)) === 'OK';
  }

  async backlog(): Promise<number> {
    const counts = [...this.lanes.values()].map((lane) => lane.getJobCountByTypes('active', 'waiting', 'prioritized'));
    return (await within(STORE_TIMEOUT_MS, Promise.all(counts))).reduce((sum, count) => sum + count);
  }

  isReady = (): boolean => this.redis.status === 'ready';

  async close(): Promise<void> {
    const closing = Promise.allSettled([...this.workers, ...this.lanes.values()].map((each) => each.close()));
    await Promise.allSettled(this.running);
    // With Redis gone they would wait for ever.
    await Promise.race([closing, sleep(STORE_TIMEOUT_MS, undefined, { ref: false })]);
    this.redis.disconnect();
  }

  private readonly onError = (error: Error): void => this.log.warn({ error: error.message }, 'Redis failed');

  private async store(job: Job, delay: number): Promise<void> {
    const window = Math.floor(Date.now() / FAIRNESS_WINDOW_MS);
    const counter = `${this.prefix}:sent:${job.installation}:${window}`;
    const [count] = await Promise.all([this.redis.incr(counter), this.redis.pexpire(counter, FAIRNESS_WINDOW_MS)]);
    // A timer has a key of its own, or a job that is due now would be folded into it.
    const id = createHash('sha1').update(keyOf(job)).digest('hex') + (delay > 0 ? '-timer' : '');
    await this.lanes.get(laneOf(job))!.add(job.work.kind, job, {
      delay,
      priority: Math.min(count, LOWEST_PRIORITY),
      deduplication: { id, keepLastIfActive: true },
      attempts: ATTEMPTS,
      backoff: { type: 'custom' },
      removeOnComplete: true,
      removeOnFail: true,
    });
  }

  private async run(handler: Handler, stored: BullJob, token: string | undefined): Promise<void> {
    try {
      await handler(jobSchema.parse(stored.data));
    } catch (error) {
      if (!(error instanceof RateLimited)) throw error;
      // Waiting for a limit to end uses up no attempt.
      await stored.moveToDelayed(Date.now() + pauseAfter(error, 0, 0), token);
      throw new DelayedError();
    }
  }
}
