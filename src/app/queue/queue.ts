import { RateLimited } from '../../github/client/errors.js';
import type { Job, Lane } from '../jobs.js';

export type Handler = (job: Job) => Promise<void>;

export interface Queue {
  /** Resolves once the job is stored. */
  add(job: Job, delayMs?: number): Promise<void>;
  /** Starts working. A job that throws is tried again later. */
  work(handler: Handler, concurrency: Record<Lane, number>): void;
  /** True for the first of all processes that ask within `ms`. */
  claim(name: string, ms: number): Promise<boolean>;
  /** Jobs that run, wait for a worker or wait for another try. Timers are not counted where that can be told. */
  backlog(): Promise<number>;
  isReady(): boolean;
  /** Takes no more jobs, and waits for those that run. */
  close(): Promise<void>;
}

/** After these, the sweep takes over. */
export const ATTEMPTS = 7;

/** An installation's jobs go further back the more it has sent in this time, so a flood delays only its sender. */
export const FAIRNESS_WINDOW_MS = 60_000;

/** From 4 to 128 times `retryMs`, spread out so that jobs which failed together do not return together. */
export function pauseAfter(error: unknown, attempt: number, retryMs: number): number {
  const pause = error instanceof RateLimited ? error.waitMs : retryMs * 2 ** (attempt + 1);
  return Math.round(pause + Math.random() * Math.min(pause / 4, 10_000));
}
