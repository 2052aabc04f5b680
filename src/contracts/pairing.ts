import { groupBy } from '../model/collections.js';
import { CONTRACT_KINDS, type ContractKind } from '../model/contract.js';
import type { ContractPair, FileReader } from './source.js';

/** The contract files of one version. */
export interface ContractFiles {
  snapshot: FileReader;
  kinds: ReadonlyMap<string, ContractKind>;
}

/** Sorts two sets of files into the pairs to compare. `renamed` maps an old path to its new one. */
export function pairContracts(
  before: ContractFiles,
  after: ContractFiles,
  renamed: ReadonlyMap<string, string> = new Map(),
): ContractPair[] {
  const [oldPaths, newPaths] = [before, after].map(({ kinds }) => groupBy(kinds.keys(), (path) => kinds.get(path)));
  return CONTRACT_KINDS.flatMap((kind) => {
    const [was, is] = [oldPaths!.get(kind) ?? [], newPaths!.get(kind) ?? []];
    const pair = (from: string[], to: string[]): ContractPair => ({
      kind,
      before: { snapshot: before.snapshot, paths: from },
      after: { snapshot: after.snapshot, paths: to },
    });
    if (was.length + is.length === 0) return [];
    if (kind === 'proto' || kind === 'graphql') return [pair(was, is)];

    const added = new Set(is);
    const removed: string[] = [];
    const pairs: ContractPair[] = [];
    for (const path of was) {
      const successor = renamed.get(path) ?? path;
      if (added.delete(successor)) pairs.push(pair([path], [successor]));
      else removed.push(path);
    }
    // One gone and one new is the same contract under another name, as when JSON becomes YAML.
    if (removed.length === 1 && added.size === 1) return [...pairs, pair(removed, [...added])];
    return [...pairs, ...removed.map((path) => pair([path], [])), ...[...added].map((path) => pair([], [path]))];
  });
}
