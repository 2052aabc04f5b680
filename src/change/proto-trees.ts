// Protobuf files are known by their path from an include root. Moving the root renames none of them.
import { nameIndexOf } from '../git/name-index.js';
import { contractFilesOf } from '../graph/contract-files.js';
import type { Intent } from '../graph/intent.js';
import { groupBy, oncePer } from '../model/collections.js';
import { folderOf } from '../model/paths.js';
import type { ChangeSet } from './change-set.js';

export const protoFilesOf = ({ snapshot }: Intent): string[] => nameIndexOf(snapshot).withExtension('.proto');

/** With its closing slash: the folder above those of the file's package, or else the file's own. */
function rootOf(side: Intent, path: string): string {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const inPackage = `${contractFilesOf(side).outline(path)?.protoPackage?.replaceAll('.', '/')}/`;
  return `/${folder}`.endsWith(`/${inPackage}`) ? folder.slice(0, -inPackage.length) : folder;
}

/** The new path of each file whose whole tree moved. */
export const movedProtoTrees = oncePer(async ({ base, head, files }: ChangeSet): Promise<Map<string, string>> => {
  const thatAre = (status: string): string[] =>
    files.filter((file) => file.status === status && file.path.endsWith('.proto')).map(({ path }) => path);
  const [removed, added, modified] = [thatAre('removed'), thatAre('added'), thatAre('modified')];
  const moves = new Map<string, string>();
  if (removed.length === 0 || added.length === 0) return moves;
  await contractFilesOf(base).load([...removed, ...modified]);
  await contractFilesOf(head).load(added);

  const arrivals = groupBy(added, (path) => path.slice(rootOf(head, path).length));
  const imported = new Set(modified.flatMap((path) => contractFilesOf(base).referencesOf(path)));
  for (const [root, paths] of groupBy(removed, (path) => rootOf(base, path))) {
    const staysBehind = protoFilesOf(base).some((path) => path.startsWith(root) && head.snapshot.files.has(path));
    // An importer that had to be edited shows that the old path was part of the name.
    if (staysBehind || paths.some((path) => imported.has(path))) continue;
    const landings = paths.flatMap((path) => arrivals.get(path.slice(root.length)) ?? []);
    const [likeliest] = [...groupBy(landings, (path) => rootOf(head, path))].sort(
      ([, a], [, b]) => b.length - a.length,
    );
    for (const path of likeliest ? paths : []) moves.set(path, likeliest![0] + path.slice(root.length));
  }
  return moves;
});

/** A package is a folder. One that moved with its tree goes by its new name. */
export const protoGroups = (paths: string[], moves: Map<string, string>): string[][] => [
  ...groupBy(paths, (path) => folderOf(moves.get(path) ?? path)).values(),
];
