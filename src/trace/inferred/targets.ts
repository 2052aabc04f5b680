// What code can be linked to.
import { isFinished, isRetired } from '../../graph/governance.js';
import type { Graph } from '../../graph/graph.js';
import { groupBy, oncePer } from '../../model/collections.js';
import type { Delta, Node } from '../../model/graph.js';

/** A requirement, or what stands for one. */
export interface Target {
  id: string;
  spec: string;
  title: string;
  text: string;
  path: string;
  line: number;
}

export function targetOf({ id, parent, title, text, sections = [], path, line }: Node): Target {
  return { id, spec: parent ?? id, title, text: text ?? sections.map((each) => each.text).join(' '), path, line };
}

/** A format's requirements. One that has none offers its tasks, or else its specs. Decisions are the last resort. */
export const targetsOf = oncePer((graph: Graph): Target[] => {
  const inForce = (type: Node['type']): Node[] =>
    graph.ofType(type).filter((node) => !isRetired(node) && !isRetired(graph.documentOf(node)));
  const byFormat = groupBy([...inForce('requirement'), ...inForce('task'), ...inForce('spec')], ({ format }) => format);
  const nodes = [...byFormat.values()].flatMap((all) => all.filter(({ type }) => type === all[0]!.type));
  return (nodes.length > 0 ? nodes : inForce('adr')).map(targetOf);
});

/** The targets as they will be once some deltas are merged. */
export function withDeltas(targets: Target[], deltas: Delta[]): Target[] {
  const written = deltas.filter(({ text, operation }) => text && operation !== 'removed');
  if (written.length === 0) return targets;
  const byId = new Map(targets.map((target) => [target.id, target]));
  for (const { target: id, title, text, path, line } of written)
    byId.set(id, { id, spec: id.split('#')[0]!, title, text, path, line });
  return [...byId.values()];
}

/** What open proposals add, and what the finished ones edit. Teams often build a proposal long before they archive it. */
export const unarchivedDeltas = oncePer((graph: Graph): Delta[] =>
  graph
    .ofType('spec')
    .flatMap((spec) =>
      (spec.deltas ?? []).filter(({ operation, target }) =>
        operation === 'added' ? !graph.get(target) : isFinished(graph, spec),
      ),
    ),
);
