// The graph diff in the Report's terms.
import type { Comparison } from '../change/change-set.js';
import { OWN_TEXT, statusOf } from '../change/diff-meaning.js';
import { groupBy } from '../model/collections.js';
import type { Edge, Node } from '../model/graph.js';
import type { NodeChange, Progress, Report } from '../model/report.js';
import { describeDeltas, describeEdits, withMerges } from './describe-specs.js';

export type DiffReport = Pick<Report, 'changes' | 'progress'> & { diff: Omit<Report['diff'], 'risk_flags'> };

function changeOf(node: Node, change: NodeChange['change'], rest: Partial<NodeChange>): NodeChange {
  const { id, type, kind, title, label, parent, path, line } = node;
  return { id, change, type, kind, title, label, parent, path, line, sections: [], ...rest };
}

function nodeChanges({ head, diff }: Pick<Comparison, 'head' | 'diff'>): NodeChange[] {
  const ownText = (node: Node, side: 'before' | 'after'): NodeChange['sections'] =>
    node.parent ? [{ name: OWN_TEXT, before: '', after: '', [side]: node.text ?? node.title }] : [];
  // What a file held before it became unreadable is not gone, and the finding says what is wrong.
  const unreadable = new Set(
    head.graph.diagnostics.filter(({ rule }) => rule === 'unreadable-file').map(({ path }) => path),
  );
  const removed = diff.removed.filter(({ path }) => !unreadable.has(path));
  return [
    ...diff.added.map((node) =>
      changeOf(node, 'added', {
        status: statusOf(node) ? { to: statusOf(node) } : undefined,
        sections: ownText(node, 'after'),
        deltas: describeDeltas(head.graph, undefined, node),
      }),
    ),
    ...diff.changed.map((changed) => {
      const { before, after } = changed;
      const status = statusOf(before) === statusOf(after) ? undefined : { from: statusOf(before), to: statusOf(after) };
      return changeOf(after, status?.to === 'archived' ? 'archived' : 'changed', {
        status,
        ...describeEdits(changed),
        deltas: describeDeltas(head.graph, before, after),
      });
    }),
    ...removed.map((node) => changeOf(node, 'removed', { sections: ownText(node, 'before') })),
  ];
}

function progressOf({ head, diff }: Pick<Comparison, 'head' | 'diff'>): Progress[] {
  const moved = [...diff.ticked, ...diff.unticked].filter((node) => node.parent);
  return [...groupBy(moved, ({ parent, type }) => `${parent} ${type}`).values()].map((nodes) => {
    const { parent, type } = nodes[0]!;
    const boxes = head.graph.partsOf(parent!).filter((part) => part.type === type);
    return {
      spec: parent!,
      of: type === 'task' ? 'task' : 'requirement',
      done: boxes.filter((box) => box.done).length,
      total: boxes.length,
      ticked: nodes.filter((node) => node.done).map(({ id }) => id),
      unticked: nodes.filter((node) => !node.done).map(({ id }) => id),
    };
  });
}

export function describeDiff(comparison: Pick<Comparison, 'head' | 'diff'>): DiffReport {
  const { diff } = comparison;
  const ends = ({ type, src, dst }: Edge): Report['diff']['edges_added'][number] => ({ type, src, dst });
  return {
    diff: {
      nodes_added: diff.added.map(({ id }) => id),
      nodes_changed: diff.changed.map(({ after }) => after.id),
      nodes_removed: diff.removed.map(({ id }) => id),
      edges_added: diff.edgesAdded.map(ends),
      edges_removed: diff.edgesRemoved.map(ends),
    },
    changes: withMerges(nodeChanges(comparison), comparison),
    progress: progressOf(comparison),
  };
}
