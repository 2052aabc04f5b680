// The library. All of it is a promise, so it is small.
import { Repository } from './git/repository.js';
import type { Report } from './model/report.js';
import { review as reviewRepository } from './review/review.js';

export { CannotJudge } from './model/errors.js';
export type { Finding, GateResult, Report } from './model/report.js';

export interface ReviewOptions {
  /** A work tree or a bare repository. */
  repo: string;
  /** The target branch. */
  base: string;
  /** By default, the work tree. */
  head?: string;
  title?: string;
  body?: string;
  branch?: string;
}

/** What `intent check --format json` prints. It runs no command gate, and throws `CannotJudge` where that exits with 2. */
export async function review({ repo, base, head, title = '', body = '', branch = '' }: ReviewOptions): Promise<Report> {
  return reviewRepository({
    repository: await Repository.open(repo),
    base,
    head,
    pullRequest: { title, body, branch },
  });
}
