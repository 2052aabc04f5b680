import { groupBy } from '../model/collections.js';
import { nameOf } from '../model/paths.js';

/**
 * The former path of each added file that has one: a removed file with the same bytes, or else the only one with its
 * name. Both maps give blob ids by path. No blob is read.
 */
export function pairRenames(removed: Map<string, string>, added: Map<string, string>): Map<string, string> {
  const former = new Map<string, string>();
  if (removed.size === 0 || added.size === 0) return former;
  const byContent = groupBy(removed.keys(), (path) => removed.get(path));
  for (const [path, id] of added) {
    const source = id && byContent.get(id)?.pop();
    if (source) former.set(path, source);
  }

  const byName = groupBy([...byContent.values()].flat(), nameOf);
  for (const path of added.keys()) {
    const namesakes = former.has(path) ? undefined : byName.get(nameOf(path));
    if (namesakes?.length === 1) former.set(path, namesakes.pop()!);
  }
  return former;
}
