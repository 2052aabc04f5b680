// What each issue stands for: one task, or a group of them.
import type { Graph } from '../graph/graph.js';
import { groupBy, unique } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import type { IssuesPer, PlanTotals } from '../model/issue-plan.js';
import { stepsOf, workOf, type Step } from './order.js';

export interface Unit {
  node: Node;
  /** A group's checklist. */
  members: Node[];
}

export interface Units {
  open: (Unit & Step)[];
  finished: Node[];
  /** Requirements that are not ticked, and need no issue all the same. */
  built: Node[];
}

function outermost(graph: Graph, node: Node): Node {
  const lineage = new Set([node]);
  for (const each of lineage)
    for (const holder of graph.targets(each.id, 'belongs_to')) if (holder.type === node.type) lineage.add(holder);
  return [...lineage].at(-1)!;
}

/** By its number, its phase, or what it is nested in. Work that is in no group stands alone. */
function groupsOf(graph: Graph, spec: Node): Unit[] {
  const keyOf = (node: Node): string =>
    node.group ? `group-${node.group.order}` : node.phase ? `phase-${node.phase.order}` : outermost(graph, node).id;
  return [...groupBy(workOf(graph, spec), keyOf)].map(([key, work]) => {
    const first = work[0]!;
    const holder = outermost(graph, first);
    if (work.every((node) => outermost(graph, node) === holder))
      return { node: holder, members: work.filter((node) => node !== holder) };
    const { path, line, format, group = first.phase! } = first;
    const place = { path, line, endLine: work.findLast((node) => node.path === path)!.endLine };
    const id = `${spec.id}#${key}`;
    const node: Node = { id, type: 'task', title: group.title, ...place, format, parent: spec.id, positional: true };
    return { node, members: work };
  });
}

/** A group waits for the groups that its tasks wait for. Where two wait for each other, the one that can start first does. */
function orderGroups(groups: Unit[], steps: Step[]): Units['open'] {
  const groupOf = new Map(groups.flatMap((group) => [group.node, ...group.members].map((node) => [node, group])));
  const ordered = new Map<Unit, Unit & Step>();
  for (const [group, own] of groupBy(steps, ({ node }) => groupOf.get(node)!)) {
    const earlierGroups = (nodes: Node[]) => unique(nodes.flatMap((node) => ordered.get(groupOf.get(node)!) ?? []));
    const before = earlierGroups(own.flatMap(({ blockers }) => blockers));
    const wave = 1 + Math.max(0, ...before.map((other) => other.wave));
    // Groups are few, so all that block one become links.
    ordered.set(group, { ...group, blockers: before.map(({ node }) => node), phaseBlockers: [], wave });
  }
  return [...ordered.values()].sort((a, b) => a.wave - b.wave);
}

export function unitsOf(graph: Graph, spec: Node, per: IssuesPer, built: Set<Node>): Units {
  const steps = stepsOf(graph, spec, built);
  if (per === 'task') {
    const finished = workOf(graph, spec).filter(({ done }) => done);
    return { open: steps.map((step) => ({ ...step, members: [] })), finished, built: [...built] };
  }
  const groups = groupsOf(graph, spec);
  const open = orderGroups(groups, steps);
  const rest = groups.filter((group) => !open.some(({ node }) => node === group.node));
  const isTicked = ({ node, members }: Unit): boolean => ![node, ...members].some((each) => built.has(each));
  return {
    open,
    finished: rest.filter(isTicked).map(({ node }) => node),
    built: rest.filter((group) => !isTicked(group)).map(({ node }) => node),
  };
}

export function totalsOf(graph: Graph, spec: Node, { open }: Units, built: Set<Node>): PlanTotals {
  return {
    issues: open.length > 0 ? open.length + 1 : 0,
    waves: open.at(-1)?.wave ?? 0,
    done: workOf(graph, spec).filter(({ done }) => done).length,
    built: built.size,
  };
}
