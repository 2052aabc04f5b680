// What the cache asks of a parser, and how it runs one.
import { tooLarge } from '../git/blobs.js';
import { decode, isBinary, isMostlyText } from '../git/decode.js';
import { UnreadableFile } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';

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

/** A smaller form for the disk. Its `bulk`, such as prose that few runs look at, is decoded only on demand. */
export interface StoredForm<T> {
  pack(value: T): { light: unknown; bulk?: string };
  unpack(light: unknown, readBulk: () => string): T;
}

export interface Failure {
  cause: string;
  line: number;
}

export type Outcome<T> = { value: T } | { failure: Failure };

export interface Folder {
  folder: string;
  files: string[];
}

/** The rules for a `Parser` hold for the sum too. */
export interface FolderParser<T, Sum> extends Parser<T> {
  reads: (path: string) => boolean;
  sum(folder: Folder, parses: Map<string, T>): Sum;
}

export interface FolderParse<Sum> {
  sum: Sum;
  failures: (Failure & { path: string })[];
}

export async function runParser<T>(
  parser: Parser<T>,
  path: string,
  bytes: Buffer | UnreadableFile,
): Promise<Outcome<T>> {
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
