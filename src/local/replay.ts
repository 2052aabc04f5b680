import { readMergedChanges } from '../git/merged-changes.js';
import type { Repository } from '../git/repository.js';
import { CannotJudge, UnreadableFile } from '../model/errors.js';
import type { Replay, Replayed } from '../model/replay.js';
import { openCache } from '../review/load.js';
import { review } from '../review/review.js';
import { cacheOptions } from './load.js';

export interface ReplayOptions {
  last: number;
  /** By default, the default branch. */
  branch?: string;
  /** The commit whose config, gates and owners judge. By default, each change is judged by those of its day. */
  policy?: string;
  onProgress?: (done: number, total: number) => void;
}

async function defaultBranchOf(repository: Repository): Promise<string> {
  const name = await repository.defaultBranch().catch(() => 'HEAD');
  const isAlias = name.endsWith('HEAD') && (await repository.findCommit(name));
  return isAlias ? (await repository.git(['rev-parse', '--abbrev-ref', name])).trim() : name;
}

/** Reviews the last changes of a branch. It runs no command and asks no model. */
export async function replay(repository: Repository, options: ReplayOptions): Promise<Replay> {
  const branch = options.branch ?? (await defaultBranchOf(repository));
  const merged = await readMergedChanges(repository, await repository.resolve(branch), options.last);
  const policy = options.policy && (await repository.resolve(options.policy));
  const cache = openCache(cacheOptions(repository));

  const changes: Replayed[] = [];
  for (const { base, head, ...pullRequest } of merged) {
    options.onProgress?.(changes.length, merged.length);
    const change = { base, head, title: pullRequest.title };
    try {
      changes.push({ ...change, report: await review({ repository, base, head, policy, pullRequest, cache }) });
    } catch (error) {
      if (!(error instanceof CannotJudge || error instanceof UnreadableFile)) throw error;
      changes.push({ ...change, error: error.message });
    }
  }
  cache.save();

  const isCutShort =
    merged.length < options.last && (await repository.git(['rev-parse', '--is-shallow-repository'])).startsWith('true');
  const notes = isCutShort ? ['This clone is shallow. Run `git fetch --unshallow` to see older changes.'] : [];
  return { branch, changes, notes };
}
