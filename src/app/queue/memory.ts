import PQueue from 'p-queue';
import { RateLimited } from '../../github/client/errors.js';
import { keyOf, laneOf, LANES, type Job, type Lane } from '../jobs.js';
import { ATTEMPTS, FAIRNESS_WINDOW_MS, pauseAfter, type Handler, type Queue } from './queue.js';

interface Entry {
  job: Job;
  running: boolean;
  /** What arrived while it ran. */
  next?: Job;
}

/** The queue of a single process. What it loses in a crash, the sweep finds again. */
export class MemoryQueue implements Queue {
  private readonly lanes = new Map(LANES.map((lane) => [lane, new PQueue({ autoStart: false })]));
  private readonly entries = new Map<string, Entry>();
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private readonly retries = new Map<string, NodeJS.Timeout>();
  private sent = { since: 0, counts: new Map<number, number>() };
  private handler?: Handler;
  private isClosed = false;

  constructor(private readonly retryMs: number) {}

  async add(job: Job, delayMs = 0): Promise<void> {
    if (delayMs > 0) this.later(this.timers, job, delayMs, 1);
    else this.enter(job, 1);
  }

  work(handler: Handler, concurrency: Record<Lane, number>): void {
    this.handler = handler;
    for (const [name, lane] of this.lanes) {
      lane.concurrency = concurrency[name];
      lane.start();
    }
  }

  claim = async (): Promise<boolean> => true;
  backlog = async (): Promise<number> => this.entries.size + this.retries.size;
  isReady = (): boolean => !this.isClosed;

  async close(): Promise<void> {
    this.isClosed = true;
    for (const timer of [...this.timers.values(), ...this.retries.values()]) clearTimeout(timer);
    for (const lane of this.lanes.values()) lane.clear();
    await Promise.all([...this.lanes.values()].map((lane) => lane.onIdle()));
  }

  private later(timers: Map<string, NodeJS.Timeout>, job: Job, delayMs: number, attempt: number): void {
    const key = keyOf(job);
    if (this.isClosed || timers.has(key)) return;
    const enter = () => {
      timers.delete(key);
      this.enter(job, attempt);
    };
    timers.set(key, setTimeout(enter, delayMs));
  }

  private enter(job: Job, attempt: number): void {
    if (this.isClosed) return;
    const key = keyOf(job);
    const known = this.entries.get(key);
    if (known?.running) known.next = job;
    else if (known && attempt === 1) known.job = job;
    if (known) return;
    clearTimeout(this.retries.get(key));
    this.retries.delete(key);
    const entry: Entry = { job, running: false };
    this.entries.set(key, entry);
    void this.lanes.get(laneOf(job))!.add(() => this.run(entry, attempt), { priority: -this.count(job) });
  }

  private async run(entry: Entry, attempt: number): Promise<void> {
    const { job } = entry;
    entry.running = true;
    try {
      await this.handler!(job);
    } catch (error) {
      const next = error instanceof RateLimited ? attempt : attempt + 1;
      if (next <= ATTEMPTS) this.later(this.retries, job, pauseAfter(error, attempt, this.retryMs), next);
    }
    this.entries.delete(keyOf(job));
    if (entry.next) this.enter(entry.next, 1);
  }

  private count({ installation }: Job): number {
    if (Date.now() - this.sent.since > FAIRNESS_WINDOW_MS) this.sent = { since: Date.now(), counts: new Map() };
    const count = (this.sent.counts.get(installation) ?? 0) + 1;
    this.sent.counts.set(installation, count);
    return count;
  }
}
