import { posix } from 'node:path';
import { groupBy, oncePer } from '../model/collections.js';
import type { Comparison } from './change-set.js';

/** The former path of each file that a change moves: one with the same bytes, or else the only one with its name. */
const formerPaths = oncePer(({ base, head, files }: Comparison): Map<string, string> => {
  const [removed, added] = (['removed', 'added'] as const).map((status) =>
    files.filter((file) => file.status === status).map(({ path }) => path),
  );
  const former = new Map<string, string>();

  const byContent = groupBy(removed!, (path) => base.snapshot.files.get(path));
  for (const path of added!) {
    const id = head.snapshot.files.get(path);
    const source = id && byContent.get(id)?.pop();
    if (source) former.set(path, source);
  }

  const byName = groupBy([...byContent.values()].flat(), (path) => posix.basename(path));
  for (const path of added!.filter((each) => !former.has(each))) {
    const namesakes = byName.get(posix.basename(path));
    if (namesakes?.length === 1) former.set(path, namesakes.pop()!);
  }
  return former;
});

/** Where the merge base has a file of the head. */
export const pathAtBase = (change: Comparison, path: string): string => formerPaths(change).get(path) ?? path;
