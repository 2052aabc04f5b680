// The requirements that a pull request adds, edits, removes or ticks, or proposes to.
import type { ChangeSet } from '../change/change-set.js';
import { oncePer } from '../model/collections.js';
import type { Delta, Node } from '../model/graph.js';

export interface Edit {
  kind: 'added' | 'changed' | 'removed' | 'renamed' | 'ticked';
  /** At the head, unless it is removed. For a delta, the proposal. */
  node: Node;
  delta?: Delta;
  /** What it was at the merge base. */
  before?: Node;
}

const KIND_OF_DELTA = { added: 'added', modified: 'changed', removed: 'removed', renamed: 'renamed' } as const;

/** By id, for nodes of every type. */
export const editsOf = oncePer((change: ChangeSet): Map<string, Edit> => {
  const { diff, base } = change;
  const edits = new Map<string, Edit>();
  for (const node of diff.removed) edits.set(node.id, { kind: 'removed', node, before: node });
  for (const node of diff.ticked) edits.set(node.id, { kind: 'ticked', node });
  for (const { before, after } of diff.changed) edits.set(after.id, { kind: 'changed', node: after, before });
  for (const node of diff.added) edits.set(node.id, { kind: 'added', node });

  for (const node of [...diff.added, ...diff.changed.map(({ after }) => after)]) {
    const earlier = base.graph.get(change.idAtBase(node.id))?.deltas ?? [];
    for (const delta of node.status === 'archived' ? [] : (node.deltas ?? [])) {
      const isOld = earlier.some(({ target, text }) => target === delta.target && text === delta.text);
      // A main spec that the pull request edits as well is what will be in force.
      if (isOld || edits.has(delta.target)) continue;
      const oldName = node.deltas!.find(({ renamedTo }) => renamedTo === delta.target)?.target;
      const before = base.graph.get(oldName ?? delta.target);
      edits.set(delta.target, { kind: KIND_OF_DELTA[delta.operation], node, delta, before });
    }
  }
  return edits;
});
