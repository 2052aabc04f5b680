import { lstatSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { foldersAround } from '../code/imports/project.js';
import { CannotJudge } from '../model/errors.js';

/** A file that a command wants to create. Planning it and writing it are separate, so a dry run is the plan alone. */
export interface NewFile {
  path: string;
  content: string;
}

/** The place of a repository's file on disk. A configured folder or a symbolic link cannot lead it outside. */
export function placeOf(root: string, path: string): string {
  if (posix.isAbsolute(path) || path.split(/[/\\]/).includes('..'))
    throw new CannotJudge(`${path} is outside the repository.`);
  const link = [path, ...foldersAround(path)].find(
    (each) => each && lstatSync(join(root, each), { throwIfNoEntry: false })?.isSymbolicLink(),
  );
  if (link) throw new CannotJudge(`${link} is a symbolic link, so nothing was written there.`);
  return join(root, path);
}

/** Creates the files that do not exist yet, and never touches one that does. */
export function createFiles(root: string, files: NewFile[]): { created: string[]; kept: string[] } {
  const result = { created: [] as string[], kept: [] as string[] };
  const places = files.map(({ path }) => placeOf(root, path));
  for (const [index, { path, content }] of files.entries()) {
    mkdirSync(dirname(places[index]!), { recursive: true });
    try {
      writeFileSync(places[index]!, content, { flag: 'wx' });
      result.created.push(path);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      result.kept.push(path);
    }
  }
  return result;
}

/** Replaces a file through a rename, so that a crash or a full disk cannot leave half of it. */
export function replaceFile(root: string, path: string, content: Buffer | string): void {
  const place = placeOf(root, path);
  const draft = `${place}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, content, { flag: 'wx', mode: lstatSync(place).mode });
    renameSync(draft, place);
  } finally {
    rmSync(draft, { force: true });
  }
}
