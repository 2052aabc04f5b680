import { isSourceFile } from '../code/languages.js';
import { withoutUntouchedFunctions } from '../code/untouched-functions.js';
import { decode, isBinary } from '../git/decode.js';
import { memorySnapshot, overlay, type Snapshot } from '../git/snapshot.js';
import { oncePer } from '../model/collections.js';
import { LIMITS } from '../model/limits.js';
import type { ChangeSet } from './change-set.js';

export interface TrimmedSides {
  base: Snapshot;
  head: Snapshot;
  /** The texts that differ from the real ones. */
  texts: Map<string, { before: string; after: string }>;
}

const isText = (bytes: unknown): bytes is Buffer =>
  Buffer.isBuffer(bytes) && bytes.length <= LIMITS.sourceFileBytes && !isBinary(bytes);

/** Both sides, with each large edited file cut down to what the edit can bear on. Lines keep their numbers. */
export const trimmedSides = oncePer(async ({ base, head, files }: ChangeSet): Promise<TrimmedSides> => {
  const paths = files.filter(({ path, status }) => status === 'modified' && isSourceFile(path)).map(({ path }) => path);
  const [old, current] = await Promise.all([base.snapshot.read(paths), head.snapshot.read(paths)]);
  const texts: TrimmedSides['texts'] = new Map();
  for (const path of paths) {
    const [before, after] = [old.get(path), current.get(path)];
    const trimmed = isText(before) && isText(after) && withoutUntouchedFunctions(decode(before), decode(after));
    if (trimmed) texts.set(path, trimmed);
  }
  const trim = (snapshot: Snapshot, side: 'before' | 'after'): Snapshot => {
    const inMemory = memorySnapshot(Object.fromEntries([...texts].map(([path, both]) => [path, both[side]])));
    return texts.size > 0 ? overlay(snapshot, inMemory, texts.keys()) : snapshot;
  };
  return { base: trim(base.snapshot, 'before'), head: trim(head.snapshot, 'after'), texts };
});
