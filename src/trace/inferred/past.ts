// All that plans and history say about files.
import { readLandings, type Landings } from '../../git/landings.js';
import type { Repository } from '../../git/repository.js';
import type { Intent } from '../../graph/intent.js';
import { nothingIfLacking } from '../../model/errors.js';
import { commitRecords } from './commit-records.js';
import { planRecords, recordsByPath, TargetPositions, type LinkRecord } from './records.js';
import type { Target } from './targets.js';

export interface History extends Landings {
  repository: Repository;
}

export const SHORT_HISTORY =
  'This clone has little or no history, so links were guessed without it. `git fetch --deepen=500` brings enough.';

/** Nothing for a plain folder, a repository with no commit, or a clone that lacks its old trees. */
export async function historyOf(repository: Repository | undefined, tip = 'HEAD'): Promise<History | undefined> {
  const landings = await (repository && readLandings(repository, tip).catch(nothingIfLacking));
  return repository && landings && { repository, ...landings };
}

/** The records of each file, or of the `wanted` ones. */
export async function pastOf(
  intent: Intent,
  targets: Target[],
  history: History | undefined,
  wanted?: Set<string>,
): Promise<Map<string, LinkRecord[]>> {
  const positions = new TargetPositions(targets);
  const commits = history ? commitRecords(intent, positions, history, wanted) : [];
  const plans = planRecords(intent, positions, history?.movedTo ?? new Map(), wanted);
  return recordsByPath([...plans, ...(await commits)]);
}
