import { traitsOf } from '../formats/index.js';
import { activeGates, guardsInterface } from '../graph/gate-scope.js';
import { quoted, type Problem } from '../model/finding.js';
import type { Rule } from './rule.js';

export const interfaceWithoutGate: Rule = {
  name: 'interface-without-gate',
  firesWhen: 'A contract changes, and no active gate checks it.',
  why: "A change that breaks the interface's clients would merge unchecked.",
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
      const usesGates = traitsOf(node).definesGates || gates.length > 0;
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
