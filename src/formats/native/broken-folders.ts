import { isBrokenLink } from '../../git/symbolic-links.js';
import type { Failure } from '../../parsing/parser.js';
import type { Source } from '../source.js';

/** The broken symbolic links that stand where a folder, one above it or one inside it should be. */
export async function brokenFolders(source: Source, folder: string): Promise<[path: string, failure: Failure][]> {
  const { snapshot, files } = source;
  if (!snapshot.behind) return [];
  const around = folder.split('/').map((_, index, names) => names.slice(0, index + 1).join('/'));
  const inside = files.under(folder).filter((path) => !/\.\w+$/.test(path));
  const broken = [...around, ...inside].filter(
    (path) => isBrokenLink(snapshot, path) && !files.isIgnoredByConfig(path),
  );
  return [...(await snapshot.read(broken))].flatMap(([path, content]) =>
    Buffer.isBuffer(content) ? [] : [[path, { cause: content.message, line: 1 }]],
  );
}
