import type { ChangeSet } from '../change/change-set.js';
import { replacedVersions, type FileVersion } from '../change/earlier-versions.js';
import type { Snapshot } from '../git/snapshot.js';
import { coversFile, type Gate } from '../graph/gate-scope.js';
import { groupBy } from '../model/collections.js';

/** The versions of a gate's files that a later commit of the pull request replaced or removed. */
export async function coveredVersions(gate: Gate, change: ChangeSet): Promise<FileVersion[]> {
  return (await replacedVersions(change)).filter(({ path }) =>
    change.sides.some((side) => coversFile(gate, side, path)),
  );
}

/** A snapshot holds one version of a path, so these are dealt into as few snapshots as can hold them all. */
export function inSnapshots<T extends { path: string; blob: string }>(
  { history }: ChangeSet,
  versions: T[],
): { snapshot: Snapshot; held: Map<string, T> }[] {
  const rounds: Map<string, T>[] = [];
  for (const [path, ofPath] of groupBy(versions, (version) => version.path))
    for (const [round, version] of ofPath.entries()) (rounds[round] ??= new Map()).set(path, version);
  return rounds.map((held) => ({
    held,
    snapshot: history!.repository.versions(new Map([...held].map(([path, { blob }]) => [path, blob]))),
  }));
}
