// What code can be linked to.
import { isRetired } from '../../graph/governance.js';
import type { Graph } from '../../graph/graph.js';
import { groupBy, oncePer } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';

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
