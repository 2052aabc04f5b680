import { isSpec } from '../graph/components.js';
import { diffGraphs, type GraphDiff } from '../change/diff.js';
import type { Intent } from '../graph/intent.js';
import { unique } from '../model/collections.js';
import { isApproved, type Node } from '../model/graph.js';

/** The specs that become approved, or arrive approved. One that only moves is neither. */
export function newlyApproved(diff: GraphDiff): Node[] {
  const candidates = [
    ...diff.added,
    ...diff.changed.filter(({ before }) => !isApproved(before)).map(({ after }) => after),
  ];
  return candidates.filter((node) => isSpec(node) && node.status === 'approved');
}

/** What a push means for issues. `changed` holds the specs that are new, or whose text or ticks differ. */
export function specEvents(before: Intent, after: Intent): Record<'approved' | 'changed' | 'moved', string[]> {
  const diff = diffGraphs(before.graph, after.graph);
  const touched = [...diff.added, ...diff.changed.map((change) => change.after), ...diff.ticked, ...diff.unticked];
  const specs = unique(touched.map((node) => after.graph.documentOf(node))).filter(isSpec);
  return {
    approved: newlyApproved(diff).map(({ id }) => id),
    changed: specs.map(({ id }) => id),
    moved: [...diff.former].filter(([, earlier]) => isSpec(earlier) && !earlier.parent).map(([id]) => id),
  };
}
