// What code can be linked to.
import { isFinished, isInForce } from '../../graph/governance.js';
import type { Graph } from '../../graph/graph.js';
import { groupBy, oncePer } from '../../model/collections.js';
import type { Delta, Node } from '../../model/graph.js';

/** A requirement, or what stands for one. */
export interface Target {
  id: string;
  type: Node['type'];
  spec: string;
  title: string;
  text: string;
  path: string;
  line: number;
}

export function targetOf({ id, type, parent, title, text, sections, path, line }: Node): Target {
  return {
    id,
    type,
    spec: parent ?? id,
    title,
    text: text ?? (sections ?? []).map((each) => each.text).join(' '),
    path,
    line,
  };
}

/** A format's requirements. One that has none offers its tasks, or else its specs. Decisions are the last resort. */
export const targetsOf = oncePer((graph: Graph): Target[] => {
  const byFormat = new Map<string, Node[]>();
  for (const type of ['requirement', 'task', 'spec'] as const) {
    const offered = graph.ofType(type).filter((node) => !byFormat.has(node.format) && isInForce(graph, node));
    for (const [format, nodes] of groupBy(offered, (node) => node.format)) byFormat.set(format, nodes);
  }
  const nodes = ([] as Node[]).concat(...byFormat.values());
  return (nodes.length > 0 ? nodes : graph.ofType('adr').filter((node) => isInForce(graph, node))).map(targetOf);
});

const targetOfDelta = oncePer(({ target: id, title, text, path, line }: Delta): Target => {
  return { id, type: 'requirement', spec: id.split('#')[0]!, title, text, path, line };
});

export const targetsOfDeltas = (deltas: Delta[]): Target[] =>
  deltas.filter(({ text, operation }) => text && operation !== 'removed').map(targetOfDelta);

/** The targets as they will be once some deltas are merged. */
export function withDeltas(targets: Target[], deltas: Delta[]): Target[] {
  const written = targetsOfDeltas(deltas);
  if (written.length === 0) return targets;
  const byId = new Map<string, Target>();
  for (const target of targets.concat(written)) byId.set(target.id, target);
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
