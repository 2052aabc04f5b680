import type { Report } from './report.js';

/** A merged change and its review, or why there is none. */
export type Replayed = { base: string; head: string; title: string } & (
  { report: Report; error?: undefined } | { report?: undefined; error: string }
);

export interface Replay {
  branch: string;
  /** The newest first. */
  changes: Replayed[];
  notes: string[];
}
