// Which work a spec holds, and in which order it can be done.
import { cycleThrough, knotsOf } from '../graph/cycles.js';
import { isRetired } from '../graph/governance.js';
import type { Graph } from '../graph/graph.js';
import { groupBy, unique } from '../model/collections.js';
import { CannotJudge } from '../model/errors.js';
import { quoted } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import { LIMITS } from '../model/limits.js';

export interface Step {
  node: Node;
  blockers: Node[];
  /** Those of `blockers` that it does not name, and that end the phase before its own. */
  phaseBlockers: Node[];
  wave: number;
}

type Blockers = Map<Node, Node[]>;

const insideOf = (graph: Graph, node: Node): Node[] =>
  graph.sources(node.id, 'belongs_to').filter(({ type }) => type === node.type);

/** A requirement that only groups criteria is no work of its own. */
export function criteriaOf(graph: Graph, spec: Node): Node[] {
  return graph.partsOf(spec.id).filter((part) => part.type === 'requirement' && insideOf(graph, part).length === 0);
}

/** Its tasks, or its criteria where it has no tasks. What is cancelled or retired is no work, nor is anything in it. */
export function workOf(graph: Graph, spec: Node): Node[] {
  const tasks = graph.partsOf(spec.id).filter(({ type }) => type === 'task');
  const retired = new Set(graph.partsOf(spec.id).filter(isRetired));
  for (const node of retired) for (const inner of insideOf(graph, node)) retired.add(inner);
  return (tasks.length > 0 ? tasks : criteriaOf(graph, spec)).filter((node) => !retired.has(node));
}

/** A task waits for what it names, for what its parent tasks name, and for its own subtasks. */
function statedBlockers(graph: Graph, open: Node[]): Blockers {
  const isOpen = new Set(open);
  return new Map(
    open.map((node) => {
      const lineage = new Set([node]);
      for (const each of lineage)
        for (const holder of graph.targets(each.id, 'belongs_to')) if (holder.type === 'task') lineage.add(holder);
      const inherited = [...lineage].slice(1).flatMap(({ id }) => graph.targets(id, 'depends_on'));
      const named = [...graph.targets(node.id, 'depends_on'), ...inherited.filter((other) => !lineage.has(other))];
      return [node, unique([...named, ...insideOf(graph, node)]).filter((other) => isOpen.has(other))];
    }),
  );
}

function refuseCycles(blockers: Blockers): void {
  const links = [...blockers].flatMap(([node, others]) =>
    others.map((other) => ({ src: node.id, dst: other.id, node })),
  );
  const [knot] = knotsOf(links);
  if (!knot) return;
  const { node } = knot[0]!;
  const cycle = cycleThrough(knot[0]!, knot).map((id) => id.slice(id.lastIndexOf('#') + 1));
  throw new CannotJudge(
    `${node.path}:${node.line}: these tasks wait for each other in a cycle: ${quoted(cycle.join(' → '), 400)}.`,
  );
}

function waitedFor(blockers: Blockers, starts: Node[]): Set<Node> {
  const reached = new Set(starts.flatMap((node) => blockers.get(node)!));
  for (const node of reached) for (const other of blockers.get(node)!) reached.add(other);
  return reached;
}

/** The tasks that start a phase wait for those that end the one before. The spec's own words win over its phases. */
function addPhases(blockers: Blockers, work: Node[], by: 'phase' | 'group'): void {
  const phased = work.filter((node) => node[by]);
  const phases = [...groupBy(phased, (node) => node[by]!.order)].sort(([a], [b]) => a - b).map(([, tasks]) => tasks);
  let earlier: Node[] = [];
  for (const tasks of phases) {
    const behindEarlier = waitedFor(blockers, earlier);
    const last = earlier.filter((node) => !behindEarlier.has(node));
    for (const task of tasks.filter((node) => !behindEarlier.has(node))) {
      const own = blockers.get(task)!;
      const followsOwnPhase = own.some((other) => tasks.includes(other) && !behindEarlier.has(other));
      if (!followsOwnPhase) blockers.set(task, unique([...own, ...last]));
    }
    const required = tasks.filter((node) => !node.optional);
    if (required.length > 0) earlier = required;
  }
}

/** The open work in waves: each step comes after all that block it. A cycle is an error that names it. */
export function stepsOf(graph: Graph, spec: Node, built = new Set<Node>()): Step[] {
  const work = workOf(graph, spec);
  let waiting = work.filter((node) => !node.done && !built.has(node));
  if (waiting.length > LIMITS.plannedIssues) {
    throw new CannotJudge(
      `${spec.path}:${spec.line}: it would open ${waiting.length} issues, and the limit is ${LIMITS.plannedIssues}. Split it up.`,
    );
  }
  const blockers = statedBlockers(graph, waiting);
  refuseCycles(blockers);
  const stated = new Map(blockers);
  const statesOrder = work.some((node) => node.phase || graph.targets(node.id, 'depends_on').length > 0);
  if (statesOrder) addPhases(blockers, waiting, 'phase');
  // Numbers order one list. Lists in separate files run side by side.
  else for (const list of groupBy(waiting, ({ path }) => path).values()) addPhases(blockers, list, 'group');
  refuseCycles(blockers);

  const steps = new Map<Node, Step>();
  for (let wave = 1; waiting.length > 0; wave++) {
    const ready = waiting.filter((node) => blockers.get(node)!.every((other) => steps.has(other)));
    for (const node of ready) {
      const all = blockers.get(node)!;
      steps.set(node, { node, blockers: all, phaseBlockers: all.slice(stated.get(node)!.length), wave });
    }
    waiting = waiting.filter((node) => !steps.has(node));
  }
  return [...steps.values()];
}
