import { coversNode, type Gate } from '../graph/gate-scope.js';
import type { Node } from '../model/graph.js';
import { documentMoves, type ChangeSet } from './change-set.js';

/** The documents, as the head has them, that a move brings under a gate or takes out from under it. */
export function movedAcross(gate: Gate, change: ChangeSet): { into: Node[]; outOf: Node[] } {
  const crossing = { into: [] as Node[], outOf: [] as Node[] };
  for (const { before, after } of documentMoves(change)) {
    const isCovered = coversNode(gate, change.head.graph, after);
    if (isCovered !== coversNode(gate, change.base.graph, before)) crossing[isCovered ? 'into' : 'outOf'].push(after);
  }
  return crossing;
}
