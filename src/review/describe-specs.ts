// What the Report says of specs that are folders, and of proposals.
import { folderOf } from '../model/paths.js';
import type { Comparison } from '../change/change-set.js';
import { archivedProposals, currentOf, isMerged } from '../change/deltas.js';
import { deltaName } from '../change/diff-meaning.js';
import type { ChangedNode } from '../change/diff.js';
import type { Graph } from '../graph/graph.js';
import { groupBy } from '../model/collections.js';
import type { Delta, Node } from '../model/graph.js';
import type { NodeChange } from '../model/report.js';

/** Files with text that only one side has, named from the spec's folder, which may have moved. */
function onlyIn(node: Node, other: Node): { files: string[]; sectionNames: string[] } {
  const relative = (owner: Node, path: string): string => path.replace(`${folderOf(owner.path)}/`, '');
  const others = new Set([other.path, ...(other.files ?? [])].map((path) => relative(other, path)));
  const sections = (node.sections ?? []).filter(({ path }) => path && !others.has(relative(node, path)));
  return {
    files: [...new Set(sections.map(({ path }) => relative(node, path!)))],
    sectionNames: sections.map(({ name }) => name),
  };
}

/** A whole new file is named and not quoted, and deltas are described on their own. */
export function describeEdits({ before, after, sections }: ChangedNode): Pick<NodeChange, 'sections' | 'files'> {
  const [added, removed] = [onlyIn(after, before), onlyIn(before, after)];
  const deltaNames = [before, after].flatMap(({ deltas = [] }) => deltas.map(deltaName));
  const toldElsewhere = new Set([...added.sectionNames, ...removed.sectionNames, ...deltaNames]);
  return {
    sections: sections.filter(({ name }) => !toldElsewhere.has(name)),
    files: added.files.length + removed.files.length > 0 ? { added: added.files, removed: removed.files } : undefined,
  };
}

/** The deltas that are new or edited, each against the main spec, and those that are gone. */
export function describeDeltas(graph: Graph, before: Node | undefined, after: Node): NodeChange['deltas'] {
  if (!after.deltas) return undefined;
  const keyOf = ({ operation, target, renamedTo }: Delta): string => `${operation} ${target} ${renamedTo}`;
  const earlier = new Map(before?.deltas?.map((delta) => [keyOf(delta), delta]));
  const current = new Set(after.deltas.map(keyOf));
  const describe = (delta: Delta): NonNullable<NodeChange['deltas']>[number] => {
    const { operation, target, renamedTo, text } = delta;
    const now = operation === 'added' ? '' : (currentOf(graph, after, delta)?.text ?? '');
    const then = { added: text, modified: text, removed: '', renamed: now }[operation];
    return { operation, target, renamed_to: renamedTo, before: now, after: then };
  };
  return [
    ...after.deltas.filter((delta) => earlier.get(keyOf(delta))?.text !== delta.text).map(describe),
    ...[...earlier.values()]
      .filter((delta) => !current.has(keyOf(delta)))
      .map((delta) => ({ ...describe(delta), withdrawn: true })),
  ];
}

/** Marks the edits to main specs that are exactly what an archived proposal said. Any other edit stays in plain sight. */
export function withMerges(changes: NodeChange[], { head, diff }: Pick<Comparison, 'head' | 'diff'>): NodeChange[] {
  const proposalOf = new Map<string, string>();
  const removedText = new Map(diff.removed.map(({ id, text }) => [id, text]));
  for (const { before, after } of archivedProposals(diff)) {
    for (const { target, renamedTo } of before.deltas!.filter((delta) => isMerged(head.graph, delta))) {
      proposalOf.set(target, after.id);
      if (renamedTo && head.graph.get(renamedTo)!.text === removedText.get(target)) proposalOf.set(renamedTo, after.id);
    }
  }
  if (proposalOf.size === 0) return changes;
  const partsOf = groupBy(changes, ({ parent }) => parent);
  return changes.map((change) => {
    const parts = partsOf.get(change.id) ?? [];
    const isOnlyParts = parts.length > 0 && change.sections.length === 0 && parts.every(({ id }) => proposalOf.has(id));
    return { ...change, merged_from: proposalOf.get(isOnlyParts ? parts[0]!.id : change.id) };
  });
}
