import { posix } from 'node:path';
import { groupBy } from './collections.js';

/** Empty at the root. */
export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));
export const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
export const withoutExtension = (path: string): string => path.replace(/\.[A-Za-z]\w{0,9}$/, '');
export const inFolder = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name);
export const isMarkdown = (path: string): boolean => /\.(?:md|markdown)$/i.test(path);

/** Where a relative link in a file leads. Nothing for a URL, an anchor, or a place outside the repository. */
export function linkedPath(from: string, target: string): string | undefined {
  const file = target.split(/[#?]/)[0]!.replaceAll('\\', '/').replaceAll('%20', ' ');
  if (file === '' || /^[a-z][a-z+.-]*:|^\/\//i.test(file)) return undefined;
  const path = file.startsWith('/') ? posix.normalize(file).slice(1) : posix.join(folderOf(from), file);
  return path.startsWith('../') ? undefined : path;
}

/**
 * A name for each folder. The packages of a monorepo may use one name twice: then each has its package in front,
 * which for the one at the root is nothing.
 */
export function distinctNames(
  folders: string[],
  split: (folder: string) => { scope: string; name: string },
): Map<string, string> {
  const groups = groupBy(folders, (folder) => split(folder).name);
  return new Map(
    folders.map((folder) => {
      const { scope, name } = split(folder);
      return [folder, groups.get(name)!.length > 1 ? inFolder(scope, name) : name];
    }),
  );
}
