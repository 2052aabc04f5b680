import { readInTurns, type Snapshot } from '../git/snapshot.js';
import { textId } from '../model/digest.js';
import { PackStore } from './pack-store.js';
import {
  runParser,
  type Failure,
  type Folder,
  type FolderParse,
  type FolderParser,
  type Outcome,
  type Parser,
} from './parser.js';
import { Shelf } from './shelf.js';

/** For the question whether a shelf is worth saving. */
const USUAL_FILE_BYTES = 3000;

/** Like git's id of a tree, which a work tree lacks. Nothing where a file has no id. */
function folderId({ files: ids }: Snapshot, folder: string, files: string[]): string | undefined {
  if (!files.every((path) => ids.get(path))) return undefined;
  return files.map((path) => ids.get(path) + path.slice(folder.length)).join('\0');
}

/**
 * The one cache. Each value lies under the name of what made it, a path, and the id of the content that it was made
 * from. So base and head share nearly every parse, and with a folder, later runs share them too.
 */
export class ParseCache {
  private readonly shelves = new Map<string, Shelf<unknown>>();
  private readonly derivations = new Map<string, { inputs: unknown[]; value: unknown }>();
  private readonly store: PackStore | undefined;

  /** `scope` names the repository, so that each has its own packs. */
  constructor(location?: { dir: string; scope: string }) {
    this.store = location && new PackStore(location.dir, location.scope);
  }

  /** The results come in the order of `paths`. A path that the snapshot lacks is left out. */
  async parse<T>(
    snapshot: Snapshot,
    paths: Iterable<string>,
    parser: Parser<T>,
  ): Promise<{ values: Map<string, T>; failures: Map<string, Failure> }> {
    const values = new Map<string, T>();
    const failures = new Map<string, Failure>();
    const { files } = snapshot;
    const wanted = [...paths].filter((path) => files.has(path));
    if (wanted.length === 0) return { values, failures };

    const shelf = this.shelfOf(parser);
    const known = wanted.map((path) => shelf.get(path, files.get(path)!));
    const fresh = new Map<string, Outcome<T>>();
    const missing = wanted.filter((_, at) => !known[at]);
    for await (const batch of readInTurns(snapshot, missing)) {
      for (const [path, bytes] of batch) {
        const id = files.get(path);
        // Another question may have been about the same file meanwhile.
        const meanwhile = id && shelf.get(path, id);
        const outcome = meanwhile || (await runParser(parser, path, bytes));
        fresh.set(path, outcome);
        if (id && !meanwhile) shelf.put(path, id, outcome, Buffer.isBuffer(bytes) ? bytes.length : 0);
      }
    }
    wanted.forEach((path, at) => {
      const outcome = known[at] ?? fresh.get(path);
      if (outcome && 'failure' in outcome) failures.set(path, outcome.failure);
      else if (outcome) values.set(path, outcome.value);
    });
    return { values, failures };
  }

  /** One value for each folder, made of the parses of its files. While none of them changes, none is looked at. */
  async parseFolders<T, Sum>(
    snapshot: Snapshot,
    folders: Folder[],
    parser: FolderParser<T, Sum>,
  ): Promise<Map<string, FolderParse<Sum>>> {
    if (folders.length === 0) return new Map();
    const shelf = this.shelfOf<FolderParse<Sum>>({ name: parser.name });
    const parses = new Map<string, FolderParse<Sum>>();
    const missing: (Folder & { id?: string })[] = [];
    for (const { folder, files } of folders) {
      const id = folderId(snapshot, folder, files);
      const known = id && shelf.get(folder, id);
      if (known && 'value' in known) parses.set(folder, known.value);
      else missing.push({ folder, files, id });
    }

    const paths = missing.flatMap(({ files }) => files.filter(parser.reads));
    // Only the sums are worth keeping.
    const { values, failures } = await new ParseCache().parse(snapshot, paths, parser);
    for (const { folder, files, id } of missing) {
      const failed = files.filter((path) => failures.has(path));
      const value = {
        sum: parser.sum({ folder, files }, values),
        failures: failed.map((path) => ({ path, ...failures.get(path)! })),
      };
      parses.set(folder, value);
      if (id) shelf.put(folder, id, { value }, files.length * USUAL_FILE_BYTES);
    }
    return parses;
  }

  /** For what is made of a text that is no file, such as a spec's requirements. The rules for a `Parser` hold. */
  madeOf<T>(name: string, path: string, text: string, make: () => T): T {
    const [shelf, id] = [this.shelfOf<T>({ name }), textId(text)];
    const known = shelf.get(path, id);
    if (known && 'value' in known) return known.value;
    const value = make();
    shelf.put(path, id, { value }, text.length);
    return value;
  }

  /**
   * What is made of several parses, kept in memory for as long as `inputs` are the very same. Base and head then share
   * its nodes, and the diff passes them over.
   */
  derived<T>(name: string, inputs: unknown[], compute: () => T): T {
    const known = this.derivations.get(name);
    if (known?.inputs.length === inputs.length && known.inputs.every((input, at) => input === inputs[at]))
      return known.value as T;
    const value = compute();
    this.derivations.set(name, { inputs, value });
    return value;
  }

  /** Keeps what this run parsed, and lets go of most of what it did not use. */
  save(): void {
    if (!this.store) return;
    let hasWritten = false;
    for (const [name, shelf] of this.shelves) {
      const entries = shelf.takeForSaving();
      if (entries) this.store.write(name, entries);
      hasWritten ||= entries !== undefined;
    }
    if (hasWritten) this.store.prune();
  }

  private shelfOf<T>({ name, stored }: Pick<Parser<T>, 'name' | 'stored'>): Shelf<T> {
    if (!this.shelves.has(name)) this.shelves.set(name, new Shelf(this.store?.read(name) ?? [], stored));
    return this.shelves.get(name) as Shelf<T>;
  }
}
