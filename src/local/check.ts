import { modelFromEnv } from '../gates/model-settings.js';
import type { Repository } from '../git/repository.js';
import type { Report } from '../model/report.js';
import type { ReviewInput } from '../review/review.js';
import { cacheOptions } from './load.js';
import { parseRange } from './range.js';

export interface CheckOptions {
  title?: string;
  body?: string;
  branch?: string;
  policy?: string;
  runCommands?: boolean;
  /** Paths and globs of JUnit XML. */
  junit?: string[];
}

/** What to review, for a range as the command line names it. */
export async function reviewInputOf(
  repository: Repository,
  range: string | undefined,
  options: CheckOptions = {},
): Promise<ReviewInput> {
  const { base, head } = await parseRange(repository, range);
  const { title = '', body = '', policy, runCommands, junit } = options;
  const branch = options.branch ?? (head && head !== 'HEAD' ? head : await repository.currentBranch());
  return {
    repository,
    base,
    head,
    policy,
    pullRequest: { title, body, branch },
    commands: runCommands ? 'run' : 'skip',
    model: modelFromEnv(process.env),
    loadResults: junit && (async () => (await import('../trace/results/files.js')).resultsOnDisk(junit)),
    ...cacheOptions(repository),
  };
}

export const checkRange = async (...asked: Parameters<typeof reviewInputOf>): Promise<Report> =>
  (await import('../review/review.js')).review(await reviewInputOf(...asked));
