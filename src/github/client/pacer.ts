import { setTimeout as sleep } from 'node:timers/promises';
import { RateLimited } from './errors.js';

const HOUR_MS = 3_600_000;
/** GitHub allows 500 an hour. The rest is left for review comments, which do not wait here. */
const WRITES_AN_HOUR = 450;
const LONGEST_WAIT_MS = 5 * 60_000;

/** Spaces the writes of bulk work a second apart, as GitHub asks, and within its hourly limit on new content. */
export class Pacer {
  private readonly turns: number[] = [];

  constructor(private readonly gapMs = 1000) {}

  async turn(): Promise<void> {
    if (this.gapMs === 0) return;
    const now = Date.now();
    const afterLast = (this.turns.at(-1) ?? 0) + this.gapMs;
    const withinHour = (this.turns.at(-WRITES_AN_HOUR) ?? 0) + HOUR_MS;
    const at = Math.max(now, afterLast, withinHour);
    if (at - now > LONGEST_WAIT_MS) throw new RateLimited(at - now);
    if (this.turns.push(at) > WRITES_AN_HOUR) this.turns.shift();
    await sleep(at - now);
  }
}
