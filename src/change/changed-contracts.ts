// Which contracts a pull request changes. Each is compared once, when a gate or the report first asks.
import { posix } from 'node:path';
import {
  findChanges,
  mayBeContract,
  UnreadableContract,
  type ContractPair,
  type FoundChange,
} from '../contracts/index.js';
import { bufPolicyOf } from '../config/buf.js';
import { pairContracts } from '../contracts/pairing.js';
import { traitsOf } from '../formats/index.js';
import { groupBy, once, oncePer, unique, uniqueBy } from '../model/collections.js';
import type { ContractKind } from '../model/contract.js';
import { quoted } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import type { ChangeSet } from './change-set.js';
import { contractFilesOf, declaredContracts, strayContractsDependingOn } from '../graph/contract-files.js';
import { activeGates, checkNames } from '../graph/gate-scope.js';
import { graphqlGroups } from './graphql-schemas.js';
import { movedProtoTrees, protoGroups } from './proto-trees.js';

export interface ChangedContract {
  /** The interface that declares it. */
  node?: Node;
  pair: ContractPair;
  /** Its own files on both sides, and those that they refer to. */
  paths: string[];
  compare(): Promise<FoundChange[] | UnreadableContract>;
}

/** The new path of each file that moved: with the same content, or else with the same name and no rival for it. */
const movesOf = oncePer(({ files, base, head }: ChangeSet): Map<string, string> => {
  const pathsThatAre = (status: string): string[] =>
    files.filter((file) => file.status === status && mayBeContract(file.path)).map(({ path }) => path);
  const [removed, added] = [pathsThatAre('removed'), pathsThatAre('added')];
  const byContent = groupBy(added, (path) => head.snapshot.files.get(path));
  const [oldNames, newNames] = [removed, added].map((paths) => groupBy(paths, (path) => posix.basename(path)));
  const moves = new Map<string, string>();
  for (const path of removed) {
    const namesakes = [oldNames!, newNames!].map((names) => names.get(posix.basename(path)) ?? []);
    const moved =
      byContent.get(base.snapshot.files.get(path))?.shift() ??
      (namesakes.every(({ length }) => length === 1) ? namesakes[1]![0] : undefined);
    if (moved) moves.set(path, moved);
  }
  return moves;
});

/** A file keeps the kind that it had, so that a contract cannot slip out of its check by breaking. */
function kindsOf({ base, head }: ChangeSet, paths: string[], isDeclared: boolean): Map<string, ContractKind> {
  const sides = [contractFilesOf(base), contractFilesOf(head)];
  const kinds = new Map<string, ContractKind>();
  for (const path of paths) {
    const outlines = sides.map((side) => side.outline(path));
    const kind = outlines.find((outline) => outline?.kind)?.kind;
    if (kind || (isDeclared && outlines.some((outline) => outline?.isSchemaLike)))
      kinds.set(path, kind ?? 'json-schema');
  }
  // A schema that another contract refers to is judged as part of that one, which knows its direction.
  const reach = (path: string): Set<string> => new Set(sides.flatMap((side) => [...side.reachedFrom([path])]));
  const reached = new Map([...kinds.keys()].map((path) => [path, reach(path)]));
  const isPart = (path: string): boolean =>
    [...reached].some(([root, parts]) => parts.has(path) && !reached.get(path)!.has(root));
  return new Map([...kinds].filter(([path, kind]) => kind !== 'json-schema' || !isPart(path)));
}

/** Marks each change with what the target branch's `buf.yaml` asks of its file. */
async function compareProtos(change: ChangeSet, pair: ContractPair): Promise<FoundChange[]> {
  const [moves, policy] = await Promise.all([movedProtoTrees(change), bufPolicyOf(change.policy)]);
  for (const [path, { cause }] of policy.failures)
    change.notes.add(`${quoted(path)} cannot be read, so its files are held to the strictest level: ${cause}.`);
  const formerPaths = new Map([...moves].map(([from, to]) => [to, from]));
  const found = await findChanges({ ...pair, moves });
  return found.map((each) => ({ ...each, buf: policy.demandOn(formerPaths.get(each.path) ?? each.path) }));
}

function comparePair(change: ChangeSet, pair: ContractPair): Promise<FoundChange[]> {
  if (pair.kind === 'proto') return compareProtos(change, pair);
  // A contract with nothing left in it is gone. As a JSON Schema, `{}` says something: that anything goes.
  const isEmptied = (path: string): boolean => {
    const { isEmpty, isEmptyObject } = contractFilesOf(change.head).outline(path) ?? {};
    return Boolean(isEmpty || (isEmptyObject && pair.kind !== 'json-schema'));
  };
  const paths = pair.after.paths.filter((path) => !isEmptied(path));
  return findChanges({ ...pair, after: { ...pair.after, paths } });
}

