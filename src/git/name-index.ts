import { addTo, groupBy, oncePer, remembering } from '../model/collections.js';
import { nameOf } from '../model/paths.js';
import type { Snapshot } from './snapshot.js';

/** Finds a snapshot's files without a pass over the whole tree for each question. Keys are in lower case. */
export interface NameIndex {
  named(name: string): string[];
  /** With its dot. */
  withExtension(extension: string): string[];
  /** At any depth. The root's own files are under the empty name. */
  inTopFolder(folder: string): string[];
}

/** A name with no dot is its own extension. */
function extensionIn(path: string): string {
  const nameStart = path.lastIndexOf('/') + 1;
  return path.slice(Math.max(nameStart, path.lastIndexOf('.'))).toLowerCase();
}

function indexOf(paths: string[]): NameIndex {
  const byExtension = new Map<string, string[]>();
  const byTopFolder = new Map<string, string[]>();
  // Paths come in order, so most have the extension and the top folder of the one before.
  let extension = '';
  let top = { prefix: '', key: '' };
  paths.forEach((path) => {
    if (!extension.startsWith('.') || !path.endsWith(extension)) extension = extensionIn(path);
    addTo(byExtension, extension, path);
    if (top.prefix === '' || !path.startsWith(top.prefix)) {
      const prefix = path.slice(0, path.indexOf('/') + 1);
      top = { prefix, key: prefix.slice(0, -1).toLowerCase() };
    }
    addTo(byTopFolder, top.key, path);
  });
  const byName = remembering((ending) => groupBy(byExtension.get(ending) ?? [], (path) => nameOf(path).toLowerCase()));
  return {
    named: (name) => byName(extensionIn(name)).get(name) ?? [],
    withExtension: (ending) => byExtension.get(ending) ?? [],
    inTopFolder: (folder) => byTopFolder.get(folder) ?? [],
  };
}

/** A snapshot that derives from another indexes only the paths that it adds. */
export const nameIndexOf = oncePer((snapshot: Snapshot): NameIndex => {
  if (!snapshot.origin) return indexOf([...snapshot.files.keys()]);
  const { snapshot: earlier, paths } = snapshot.origin;
  const inherited = nameIndexOf(earlier);
  const added = indexOf(paths.filter((path) => snapshot.files.has(path) && !earlier.files.has(path)));
  const removed = new Set(paths.filter((path) => !snapshot.files.has(path)));
  const patched = (question: keyof NameIndex) =>
    remembering((key: string) => {
      const all = inherited[question](key);
      const kept = removed.size === 0 ? all : all.filter((path) => !removed.has(path));
      return added[question](key).length === 0 ? kept : [...kept, ...added[question](key)].sort();
    });
  return { named: patched('named'), withExtension: patched('withExtension'), inTopFolder: patched('inTopFolder') };
});
