// Finds the contracts in two files or folders on disk. Only a folder that was named is ever listed.
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { tooLarge } from '../git/blobs.js';
import { folderSnapshot, readFromDisk } from '../git/folder.js';
import { isBrokenLink } from '../git/symbolic-links.js';
import type { ContractKind } from '../model/contract.js';
import { CannotJudge, UnreadableFile } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { contractKindOf, looksLikeSchema, mayBeContract } from './detect.js';
import { pairContracts, type ContractFiles } from './pairing.js';
import type { ContractPair, FileReader } from './source.js';
import { textOfFile } from './text.js';

export interface DiskOptions {
  as?: ContractKind;
  /** The folder that references may not leave. */
  repo?: string;
}

export interface DiskSide {
  given: string;
  isFolder: boolean;
  /** What the paths in its results are relative to. */
  folder: string;
}

export function sideAt(given: string): DiskSide {
  if (!existsSync(given)) throw new CannotJudge(`${given}: there is no such file or folder.`);
  const isFolder = statSync(given).isDirectory();
  return { given, isFolder, folder: realpathSync.native(isFolder ? given : dirname(given)) };
}

const isWithin = (root: string, path: string): boolean =>
  relative(root, path).split(sep)[0] !== '..' && !isAbsolute(relative(root, path));

function nearestAbove(folder: string, test: (candidate: string) => boolean): string | undefined {
  if (test(folder)) return folder;
  return dirname(folder) === folder ? undefined : nearestAbove(dirname(folder), test);
}

/** The repository that holds the file. Without one, the working folder, or else the folder that holds both versions. */
function boundaryOf({ folder }: DiskSide, other: DiskSide, repo?: string): string {
  if (repo !== undefined) return [realpathSync.native(repo)].find((root) => isWithin(root, folder)) ?? folder;
  const isUsable = (root: string): boolean => isWithin(root, folder) && dirname(root) !== root;
  const common = nearestAbove(folder, (candidate) => isWithin(candidate, other.folder)) ?? folder;
  const workTree = nearestAbove(folder, (candidate) => existsSync(join(candidate, '.git')));
  return workTree ?? [process.cwd(), common].filter(isUsable).sort((a, b) => a.length - b.length)[0] ?? folder;
}

function readerOf(side: DiskSide, boundary: string, named?: [string, Buffer | UnreadableFile]): FileReader {
  const read = (path: string): Buffer | UnreadableFile | undefined => {
    if (path === named?.[0]) return named[1];
    const file = resolve(side.folder, path);
    return isWithin(boundary, file) ? readFromDisk(boundary, relative(boundary, file)) : undefined;
  };
  return {
    async read(paths) {
      const contents = [...paths].map((path) => [path, read(path)] as const);
      return new Map(contents.filter((entry): entry is [string, Buffer | UnreadableFile] => entry[1] !== undefined));
    },
  };
}

/** A file that the user names may be a link or a pipe. */
function readNamed({ given }: DiskSide): Buffer | UnreadableFile {
  const { size } = statSync(given);
  return size > LIMITS.fileBytes ? tooLarge(size, LIMITS.fileBytes) : readFileSync(given);
}

function kindOf(path: string, bytes: Buffer | UnreadableFile, orSchema: boolean): ContractKind | undefined {
  if (bytes instanceof UnreadableFile) throw new CannotJudge(`${path}: ${bytes.message}`);
  const text = textOfFile(bytes);
  return contractKindOf(path, text) ?? (orSchema && looksLikeSchema(text) ? 'json-schema' : undefined);
}

function filePair(before: DiskSide, after: DiskSide, { as, repo }: DiskOptions): ContractPair {
  const [was, is] = [readNamed(before), readNamed(after)];
  const kind = as ?? kindOf(after.given, is, false) ?? kindOf(before.given, was, true) ?? kindOf(after.given, is, true);
  if (!kind)
    throw new CannotJudge(`${after.given}: it is not clear what kind of contract this is. Name the kind with --as.`);
  const newName = basename(after.given);
  // To Protobuf a file's name is part of the contract, but these two are versions of one file.
  const oldName = kind === 'proto' ? newName : basename(before.given);
  return {
    kind,
    before: { snapshot: readerOf(before, boundaryOf(before, after, repo), [oldName, was]), paths: [oldName] },
    after: { snapshot: readerOf(after, boundaryOf(after, before, repo), [newName, is]), paths: [newName] },
  };
}

async function contractsIn(side: DiskSide, other: DiskSide, { as, repo }: DiskOptions): Promise<ContractFiles> {
  const snapshot = readerOf(side, boundaryOf(side, other, repo));
  const kinds = new Map<string, ContractKind>();
  const listing = folderSnapshot(side.folder);
  const isOwnFile = (path: string): boolean => !listing.behind?.(path) && !isBrokenLink(listing, path);
  for (const path of [...listing.files.keys()].filter(mayBeContract).filter(isOwnFile)) {
    const bytes = (await snapshot.read([path])).get(path);
    const kind = bytes && kindOf(path, bytes, as === 'json-schema');
    if (kind && (!as || kind === as)) kinds.set(path, kind);
  }
  return { snapshot, kinds };
}

export async function pairsOnDisk(before: DiskSide, after: DiskSide, options: DiskOptions): Promise<ContractPair[]> {
  if (before.isFolder !== after.isFolder) throw new CannotJudge('Give two files or two folders, not one of each.');
  if (!after.isFolder) return [filePair(before, after, options)];
  const pairs = pairContracts(await contractsIn(before, after, options), await contractsIn(after, before, options));
  if (pairs.length > 0) return pairs;
  throw new CannotJudge(
    `Neither ${before.given} nor ${after.given} holds a contract${options.as ? ` of the kind ${options.as}` : ''}.`,
  );
}
