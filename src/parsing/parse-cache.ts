import { tooLarge } from '../git/blobs.js';
import { decode, isBinary, isMostlyText } from '../git/decode.js';
import type { Snapshot } from '../git/snapshot.js';
import { UnreadableFile } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { PackStore, type PackEntry } from './pack-store.js';

/**
 * Turns one file into a plain value that survives JSON. The result may depend on nothing but the text and the path,
 * and is shared, so nobody may change it. Throws `UnreadableFile` for bad input.
 */
export interface Parser<T> {
  /** Unique, and fit for a file name. */
  name: string;
  /** By default, the limit for an intent file. */
  maxBytes?: number;
  /** It only tells whose file this is. It gets a large or damaged text too, so that the reader can refuse that aloud. */
  onlyRecognises?: boolean;
  parse(text: string, path: string): T | Promise<T>;
  stored?: StoredForm<T>;
}

/** A smaller form for the disk. Its `bulk`, such as prose that few runs look at, is parsed only on demand. */
export interface StoredForm<T> {
  pack(value: T): { light: unknown; bulk?: unknown };
  unpack(light: unknown, readBulk: () => unknown): T;
}

export interface Failure {
  cause: string;
  line: number;
}

type ParseResult = { value: unknown } | { failure: Failure };

interface Shelf {
  parser: Parser<unknown>;
  outcomes: Map<string, ParseResult>;
  used: Set<string>;
  misses: number;
}

// Bounds the bytes that are held at once when a whole tree is read.
const FILES_PER_BATCH = 5000;
// Writing a pack costs about as much as parsing this share of it again.
const MISS_SHARE_WORTH_SAVING = 0.1;
const MOST_UNUSED_KEPT = 2000;

async function run<T>(parser: Parser<T>, path: string, bytes: Buffer | UnreadableFile): Promise<ParseResult> {
  try {
    if (bytes instanceof UnreadableFile) throw bytes;
    const limit = parser.maxBytes ?? (parser.onlyRecognises ? LIMITS.fileBytes : LIMITS.intentFileBytes);
    if (bytes.length > limit) throw tooLarge(bytes.length, limit);
    if (parser.onlyRecognises ? !isMostlyText(bytes) : isBinary(bytes))
      throw new UnreadableFile('it is binary, not text');
    return { value: await parser.parse(decode(bytes), path) };
  } catch (error) {
    if (error instanceof UnreadableFile) return { failure: { cause: error.message, line: error.line } };
    if (error instanceof RangeError) return { failure: { cause: 'it is nested too deeply', line: 1 } };
    throw error;
  }
}

function packEntry({ stored }: Parser<unknown>, key: string, outcome: ParseResult): PackEntry {
  if (!stored || 'failure' in outcome) return { key, value: outcome };
  const { light, bulk } = stored.pack(outcome.value);
  return { key, value: { value: light }, bulk };
}

/** Parses by blob id and path, so base and head share nearly every parse. With a folder, later runs share them too. */
export class ParseCache {
  private readonly shelves = new Map<string, Shelf>();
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
    const wanted = [...paths].filter((path) => snapshot.files.has(path));
    if (wanted.length === 0) return { values, failures };

    const outcomes = await this.outcomesOf(snapshot, wanted, parser);
    for (const path of wanted) {
      const outcome = outcomes.get(path);
      if (outcome && 'failure' in outcome) failures.set(path, outcome.failure);
      else if (outcome) values.set(path, outcome.value as T);
    }
    return { values, failures };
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
      if (shelf.misses <= shelf.used.size * MISS_SHARE_WORTH_SAVING) continue;
      const unused = [...shelf.outcomes].filter(([key]) => !shelf.used.has(key)).slice(-MOST_UNUSED_KEPT);
      const used = [...shelf.used].map((key) => [key, shelf.outcomes.get(key)!] as const);
      this.store.write(
        name,
        [...unused, ...used].map(([key, outcome]) => packEntry(shelf.parser, key, outcome)),
      );
      shelf.misses = 0;
      hasWritten = true;
    }
    if (hasWritten) this.store.prune();
  }

  private async outcomesOf<T>(
    snapshot: Snapshot,
    paths: string[],
    parser: Parser<T>,
  ): Promise<Map<string, ParseResult>> {
    const shelf = this.shelfOf(parser);
    const keyOf = (path: string): string => `${snapshot.files.get(path)} ${path}`;
    const outcomes = new Map<string, ParseResult>();
    const missing: string[] = [];
    for (const path of paths) {
      const key = keyOf(path);
      const known = shelf.outcomes.get(key);
      if (known) {
        outcomes.set(path, known);
        shelf.used.add(key);
      } else missing.push(path);
    }

    for (let start = 0; start < missing.length; start += FILES_PER_BATCH) {
      for (const [path, bytes] of await snapshot.read(missing.slice(start, start + FILES_PER_BATCH))) {
        const outcome = await run(parser, path, bytes);
        outcomes.set(path, outcome);
        if (!snapshot.files.get(path)) continue;
        shelf.outcomes.set(keyOf(path), outcome);
        shelf.used.add(keyOf(path));
        shelf.misses++;
      }
    }
    return outcomes;
  }

  private shelfOf(parser: Parser<unknown>): Shelf {
    let shelf = this.shelves.get(parser.name);
    if (shelf) return shelf;
    shelf = { parser, outcomes: new Map(), used: new Set(), misses: 0 };
    for (const { key, value, readBulk } of this.store?.read(parser.name) ?? []) {
      const outcome = value as ParseResult;
      if (parser.stored && 'value' in outcome) outcome.value = parser.stored.unpack(outcome.value, readBulk);
      shelf.outcomes.set(key, outcome);
    }
    this.shelves.set(parser.name, shelf);
    return shelf;
  }
}
