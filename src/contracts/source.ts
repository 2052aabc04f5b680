import type { Snapshot } from '../git/snapshot.js';
import type { ContractKind } from '../model/contract.js';
import { UnreadableFile } from '../model/errors.js';
import { UnreadableContract } from './errors.js';
import { textOfFile } from './text.js';

/** Only reading is needed, so the files of a huge folder need not be listed. */
export type FileReader = Pick<Snapshot, 'read'>;

/** One version of a contract: its files, and where to read them and all that they refer to. */
export interface Version {
  snapshot: FileReader;
  paths: readonly string[];
}

/** Two versions of one contract. Protobuf and GraphQL may span many files; the others have one, or none. */
export interface ContractPair {
  kind: ContractKind;
  before: Version;
  after: Version;
  /** The new path of each Protobuf file that kept its import path. */
  moves?: ReadonlyMap<string, string>;
}

export async function readSources(snapshot: FileReader, paths: Iterable<string>): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const [path, bytes] of await snapshot.read(paths)) {
    if (bytes instanceof UnreadableFile) throw new UnreadableContract(bytes.message, path);
    texts.set(path, textOfFile(bytes));
  }
  return texts;
}

/** Loads both versions. When neither can be read, the error is that of the new one. */
export async function loadBoth<T>(
  before: Version,
  after: Version,
  load: (version: Version) => Promise<T>,
): Promise<[T, T]> {
  const loadSide = (version: Version, side: 'old' | 'new'): Promise<T> =>
    load(version).catch((error: unknown) => {
      if (error instanceof UnreadableContract) error.side = side;
      throw error;
    });
  const now = await loadSide(after, 'new');
  return [await loadSide(before, 'old'), now];
}
