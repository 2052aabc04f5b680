// The times that a repository put some files and some requirements side by side: in a plan, or in a commit.
import { isDocFile, isLockFile } from '../../code/file-roles.js';
import { fileMeant } from '../../graph/governance.js';
import type { Intent } from '../../graph/intent.js';
import { addTo, groupBy, unique } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { nameOf } from '../../model/paths.js';
import type { Target } from './targets.js';

export interface LinkRecord {
  kind: 'plan' | 'commit';
  /** The plan's name, or the commit's id. */
  name: string;
  paths: string[];
  /** Positions in the list of targets. */
  targets: number[];
}

/** Finds targets by what holds them. */
export class TargetPositions {
  private readonly byId = new Map<string, number>();
  private readonly bySpec: Map<string, number[]>;

  constructor(readonly targets: Target[]) {
    targets.forEach(({ id }, position) => this.byId.set(id, position));
    this.bySpec = groupBy(targets.keys(), (position) => targets[position]!.spec);
  }

  of(ids: string[]): number[] {
    return unique(ids.flatMap((id) => this.byId.get(id) ?? []));
  }

  /** What a proposal edits, or else the spec's own. */
  ofSpec({ id, edited, deltas }: Node): number[] {
    const others = this.of(edited ?? deltas?.map(({ target }) => target) ?? []);
    return others.length > 0 ? others : (this.bySpec.get(id) ?? []);
  }
}

/** What tools keep beside a spec. */
const TOOL_STATE = /\/\.[^/]+\.(?:json|ya?ml)$|^\.specify\//;

export const isLinkable = ({ graph }: Intent, path: string): boolean =>
  !isDocFile(path) && !isLockFile(path) && !TOOL_STATE.test(path) && graph.inFile(path).length === 0;

/**
 * One record for each spec that names files in its plan, design or tasks, and one for each task that names both files
 * and requirements. With `wanted`, only the records that name one of those files.
 */
export function planRecords(
  intent: Intent,
  positions: TargetPositions,
  movedTo: Map<string, string>,
  wanted?: Set<string>,
): LinkRecord[] {
  const { graph, snapshot } = intent;
  const formerByName = groupBy(movedTo.keys(), nameOf);
  const resolve = (node: Node, written: string): string => {
    const file = fileMeant(intent, node, written);
    if (file) return file;
    const former = formerByName.get(nameOf(written))?.find((path) => `/${path}`.endsWith(`/${written}`));
    return former ? movedTo.get(former)! : written;
  };
  const wantedNames = new Set([...(wanted ?? [])].map(nameOf));
  for (const [former, path] of movedTo) if (wanted?.has(path)) wantedNames.add(nameOf(former));

  const namesWanted = (written: string[]): boolean => !wanted || written.some((path) => wantedNames.has(nameOf(path)));

  const record = (node: Node, written: string[], targets: number[]): LinkRecord[] => {
    const paths = unique(
      unique(written)
        .filter((path) => !path.endsWith('/'))
        .map((path) => resolve(node, path)),
    ).filter((path) => (snapshot.files.has(path) || wanted?.has(path)) && isLinkable(intent, path));
    const name = node.label ?? node.aliases?.[0] ?? node.id;
    return paths.length > 0 ? [{ kind: 'plan', name, paths, targets }] : [];
  };

  const namingParts = groupBy(
    graph.reading.nodes.filter((node) => node.codePaths && node.parent && graph.nodes.get(node.id) === node),
    ({ parent }) => parent,
  );
  const records = graph.ofType('spec').flatMap((spec) => {
    const parts = namingParts.get(spec.id) ?? [];
    if (!spec.codePaths && !spec.mentionedPaths && parts.length === 0) return [];
    const ofParts = parts.flatMap((part) => {
      if (!namesWanted(part.codePaths!)) return [];
      const served = positions.of([part.id, ...graph.from(part.id, 'implements').map(({ dst }) => dst)]);
      return served.length > 0 ? record(part, part.codePaths!, served) : [];
    });
    const written = (spec.codePaths ?? []).concat(
      spec.mentionedPaths ?? [],
      parts.flatMap((part) => part.codePaths!),
    );
    return namesWanted(written) ? [...ofParts, ...record(spec, written, positions.ofSpec(spec))] : ofParts;
  });
  return records.filter(({ targets }) => targets.length > 0);
}

export function recordsByPath(records: LinkRecord[]): Map<string, LinkRecord[]> {
  const byPath = new Map<string, LinkRecord[]>();
  for (const record of records) for (const path of record.paths) addTo(byPath, path, record);
  return byPath;
}

/**
 * How much of a file's past belongs to each target, from 0 to 1. A file that changes with everything gives each little,
 * and so does a record of many requirements.
 */
export function sharesOfPast(records: LinkRecord[] = []): Map<number, number> {
  const shares = new Map<number, number>();
  for (const { targets } of records) {
    const share = 1 / (records.length + 1) / Math.sqrt(targets.length);
    for (const target of targets) shares.set(target, (shares.get(target) ?? 0) + share);
  }
  return shares;
}

/** 1 for a record of one file and one requirement, and less the more it lists. */
export const focusOf = ({ paths, targets }: LinkRecord): number => 1 / Math.sqrt(paths.length * targets.length);
