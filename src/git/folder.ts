import { lstatSync, readdirSync, readFileSync, readlinkSync, realpathSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { CannotJudge, messageOf, UnreadableFile } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { tooLarge } from './blobs.js';
import type { Snapshot } from './snapshot.js';
import { withLinksFollowed } from './symbolic-links.js';

const NEVER_LISTED = new Set(['.git', 'node_modules']);

export function refuseHugeTree(fileCount: number): void {
  if (fileCount > LIMITS.filesInTree) {
    throw new CannotJudge(`The tree has more than ${LIMITS.filesInTree} files, which is the limit.`);
  }
}

/** The bytes of a regular file inside `root`, which must be a real path. Undefined for anything else. */
export function readFromDisk(root: string, path: string): Buffer | UnreadableFile | undefined {
  try {
    const file = join(root, path);
    const stats = lstatSync(file);
    if (!stats.isFile() || relative(root, realpathSync.native(file)).split(sep)[0] === '..') return undefined;
    return stats.size > LIMITS.fileBytes ? tooLarge(stats.size, LIMITS.fileBytes) : readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === 'ENOENT' || code === 'ENOTDIR' ? undefined : new UnreadableFile(code ?? messageOf(error));
  }
}

/** The text of a symbolic link. Undefined for anything else. */
export function readLink(root: string, path: string): string | undefined {
  try {
    return readlinkSync(join(root, path)).replaceAll(sep, '/');
  } catch {
    return undefined;
  }
}

export function diskSnapshot(root: string, files: ReadonlyMap<string, string>): Snapshot {
  return {
    files,
    async read(paths) {
      const contents = new Map<string, Buffer | UnreadableFile>();
      for (const path of paths) {
        const content = files.has(path) ? readFromDisk(root, path) : undefined;
        if (content) contents.set(path, content);
      }
      return contents;
    },
  };
}

/** A plain folder, with no help from git. */
export function folderSnapshot(dir: string): Snapshot {
  const root = realpathSync.native(dir);
  const paths: string[] = [];
  const targets = new Map<string, string>();
  const folders = [''];
  for (const folder of folders) {
    for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
      if (NEVER_LISTED.has(entry.name)) continue;
      if (entry.isDirectory()) folders.push(`${folder}${entry.name}/`);
      else if (entry.isFile()) paths.push(folder + entry.name);
      else if (entry.isSymbolicLink()) targets.set(folder + entry.name, readLink(root, folder + entry.name) ?? '');
    }
    refuseHugeTree(paths.length);
  }
  return withLinksFollowed(diskSnapshot(root, new Map(paths.sort().map((path) => [path, '']))), targets);
}
