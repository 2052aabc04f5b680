// What a gate covers.
import type { CheckName, GateDefinition } from '../model/gate.js';
import { globTest } from '../model/globs.js';
import type { Node } from '../model/graph.js';
import { componentsAt, holdersOf } from './components.js';
import { nodesNaming } from './governance.js';
import { filesOf, type Graph } from './graph.js';
import type { Intent } from './intent.js';

export type Gate = Node & { gate: GateDefinition };

export const activeGates = (graph: Graph): Gate[] =>
  graph.ofType('gate').filter((node): node is Gate => node.gate?.active === true);

/** The names of what a gate checks: its builtin rules, or else its kind. */
export const checkNames = ({ gate }: Gate): CheckName[] => gate.enforcement.checks.map(({ name }) => name);

/** The settings of each time that a gate names a check. */
export const settingsFor = ({ gate }: Gate, check: CheckName): unknown[] =>
  gate.enforcement.checks.filter(({ name }) => name === check).map(({ settings }) => settings);

export function isTarget({ gate }: Gate, node: Node): boolean {
  return gate.appliesTo.some((target) => {
    if ('nodeType' in target) return target.nodeType === node.type;
    return 'node' in target && target.node.toLowerCase() === node.id.toLowerCase();
  });
}

/** A document that gates leave alone is still the target of one that names its very id. */
function isTargetIn(graph: Graph, gate: Gate, node: Node): boolean {
  if (graph.isGated(node)) return isTarget(gate, node);
  return gate.gate.appliesTo.some((target) => 'node' in target && target.node.toLowerCase() === node.id.toLowerCase());
}

/** Whether the gate may judge what a node says. A gate on paths covers the node's file either way. */
export const mayJudge = (gate: Gate, graph: Graph, node: Node): boolean =>
  graph.isGated(node) || isTargetIn(graph, gate, graph.documentOf(node));

function coversPath({ gate }: Gate, path: string): boolean {
  return (
    gate.appliesTo.length === 0 || gate.appliesTo.some((target) => 'path' in target && globTest(target.path)(path))
  );
}

/** A target covers what belongs to it. */
export function coversNode(gate: Gate, graph: Graph, node: Node): boolean {
  return (
    holdersOf(graph, node).some((holder) => isTargetIn(graph, gate, holder)) ||
    filesOf(node).some((path) => coversPath(gate, path))
  );
}

/** A target's files are its documents, its contract, a component's code, and the code that a spec's tasks name. */
export function coversFile(gate: Gate, intent: Intent, path: string): boolean {
  const { graph } = intent;
  if (coversPath(gate, path)) return true;
  if (
    [...componentsAt(graph, path), ...graph.inFile(path)].some((node) =>
      holdersOf(graph, node).some((holder) => isTargetIn(graph, gate, holder)),
    )
  )
    return true;
  return nodesNaming(intent, path).some((node) => isTargetIn(graph, gate, graph.documentOf(node)));
}

const CAN_JUDGE_A_CONTRACT = new Set<CheckName>(['compat', 'command', 'check', 'approval', 'ai']);

/** A gate on the whole component counts only if it is of a kind that could notice a break. */
export function guardsInterface(gate: Gate, graph: Graph, node: Node): boolean {
  if (isTarget(gate, node)) return true;
  return coversNode(gate, graph, node) && checkNames(gate).some((name) => CAN_JUDGE_A_CONTRACT.has(name));
}
