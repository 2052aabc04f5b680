import type { Logger } from 'pino';
import type { Pull } from '../github/client/schemas.js';
import type { Session } from '../github/client/session.js';
import type { RepoJob } from './jobs.js';
import type { Metrics } from './metrics.js';

/** What a job on one repository works with. */
export interface Context {
  session: Session;
  log: Logger;
  metrics: Metrics;
  /** The pull request as its webhook gave it. */
  announced?: Pull;
  /** Queues more work on the same repository. */
  enqueue(work: RepoJob['work'], delayMs?: number): Promise<void>;
}
