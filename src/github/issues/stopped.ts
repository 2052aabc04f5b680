import { CannotJudge } from '../../model/errors.js';
import { plural } from '../../model/words.js';
import type { RateLimited } from '../client/errors.js';
import { AllowanceSpent } from '../client/pacer.js';
import { Unfinished } from './apply.js';

const HOUR_MS = 3_600_000;
const MINUTE_MS = 60_000;

function whatIsLeft(stop: RateLimited): string {
  const { issues = 0, links = 0, isListed = false } = stop instanceof Unfinished ? stop.left : {};
  if (isListed) {
    const rest = plural(links, '"blocked by" link');
    return `Every issue is written, and names its blockers in its text. Left to add: ${rest}.`;
  }
  if (issues > 0) return `Left to write: ${plural(issues, 'issue')}, the parent's list and the links.`;
  return 'Some issues are not yet in step with the spec.';
}

/** A limit on writes, for a door that has no queue and so cannot come back by itself. */
export class IssuesStopped extends CannotJudge {
  readonly onlyLinksAreLeft: boolean;

  /** `repeat` says what carries on, as in "comment …". */
  constructor(stop: RateLimited, repeat: string) {
    const limit = stop instanceof Unfinished ? stop.limit : stop;
    const isOurs = limit instanceof AllowanceSpent;
    // The next run knows nothing of this one's writes, so all of them must have left GitHub's count.
    const until = Date.now() + (isOurs ? HOUR_MS : limit.waitMs) + MINUTE_MS;
    const time = new Date(until).toISOString().slice(0, 16).replace('T', ' ');
    const why = isOurs ? limit.message : "GitHub's rate limit stopped the writing.";
    super(`${why} ${whatIsLeft(stop)} After ${time} UTC, ${repeat} to finish. Nothing is written twice.`);
    this.onlyLinksAreLeft = stop instanceof Unfinished && stop.left.isListed;
  }
}
