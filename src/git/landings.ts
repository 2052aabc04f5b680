// The changes that landed on a branch. It reads commits and trees, and no blob.
import { pairRenames } from './renames.js';
import type { Repository } from './repository.js';

export interface LandedFile {
  /** Where the file is at the tip, whatever it was called then. */
  path: string;
  /** Blob ids. The first is empty for a new file. */
  before: string;
  after: string;
}

export interface Landing {
  id: string;
  /** Without those that it removed or only moved. */
  files: LandedFile[];
}

export interface Landings {
  /** The newest first. A merge stands for all that it brought. */
  landings: Landing[];
  /** Where each file that was ever moved is at the tip. */
  movedTo: Map<string, string>;
  isShallow: boolean;
}

export const MOST_LANDINGS = 500;

const ENTRY = /:\d+ \d+ (\w+) (\w+) (\w)\0([^\0]*)\0|([\da-f]{40,64})\0/g;

interface RawCommit {
  id: string;
  added: Map<string, string>;
  removed: Map<string, string>;
  edited: LandedFile[];
}

function parseLog(output: string): RawCommit[] {
  const commits: RawCommit[] = [];
  for (const { 1: before = '', 2: after = '', 3: status, 4: path = '', 5: id } of output.matchAll(ENTRY)) {
    if (id) commits.push({ id, added: new Map(), removed: new Map(), edited: [] });
    else if (status === 'A') commits.at(-1)!.added.set(path, after);
    else if (status === 'D') commits.at(-1)!.removed.set(path, before);
    else commits.at(-1)!.edited.push({ path, before, after });
  }
  return commits;
}

/** A first commit holds everything, and so does the last of a shallow clone. Neither is read. */
export async function readLandings(repository: Repository, tip: string): Promise<Landings> {
  const layout = ['-z', '--raw', '--no-abbrev', '--no-renames', '--no-show-signature', '--no-relative', '--format=%H'];
  const order = ['--first-parent', '-m', '--min-parents=1', `--max-count=${MOST_LANDINGS}`];
  const output = await repository.gitMeanwhile(['log', ...layout, ...order, '--end-of-options', tip, '--']);

  const movedTo = new Map<string, string>();
  const now = (path: string): string => movedTo.get(path) ?? path;
  const landings = parseLog(output).map(({ id, added, removed, edited }): Landing => {
    const former = pairRenames(removed, added);
    added.forEach((after, path) => edited.push({ path, before: removed.get(former.get(path)!) ?? '', after }));
    const files = edited.filter(({ before, after }) => before !== after);
    for (const file of files) file.path = now(file.path);
    former.forEach((earlier, path) => movedTo.set(earlier, now(path)));
    return { id, files };
  });
  return { landings, movedTo, isShallow: repository.isShallow && landings.length < MOST_LANDINGS };
}
