import { CannotJudge } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { decode } from './decode.js';
import type { Snapshot } from './snapshot.js';

/** A rename is a removal and an addition, so it counts under both paths. */
export interface FileChange {
  path: string;
  status: 'added' | 'modified' | 'removed';
}

function pathsThatMayDiffer(base: Snapshot, head: Snapshot): string[] {
  const rootOf = (snapshot: Snapshot): Snapshot => (snapshot.origin ? rootOf(snapshot.origin.snapshot) : snapshot);
  const edited = ({ origin }: Snapshot): string[] => (origin ? [...origin.paths, ...edited(origin.snapshot)] : []);
  const all = ({ files, links }: Snapshot): string[] => [...files.keys(), ...(links?.keys() ?? [])];
  return rootOf(base) === rootOf(head) ? [...edited(base), ...edited(head)] : [...all(base), ...all(head)];
}

export function changedFiles(base: Snapshot, head: Snapshot, most: number = LIMITS.changedFiles): FileChange[] {
  const entryOf = ({ files, links }: Snapshot, path: string): string | undefined =>
    links?.has(path) ? `link ${links.get(path)} ${files.get(path)}` : files.get(path);
  const changes = new Map<string, FileChange['status']>();
  for (const path of pathsThatMayDiffer(base, head)) {
    const [before, after] = [entryOf(base, path), entryOf(head, path)];
    if (before !== after)
      changes.set(path, before === undefined ? 'added' : after === undefined ? 'removed' : 'modified');
  }
  if (changes.size > most) {
    throw new CannotJudge(`The change has ${changes.size} files, and the limit is ${most}. Split it up.`);
  }
  return [...changes.keys()].sort().map((path) => ({ path, status: changes.get(path)! }));
}

/** Those of `paths` that differ in more than their encoding and line ends. */
export async function withChangedText(base: Snapshot, head: Snapshot, paths: string[]): Promise<string[]> {
  const [before, after] = await Promise.all([base.read(paths), head.read(paths)]);
  return paths.filter((path) => {
    const [old, current] = [before.get(path), after.get(path)];
    return !Buffer.isBuffer(old) || !Buffer.isBuffer(current) || decode(old).trimEnd() !== decode(current).trimEnd();
  });
}
