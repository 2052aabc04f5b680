import { basename } from 'node:path';
import type { Repository } from '../git/repository.js';
import { reviewInputOf, type CheckOptions } from '../local/check.js';
import { loadFrom } from '../local/load.js';
import { reviewChange } from '../review/review.js';
import { asUnavailable, type ViewedState } from './page-queries.js';

/** With no range named, a repository that cannot be reviewed, such as a plain folder, still has a map. */
export async function openViewedState(
  repository: Repository,
  range?: string,
  options: CheckOptions = {},
): Promise<ViewedState> {
  const place = { name: basename(repository.dir), repository };
  try {
    return {
      ...place,
      ...(await reviewChange({ ...(await reviewInputOf(repository, range, options)), readsArchives: true })),
    };
  } catch (error) {
    if (range !== undefined) throw error;
    return { ...place, ...asUnavailable(error), intent: await loadFrom(repository) };
  }
}
