import type { Snapshot } from '../git/snapshot.js';
import type { Config } from '../model/config.js';
import type { Diagnostic } from '../model/finding.js';
import { isUnder, literalPrefix } from '../model/globs.js';
import { LIMITS } from '../model/limits.js';
import { isInIgnoredFolder, type FileIndex } from '../parsing/file-index.js';
import type { ParseCache } from '../parsing/parse-cache.js';
import type { Failure, Folder, FolderParser, Parser } from '../parsing/parser.js';

export function unreadableFile(path: string, { line, cause }: Failure): Diagnostic {
  return {
    rule: 'unreadable-file',
    message: `This file cannot be read: ${cause.replace(/\.$/, '')}.`,
    fix: 'Correct the file, or list it under `ignore` in `.intent/config.yaml` if it holds no intent.',
    path,
    line,
    // Causes quote line numbers, which move.
    key: path,
  };
}

/** What a reader sees of a snapshot. Names match in any letter case; ignored and claimed files are left out. */
export class Source {
  readonly snapshot: Snapshot;
  readonly config: Config;
  readonly cache: ParseCache;
  readonly files: FileIndex;
  /** The folders that the config points this format at. Where there are any, it sees no file outside them. */
  readonly folders: string[];
  /** In a review, all the files in which its sides differ. History that has none of them may be read in summary. */
  readonly editedPaths?: string[];
  /** Files that a parser threw on. They are reported after the reader has run. */
  readonly unreadable: Diagnostic[] = [];

  constructor(shared: Pick<Source, 'snapshot' | 'config' | 'cache' | 'files' | 'editedPaths'>, folders: string[]) {
    this.snapshot = shared.snapshot;
    this.config = shared.config;
    this.cache = shared.cache;
    this.files = shared.files;
    this.editedPaths = shared.editedPaths;
    this.folders = folders.map(literalPrefix);
  }

  /** Whether the file exists, ignored or not. */
  has(path: string): boolean {
    return this.snapshot.files.has(path);
  }

  named(...names: string[]): string[] {
    return this.offered(names.flatMap((name) => this.files.named(name)));
  }

  /** Extensions have their dot: `.md`. */
  withExtension(...extensions: string[]): string[] {
    return this.offered(extensions.flatMap((extension) => this.files.withExtension(extension)));
  }

  /** The files of one extension whose whole path fits a pattern. */
  matching(extension: string, pattern: RegExp): string[] {
    return this.offered(this.files.withExtension(extension).filter((path) => pattern.test(path)));
  }

  /** The files at any depth below a folder, which is given from the root. */
  under(folder: string): string[] {
    return this.offered(this.files.under(folder));
  }

  /** Parses files in one batch, through the cache. One that cannot be read is reported and left out. */
  async parse<T>(paths: Iterable<string>, parser: Parser<T>): Promise<Map<string, T>> {
    const { values, failures } = await this.cache.parse(this.snapshot, paths, parser);
    for (const [path, failure] of failures) this.unreadable.push(unreadableFile(path, failure));
    return values;
  }

  /** For files that agents write with no tool to check them: one that cannot be read is a warning at most. */
  async parseOrWarn<T>(paths: Iterable<string>, parser: Parser<T>): Promise<Map<string, T>> {
    const { values, failures } = await this.cache.parse(this.snapshot, paths, parser);
    for (const [path, failure] of failures) this.unreadable.push({ ...unreadableFile(path, failure), atMost: 'warn' });
    return values;
  }

  /** One value for each folder. A file that cannot be read is a warning at most. */
  async parseFolders<T, Sum>(folders: Folder[], parser: FolderParser<T, Sum>): Promise<Map<string, Sum>> {
    const sums = new Map<string, Sum>();
    (await this.cache.parseFolders(this.snapshot, folders, parser)).forEach(({ sum, failures }, folder) => {
      sums.set(folder, sum);
      for (const failure of failures)
        this.unreadable.push({ ...unreadableFile(failure.path, failure), atMost: 'warn' });
    });
    return sums;
  }

  /**
   * For files that only their content shows to be this format's. One that cannot be read is reported when `isOwn` holds
   * for what is left of it.
   */
  async parseIfOwn<T>(
    paths: Iterable<string>,
    parser: Parser<T>,
    { isOwn = Boolean, atMost }: { isOwn?: (value: T) => boolean; atMost?: Diagnostic['atMost'] } = {},
  ): Promise<Map<string, T>> {
    const { values, failures } = await this.cache.parse(this.snapshot, paths, parser);
    const recognised = await this.probe(failures.keys(), {
      name: `${parser.name}-damaged`,
      onlyRecognises: true,
      parse: async (text, path) =>
        isOwn(await parser.parse(text.slice(0, LIMITS.intentFileBytes).replaceAll('\0', ''), path)),
    });
    for (const [path, failure] of failures)
      if (recognised.get(path)) this.unreadable.push({ ...unreadableFile(path, failure), atMost });
    return values;
  }

  /** For files that may well belong to no format: one that cannot be read is left out in silence. */
  async probe<T>(paths: Iterable<string>, parser: Parser<T>): Promise<Map<string, T>> {
    return (await this.cache.parse(this.snapshot, paths, parser)).values;
  }

  /** Those of the paths that this format may read. */
  offered(paths: string[]): string[] {
    return paths.filter((path) => this.isOffered(path));
  }

  /** Inside a format's own folder, a spec may be called `templates`. Only `outside`, the path up to there, counts. */
  isOffered(path: string, outside?: string): boolean {
    if (this.files.isClaimed(path) || this.files.isIgnoredByConfig(path)) return false;
    if (this.folders.length > 0) return this.folders.some((folder) => isUnder(path, folder));
    return outside === '' || !isInIgnoredFolder(outside === undefined ? path : `${outside}/`);
  }
}
