import { readCodeOwners } from '../config/codeowners.js';
import { unique } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import { componentsAt, componentsOf } from './components.js';
import type { Intent } from './intent.js';

/** What is to be approved or waived. */
export interface OwnedFile {
  path: string;
  /** From any side of the change. */
  components: Node[];
}

export interface OwnerSource {
  /** For messages: "the owners of COMP-users". */
  name: string;
  owners: string[];
}

/** A gate has the components of its targets. */
export function componentsAround({ graph }: Intent, path: string, nodeId?: string): Node[] {
  const node = nodeId === undefined ? undefined : graph.get(nodeId);
  if (!node) return componentsAt(graph, path).slice(0, 1);
  const subjects =
    node.type === 'gate' ? graph.sources(node.id, 'gated_by').filter((each) => isTargetOf(node, each)) : [node];
  return unique(subjects.flatMap((subject) => componentsOf(graph, subject)));
}

const isTargetOf = (gate: Node, node: Node): boolean =>
  gate.gate?.appliesTo.some((target) => 'node' in target && target.node.toLowerCase() === node.id.toLowerCase()) ??
  false;

/** Who owns something according to `intent`: its components' owners, then CODEOWNERS'. Empty sources are left out. */
export async function ownerSources(intent: Intent, { path, components }: OwnedFile): Promise<OwnerSource[]> {
  const known = components.flatMap((component) => intent.graph.get(component.id) ?? []);
  const codeOwners = await readCodeOwners(intent.snapshot);
  const sources = [
    { name: unique(known.map(({ id }) => id)).join(', '), owners: unique(known.flatMap(({ owners }) => owners ?? [])) },
    { name: 'CODEOWNERS', owners: codeOwners(path) },
  ];
  return sources.filter((source) => source.owners.length > 0);
}

/** `github:acme/web` and `@acme/web` are one team. A bare word or an e-mail address names nobody that we can find. */
export function handleOf(owner: string): string | undefined {
  return /^(?:github:@?|@)([\w.-]+(?:\/[\w.-]+)?)$/i.exec(owner.trim())?.[1]?.toLowerCase();
}
