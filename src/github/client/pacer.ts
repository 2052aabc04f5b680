import { setTimeout as sleep } from 'node:timers/promises';
import { RateLimited } from './errors.js';

const HOUR_MS = 3_600_000;
/**
 * GitHub allows 500 an hour. Links stop first, which leaves room for another spec's issues, and notes last, so that
 * a stop can be told. The rest is left for review comments, which do not wait here.
 */
const WRITES_AN_HOUR = { link: 330, issue: 450, note: 470 };
const LONGEST_WAIT_MS = 5 * 60_000;

export type WriteKind = keyof typeof WRITES_AN_HOUR;

/** Our own allowance for the hour is spent. GitHub has refused nothing. */
export class AllowanceSpent extends RateLimited {
  override message = "Intent Gate paused, to stay under GitHub's limit of 500 writes an hour.";
}

/** Spaces the writes of bulk work a second apart, as GitHub asks, and within its hourly limit on new content. */
export class Pacer {
  private readonly turns: number[] = [];

  constructor(private readonly gapMs = 1000) {}

  async turn(kind: WriteKind = 'issue'): Promise<void> {
    if (this.gapMs === 0) return;
    const now = Date.now();
    const afterLast = (this.turns.at(-1) ?? 0) + this.gapMs;
    const withinHour = (this.turns.at(-WRITES_AN_HOUR[kind]) ?? 0) + HOUR_MS;
    const at = Math.max(now, afterLast, withinHour);
    if (withinHour - now > LONGEST_WAIT_MS) throw new AllowanceSpent(at - now);
    if (this.turns.push(at) > WRITES_AN_HOUR.note) this.turns.shift();
    await sleep(at - now);
  }
}
