import { CannotJudge } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { decode } from './decode.js';
import type { Snapshot } from './snapshot.js';

/** A rename is a removal and an addition, so it counts under both paths. */
export interface FileChange {
  path: string;
  status: 'added' | 'modified' | 'removed';
}

const NO_LINKS: ReadonlyMap<string, string> = new Map();

export function changedFiles(base: Snapshot, head: Snapshot, most: number = LIMITS.changedFiles): FileChange[] {
  const changes = new Map<string, FileChange['status']>();
  const compare = (before: ReadonlyMap<string, string>, after: ReadonlyMap<string, string>): void => {
    for (const [path, id] of after) {
      const earlier = before.get(path);
      if (earlier !== id) changes.set(path, earlier === undefined && !changes.has(path) ? 'added' : 'modified');
    }
    for (const path of before.keys())
      if (!after.has(path)) changes.set(path, changes.has(path) ? 'modified' : 'removed');
  };
  compare(base.files, head.files);
  compare(base.links ?? NO_LINKS, head.links ?? NO_LINKS);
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
