// What the commits of a pull request held on the way to its head. A merge keeps all of it in the history.
import { records } from '../git/run.js';
import { isRegularFile } from '../git/tree.js';
import { oncePer, uniqueBy } from '../model/collections.js';
import type { ChangeSet } from './change-set.js';

export interface FileVersion {
  path: string;
  blob: string;
  commit: string;
  /** The blob that it replaced. */
  previous?: string;
}

/** The versions that the commits wrote, oldest first. */
export const writtenVersions = oncePer(async ({ history }: ChangeSet): Promise<FileVersion[]> => {
  if (!history) return [];
  const layout = ['-z', '--raw', '--no-abbrev', '--no-renames', '--no-show-signature', '--format=%H'];
  const range = ['--no-merges', '--topo-order', '--reverse', `${history.target}..${history.head}`, '--'];
  const fields = records(await history.repository.git(['log', ...layout, ...range]));
  const versions: FileVersion[] = [];
  let commit = '';
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at]!.trim();
    if (!field.startsWith(':')) {
      commit = field;
      continue;
    }
    const [oldMode = '', mode = '', previous, blob = ''] = field.slice(1).split(' ');
    const path = fields[++at]!;
    if (isRegularFile(mode))
      versions.push({ path, blob, commit, previous: isRegularFile(oldMode) ? previous : undefined });
  }
  return uniqueBy(versions, ({ path, blob }) => `${blob} ${path}`);
});

/** Those that neither the head nor the merge base has. */
export async function replacedVersions(change: ChangeSet): Promise<FileVersion[]> {
  return (await writtenVersions(change)).filter(({ path, blob }) =>
    [change.head, change.base].every(({ snapshot }) => snapshot.files.get(path) !== blob),
  );
}
