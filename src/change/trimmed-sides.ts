import { isSourceFile } from '../code/languages.js';
import { withoutUntouchedFunctions } from '../code/untouched-functions.js';
import type { OpenedFile } from '../git/opened-files.js';
import type { Snapshot } from '../git/snapshot.js';
import { oncePer } from '../model/collections.js';
import { LIMITS } from '../model/limits.js';
import type { ChangeSet } from './change-set.js';

export interface TrimmedSides {
  /** Each has only the changed files. */
  base: Snapshot;
  head: Snapshot;
  /** The texts that differ from the real ones. */
  texts: Map<string, { before: string; after: string }>;
}

/** The other numbers of a file bear on an edited one, so only a large file gives them up. */
const SMALL_FILE = 20_000;

const isParsed = (file: OpenedFile | undefined): file is OpenedFile =>
  Buffer.isBuffer(file?.content) && file.content.length <= LIMITS.sourceFileBytes;

async function trimmedTexts({ files, opened }: ChangeSet): Promise<TrimmedSides['texts']> {
  const paths = files.filter(({ path, status }) => status === 'modified' && isSourceFile(path)).map(({ path }) => path);
  const [old, current] = await Promise.all([opened.base.open(paths), opened.head.open(paths)]);
  const texts: TrimmedSides['texts'] = new Map();
  for (const path of paths) {
    const [before, after] = [old.get(path), current.get(path)].map((file) =>
      isParsed(file) ? file.text() : undefined,
    );
    if (before && after && Math.min(before.length, after.length) >= SMALL_FILE)
      texts.set(path, withoutUntouchedFunctions(before, after));
  }
  return texts;
}

/** Both sides, with each large edited file cut down to what the edit can bear on. Lines keep their numbers. */
export const trimmedSides = oncePer(async (change: ChangeSet): Promise<TrimmedSides> => {
  const texts = await trimmedTexts(change);
  const idOf = (side: 'base' | 'head', path: string): string => change[side].snapshot.files.get(path)!;

  const trim = (side: 'base' | 'head', version: 'before' | 'after'): Snapshot => {
    // A trimmed text is made of both versions. Where one has no id, neither has it, and nothing is cached.
    const trimmedId = (path: string): string => {
      const ids = [idOf('base', path), idOf('head', path)];
      return ids.includes('') ? '' : `${version} ${ids.join(' ')}`;
    };
    const paths = change.files.map(({ path }) => path).filter((path) => change[side].snapshot.files.has(path));
    return {
      files: new Map(paths.map((path) => [path, texts.has(path) ? trimmedId(path) : idOf(side, path)])),
      async read(wanted) {
        const contents = await change.opened[side].read(wanted);
        for (const path of contents.keys())
          if (texts.has(path)) contents.set(path, Buffer.from(texts.get(path)![version]));
        return contents;
      },
    };
  };
  return { base: trim('base', 'before'), head: trim('head', 'after'), texts };
});
