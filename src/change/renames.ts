import type { FileChange } from '../git/changes.js';
import { pairRenames } from '../git/renames.js';
import type { Intent } from '../graph/intent.js';
import { oncePer } from '../model/collections.js';
import type { Comparison } from './change-set.js';

/** The former path of each file that a change moves. */
export const formerPaths = oncePer(({ base, head, files }: Comparison): Map<string, string> => {
  const blobs = (status: FileChange['status'], { snapshot }: Intent): Map<string, string> =>
    new Map(files.filter((file) => file.status === status).map(({ path }) => [path, snapshot.files.get(path) ?? '']));
  return pairRenames(blobs('removed', base), blobs('added', head));
});

/** Where the merge base has a file of the head. */
export const pathAtBase = (change: Comparison, path: string): string => formerPaths(change).get(path) ?? path;
