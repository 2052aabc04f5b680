import { NATIVE } from '../formats/native/ids.js';
import { activeGates, checkNames, coversNode, isTarget, type Gate } from '../graph/gate-scope.js';
import type { Graph } from '../graph/graph.js';
import { quoted, type Problem } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import type { Rule } from './rule.js';

const CAN_JUDGE_A_CONTRACT = new Set(['compat', 'command', 'check', 'approval', 'ai']);

/** A gate on the whole component counts only if it is of a kind that could notice a break. */
export function guardsInterface(gate: Gate, graph: Graph, node: Node): boolean {
  if (isTarget(gate, node)) return true;
  return coversNode(gate, graph, node) && checkNames(gate).some((name) => CAN_JUDGE_A_CONTRACT.has(name));
}

export const interfaceWithoutGate: Rule = {
  name: 'interface-without-gate',
  level: 'warn',
  group: 'drift',
  onChange({ diff, files, policy, head }) {
    const gates = [...activeGates(policy.graph), ...activeGates(head.graph)];
    return diff.changed.flatMap(({ before, after: node }): Problem[] => {
      const edited = files.find(
        ({ path }) => diff.editedContracts.has(path) && [before, node].some((each) => each.contracts?.includes(path)),
      );
      if (!edited || gates.some((gate) => guardsInterface(gate, head.graph, node))) return [];
      // A team with no native files has never been asked to write a gate.
      const usesGates = node.format === NATIVE || gates.length > 0;
      return [
        {
          message: `The contract of ${quoted(node.id)} changed, and no gate checks it.`,
          fix: `Add one with ${quoted(`intent new gate compat ${node.id}`)}.`,
          path: edited.path,
          line: 1,
          node: node.id,
          atMost: usesGates ? undefined : 'info',
        },
      ];
    });
  },
};
