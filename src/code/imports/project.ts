import { posix } from 'node:path';
import { isInIgnoredFolder } from '../../parsing/file-index.js';
import type { ParseCache } from '../../parsing/parse-cache.js';
import type { Parser } from '../../parsing/parser.js';
import { isUnder } from '../../model/globs.js';
import { folderOf } from '../../model/paths.js';
import { nameIndexOf } from '../../git/name-index.js';
import type { Snapshot } from '../../git/snapshot.js';
import { groupBy, once } from '../../model/collections.js';

export const joinPath = (...parts: string[]): string => posix.join('.', ...parts).replace(/^\.$|\/$/, '');

/** The folders around a path, from its own up to the root. */
export function foldersAround(path: string): string[] {
  const folder = folderOf(path);
  return folder === '' ? [''] : [folder, ...foldersAround(folder)];
}

/** What a resolver may ask of a snapshot. Build files are read on first use, and all of one name in one batch. */
export class Project {
  private readonly byFolder = once(() => groupBy(this.snapshot.files.keys(), folderOf));

  constructor(
    private readonly snapshot: Snapshot,
    private readonly cache: ParseCache,
  ) {}

  has(path: string): boolean {
    return this.snapshot.files.has(path);
  }

  named(...names: string[]): string[] {
    return names
      .flatMap((name) => nameIndexOf(this.snapshot).named(name.toLowerCase()))
      .filter((path) => !isInIgnoredFolder(path));
  }

  withExtension(...extensions: string[]): string[] {
    return extensions.flatMap((extension) => nameIndexOf(this.snapshot).withExtension(extension));
  }

  under(folder: string): string[] {
    return [...this.snapshot.files.keys()].filter((path) => isUnder(path, folder));
  }

  filesIn(folder: string): string[] {
    return this.byFolder().get(folder) ?? [];
  }

  /** A build file that cannot be read is left out: its own toolchain will complain. */
  async parse<T>(paths: string[], parser: Parser<T>): Promise<Map<string, T>> {
    return (await this.cache.parse(this.snapshot, paths, parser)).values;
  }
}
