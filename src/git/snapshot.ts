import { createHash } from 'node:crypto';
import { chunked } from '../model/collections.js';
import { UnreadableFile } from '../model/errors.js';
import { decode } from './decode.js';

export type Contents = Map<string, Buffer | UnreadableFile>;

/** The files of a commit, a work tree or a folder, also under the paths that symbolic links give them. */
export interface Snapshot {
  /** The commit, when the snapshot is exactly one. */
  readonly commit?: string;
  /** Each path with its blob id. The id is empty where it is not known, and then nothing is cached. */
  readonly files: ReadonlyMap<string, string>;
  /** Symbolic links and submodules, with the id of what they hold. */
  readonly links?: ReadonlyMap<string, string>;
  /** Where the file really lies, for a path that runs through a symbolic link. */
  readonly behind?: (path: string) => string | undefined;
  /** An earlier snapshot that differs from this one in these paths at most. It saves passes over the whole tree. */
  readonly origin?: { snapshot: Snapshot; paths: string[] };
  /** Reads in one batch, so ask for many at once. A missing path is left out; a file past the limit is an error value. */
  read(paths: Iterable<string>): Promise<Contents>;
}

/** What reading gives for a symbolic link that leads to no file of the repository. */
export class BrokenLink extends UnreadableFile {}

export const blobId = (bytes: Buffer): string =>
  createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');

// Bounds the bytes that are held at once when a whole tree is read.
const MOST_FILES_ASKED = 5000;
const FILES_PER_TURN = 16;

/** Gives the files as they come, so that git reads the next ones on another core while the caller works. */
export async function* readInTurns(snapshot: Snapshot, paths: string[]): AsyncGenerator<Contents> {
  for (const asked of chunked(paths, MOST_FILES_ASKED)) {
    const turns = chunked(asked, FILES_PER_TURN).map((some) => snapshot.read(some));
    // A failure is thrown by the turn that meets it first.
    for (const turn of turns) turn.catch(() => {});
    while (turns.length > 0) yield turns.shift()!;
  }
}

/** Decoded texts. A broken link has none. Throws when one of the files is too large to read. */
export async function readTexts(snapshot: Snapshot, paths: Iterable<string>): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const [path, bytes] of await snapshot.read(paths)) {
    if (bytes instanceof BrokenLink) continue;
    if (bytes instanceof UnreadableFile) throw new UnreadableFile(`${path}: ${bytes.message}`);
    texts.set(path, decode(bytes));
  }
  return texts;
}

export async function readText(snapshot: Snapshot, path: string): Promise<string | undefined> {
  return (await readTexts(snapshot, [path])).get(path);
}

/** A copy of a listing in which some paths have a new id, or none. It stays in the order of its paths. */
export function withEdits(
  files: ReadonlyMap<string, string>,
  edits: Map<string, string | undefined>,
): Map<string, string> {
  const added = [...edits.keys()].filter((path) => edits.get(path) !== undefined && !files.has(path)).sort();
  const edited = new Map<string, string>();
  let next = 0;
  files.forEach((id, path) => {
    while (next < added.length && added[next]! < path) edited.set(added[next++]!, '');
    edited.set(path, id);
  });
  for (const path of added.slice(next)) edited.set(path, '');
  for (const [path, id] of edits) {
    if (id === undefined) edited.delete(path);
    else edited.set(path, id);
  }
  return edited;
}

/** `under` with some files replaced by those of `over`. A path that `over` lacks is deleted. */
export function overlay(under: Snapshot, over: Snapshot, paths: Iterable<string>): Snapshot {
  const replaced = new Map([...paths].map((path) => [path, over.files.get(path)]));
  return {
    files: withEdits(under.files, replaced),
    links: under.links,
    behind: (path) => (replaced.has(path) ? over : under).behind?.(path),
    origin: { snapshot: under, paths: [...replaced.keys()] },
    async read(wanted) {
      const all = [...wanted];
      const [kept, fresh] = await Promise.all([
        under.read(all.filter((path) => !replaced.has(path))),
        over.read(all.filter((path) => replaced.has(path))),
      ]);
      return new Map([...kept, ...fresh]);
    },
  };
}

/** Files that exist only in memory, such as an editor's unsaved text. */
export function memorySnapshot(contents: Record<string, string | Buffer>): Snapshot {
  const bytes = new Map(Object.entries(contents).map(([path, content]) => [path, Buffer.from(content)]));
  return {
    files: new Map([...bytes].map(([path, content]) => [path, blobId(content)])),
    read: async (paths) =>
      new Map([...paths].filter((path) => bytes.has(path)).map((path) => [path, bytes.get(path)!])),
  };
}
