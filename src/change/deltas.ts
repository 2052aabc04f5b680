// What proposals do to the requirements of main specs.
import { oncePer } from '../model/collections.js';
import type { Delta, Node } from '../model/graph.js';
import { isSameText } from './diff-meaning.js';
import type { ChangedNode, GraphDiff } from './diff.js';
import type { Graph } from '../graph/graph.js';

/** The main specs already are as the delta wants them. */
export function isMerged(graph: Graph, { operation, target, renamedTo, text }: Delta): boolean {
  if (operation === 'removed') return !graph.get(target);
  if (operation === 'renamed') return !graph.get(target) && graph.get(renamedTo!) !== undefined;
  const current = graph.get(target)?.text;
  return current !== undefined && isSameText(current, text);
}

const oldNames = oncePer(
  ({ deltas = [] }: Node) => new Map(deltas.map(({ renamedTo, target }) => [renamedTo, target])),
);

/** The requirement that a delta edits. The same proposal may also rename it, and then the delta has the new name. */
export function currentOf(graph: Graph, proposal: Node, { target }: Delta): Node | undefined {
  return graph.get(target) ?? graph.get(oldNames(proposal).get(target) ?? '');
}

/** The proposals that a pull request archives. Their deltas are those of `before`. */
export const archivedProposals = (diff: GraphDiff): ChangedNode[] =>
  diff.changed.filter(({ before, after }) => before.deltas !== undefined && after.status === 'archived');