function contractsAmong(
  change: ChangeSet,
  before: string[],
  after: string[],
  kinds: Map<string, ContractKind>,
  node?: Node,
): ChangedContract[] {
  const { base, head } = change;
  const versionOf = ({ snapshot }: typeof base, paths: string[]) => ({
    snapshot,
    kinds: new Map(
      paths.filter((path) => kinds.has(path) && snapshot.files.has(path)).map((path) => [path, kinds.get(path)!]),
    ),
  });
  const changed = new Set(change.files.map(({ path }) => path));
  return pairContracts(versionOf(base, before), versionOf(head, after), movesOf(change)).flatMap((pair) => {
    const [was, is] = [[...pair.before.paths], [...pair.after.paths]];
    const paths = unique([...contractFilesOf(base).reachedFrom(was), ...contractFilesOf(head).reachedFrom(is)]);
    if (was.join() === is.join() && !paths.some((path) => changed.has(path))) return [];
    const compare = once(() =>
      comparePair(change, pair).catch((error: unknown) => {
        if (error instanceof UnreadableContract) return error;
        throw error;
      }),
    );
    return [{ node, pair, paths, compare }];
  });
}

async function loadOutlines({ base, head }: ChangeSet, paths: string[]): Promise<void> {
  for (const side of [base, head]) await contractFilesOf(side).load(paths);
}

async function ofInterfaces(change: ChangeSet): Promise<ChangedContract[]> {
  const { base, head, diff } = change;
  const touched = [...diff.changed.map(({ after }) => after), ...diff.added, ...diff.removed];
  const holders = change.files.flatMap(({ path }) => [...head.graph.inFile(path), ...base.graph.inFile(path)]);
  const interfaces = uniqueBy(
    [...touched, ...holders].filter(({ type }) => type === 'interface'),
    ({ id }) => id,
  ).map((node) => {
    const [before = [], after = []] = [base, head].map(({ graph }) => graph.get(node.id)?.contracts);
    // An interface that is named after its file goes where that goes.
    const moved = traitsOf(node).authoredIds ? [] : before.flatMap((path) => movesOf(change).get(path) ?? []);
    return { node, before, after: unique([...after, ...moved]) };
  });
  await loadOutlines(
    change,
    interfaces.flatMap(({ before, after }) => [...before, ...after].filter(mayBeContract)),
  );
  return interfaces.flatMap(({ node, before, after }) =>
    contractsAmong(change, before, after, kindsOf(change, unique([...before, ...after]), true), node),
  );
}

async function withoutInterface(change: ChangeSet, claimed: Set<string>): Promise<ChangedContract[]> {
  const { base, head } = change;
  const declared = new Set([base, head].flatMap(declaredContracts));
  // A file that links lead to is compared where it lies.
  const isLink = (path: string): boolean =>
    [base, head].every(({ snapshot }) => !snapshot.files.has(path) || snapshot.behind?.(path));
  const touched = change.files.map(({ path }) => path).filter((path) => mayBeContract(path) && !declared.has(path));
  if (touched.length === 0) return [];
  const changed = touched.filter((path) => !isLink(path));
  await loadOutlines(change, touched);
  const isGated = activeGates(change.policy.graph).some((gate) => checkNames(gate).includes('compat'));
  const referrers = (await strayContractsDependingOn(base, touched, isGated)).filter((path) => !declared.has(path));
  await loadOutlines(change, referrers);

  const all = kindsOf(change, unique([...changed, ...referrers]), false);
  const kinds = new Map(
    [...all].filter(([path, kind]) => kind === 'openapi' || kind === 'asyncapi' || !claimed.has(path)),
  );
  const ofKind = (...wanted: ContractKind[]): string[] =>
    [...kinds.keys()].filter((path) => wanted.includes(kinds.get(path)!));
  const [documents, protos] = [ofKind('openapi', 'asyncapi', 'json-schema'), ofKind('proto')];
  const schemas = await graphqlGroups(change, ofKind('graphql'));
  for (const path of schemas.flat()) kinds.set(path, 'graphql');
  const groups = [documents, ...protoGroups(protos, await movedProtoTrees(change)), ...schemas];
  return groups.flatMap((paths) => contractsAmong(change, paths, paths, kinds));
}

export const changedContracts = oncePer(async (change: ChangeSet): Promise<ChangedContract[]> => {
  const declared = await ofInterfaces(change);
  return [...declared, ...(await withoutInterface(change, new Set(declared.flatMap(({ paths }) => paths))))];
});
