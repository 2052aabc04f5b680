import { createHash } from 'node:crypto';
import { UnreadableFile } from '../model/errors.js';
import { decode } from './decode.js';

/** The regular files of a commit, a work tree or a folder. Symbolic links and submodules are never followed. */
export interface Snapshot {
  /** The commit, when the snapshot is exactly one. */
  readonly commit?: string;
  /** Each path with its blob id. The id is empty where it is not known, and then nothing is cached. */
  readonly files: ReadonlyMap<string, string>;
  /** Symbolic links and submodules, with the id of what they hold. They can change, but are not read. */
  readonly links?: ReadonlyMap<string, string>;
  /** Reads in one batch, so ask for many at once. A missing path is left out; a file past the limit is an error value. */
  read(paths: Iterable<string>): Promise<Map<string, Buffer | UnreadableFile>>;
}

export const blobId = (bytes: Buffer): string =>
  createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');

/** Decoded texts. Throws when one of the files is too large to read. */
export async function readTexts(snapshot: Snapshot, paths: Iterable<string>): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const [path, bytes] of await snapshot.read(paths)) {
    if (bytes instanceof UnreadableFile) throw new UnreadableFile(`${path}: ${bytes.message}`);
    texts.set(path, decode(bytes));
  }
  return texts;
}

export async function readText(snapshot: Snapshot, path: string): Promise<string | undefined> {
  return (await readTexts(snapshot, [path])).get(path);
}

/** `under` with some files replaced by those of `over`. A path that `over` lacks is deleted. */
export function overlay(under: Snapshot, over: Snapshot, paths: Iterable<string>): Snapshot {
  const replaced = new Set(paths);
  const files = new Map(under.files);
  for (const path of replaced) {
    const id = over.files.get(path);
    if (id === undefined) files.delete(path);
    else files.set(path, id);
  }
  return {
    files,
    links: under.links,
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
