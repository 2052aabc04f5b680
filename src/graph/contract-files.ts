import { posix } from 'node:path';
import { isDataFile, mayBeContract } from '../contracts/detect.js';
import { outlineOf, type Outline } from '../contracts/outline.js';
import type { Parser } from '../parsing/parser.js';
import { withChangedText, type FileChange } from '../git/changes.js';
import { oncePer } from '../model/collections.js';
import { isUnder } from '../model/globs.js';
import { LIMITS } from '../model/limits.js';
import type { Intent } from './intent.js';

const outlineParser: Parser<Outline> = { name: 'contract-outline', maxBytes: LIMITS.fileBytes, parse: outlineOf };
const MAY_BE_A_PART = /\.(?:json|ya?ml|proto|avsc)$/i;
const NAMED_LIKE_A_CONTRACT = /(?:api|swagger|schema|contract)[^/]*(?:\/[^/]+)?$/i;

/** The kinds of the contract files of one side, and what they refer to. */
class ContractFiles {
  private readonly outlines = new Map<string, Outline | undefined>();

  constructor(private readonly side: Intent) {}

  /** Reads the files and all that they refer to, a round at a time. */
  async load(paths: string[]): Promise<void> {
    const { cache, snapshot } = this.side;
    for (let round = paths; round.length > 0;) {
      const fresh = new Set(round.filter((path) => !this.outlines.has(path)));
      const { values } = await cache.parse(snapshot, fresh, outlineParser);
      for (const path of fresh) this.outlines.set(path, values.get(path));
      round = [...fresh].flatMap((path) => this.referencesOf(path));
    }
  }

  outline(path: string): Outline | undefined {
    return this.outlines.get(path);
  }

  /** The loaded files, and all that they refer to. */
  reachedFrom(paths: string[]): Set<string> {
    const reached = new Set(paths);
    for (const path of reached) for (const next of this.referencesOf(path)) reached.add(next);
    return reached;
  }

  referencesOf(path: string): string[] {
    const { files } = this.side.snapshot;
    return (this.outline(path)?.references ?? []).flatMap(
      (candidates) => candidates.find((each) => files.has(each)) ?? [],
    );
  }
}

export const contractFilesOf = oncePer((side: Intent) => new ContractFiles(side));

export const declaredContracts = ({ graph }: Intent): string[] =>
  graph.ofType('interface').flatMap(({ contracts = [] }) => contracts);

/** Those of `roots` that refer to one of `paths`, however indirectly. */
function referringTo(files: ContractFiles, roots: string[], paths: string[]): string[] {
  const targets = new Set(paths);
  return roots.filter((root) => [...files.reachedFrom([root])].some((path) => path !== root && targets.has(path)));
}

/** The contract files of interfaces that refer to a file whose text has changed. */
export async function contractsDependingOn(base: Intent, head: Intent, changed: FileChange[]): Promise<string[]> {
  const parts = changed
    .map(({ path }) => path)
    .filter((path) => base.snapshot.files.has(path) && MAY_BE_A_PART.test(path));
  if (parts.length === 0) return [];
  const files = contractFilesOf(base);
  const roots = declaredContracts(base).filter(mayBeContract);
  await files.load(roots);
  const reached = files.reachedFrom(roots.flatMap((root) => files.referencesOf(root)));
  return referringTo(
    files,
    roots,
    await withChangedText(
      base.snapshot,
      head.snapshot,
      parts.filter((path) => reached.has(path)),
    ),
  );
}

/**
 * The same for contracts that no interface declares. Reading every data file is slow, so unless a gate depends on
 * the answer, it looks only at those in a folder above or beside a part, and at those that are named like a contract.
 */
export async function strayContractsDependingOn(base: Intent, paths: string[], isGated: boolean): Promise<string[]> {
  const files = contractFilesOf(base);
  const parts = paths.filter((path) =>
    isGated && isDataFile(path) ? files.outline(path) : files.outline(path)?.isPartLike,
  );
  if (parts.length === 0) return [];
  const folders = [...new Set(parts.map((path) => posix.dirname(path)))];
  const isAbove = (path: string): boolean =>
    !path.includes('/') || folders.some((folder) => isUnder(`${folder}/`, posix.dirname(path)));
  const parents = new Set(folders.map((folder) => posix.dirname(folder)));
  const isBeside = (path: string): boolean => parents.has(posix.dirname(posix.dirname(path)));
  const isLikely = (path: string): boolean => NAMED_LIKE_A_CONTRACT.test(path) || isAbove(path) || isBeside(path);
  const roots = [...base.snapshot.files.keys()].filter(
    (path) => isDataFile(path) && mayBeContract(path) && !base.snapshot.behind?.(path) && (isGated || isLikely(path)),
  );
  await files.load(roots);
  return referringTo(
    files,
    roots.filter((path) => files.outline(path)?.kind),
    parts,
  );
}
