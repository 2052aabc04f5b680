import { traitsOf } from '../formats/index.js';
import { cycleThrough, knotsOf } from '../graph/cycles.js';
import type { Graph } from '../graph/graph.js';
import { quoted, type Problem } from '../model/finding.js';
import type { Edge } from '../model/graph.js';
import type { Rule } from './rule.js';

// Naming a cycle walks its whole knot.
const MOST_NAMED_PER_KNOT = 200;

function problemsOf(graph: Graph, knot: Edge[], isConfirmed: boolean): Problem[] {
  const source = graph.get(knot[0]!.src)!;
  // Other formats state the order of tasks in prose, which we may misread.
  const mayBlock = isConfirmed && (traitsOf(source).exactTaskOrder || source.type !== 'task');
  const verb = knot[0]!.type === 'supersedes' ? 'supersede' : 'depend on';
  return knot.map((edge, index) => {
    const cycle = index < MOST_NAMED_PER_KNOT ? cycleThrough(edge, knot) : [edge.src, edge.dst, '…', edge.src];
    return {
      message: `These ${verb} each other in a circle: ${quoted(cycle.join(' → '), 400)}.`,
      fix: 'Remove one of the links, or move what they share into a part of its own.',
      path: edge.path,
      line: edge.line,
      node: edge.src,
      key: `${edge.src} ${edge.dst}`,
      cause: `${edge.type} ${source.id}`,
      atMost: mayBlock ? undefined : 'warn',
    };
  });
}

/** Each link on a cycle is a problem, so that untying part of an old knot introduces nothing, and adding to it does. */
export const dependencyCycle: Rule = {
  name: 'dependency-cycle',
  firesWhen:
    'Nodes depend on or supersede each other in a circle. Through an unconfirmed link, or between the tasks of another format, it only warns.',
  why: 'Nothing in a circle can be built, changed or retired first.',
  level: 'block',
  group: 'graph',
  holdsAfterMerge: true,
  onTree({ graph }) {
    return ['depends_on', 'supersedes'].flatMap((type) => {
      const edges = graph.edges.filter((edge) => edge.type === type);
      const knots = knotsOf(edges);
      const confirmedKnots = knotsOf(knots.flat().filter((edge) => edge.confidence === 1));
      const confirmed = new Set(confirmedKnots.flat());
      const guessedKnots = knots.filter((knot) => !knot.some((edge) => confirmed.has(edge)));
      return [
        ...confirmedKnots.flatMap((knot) => problemsOf(graph, knot, true)),
        ...guessedKnots.flatMap((knot) => problemsOf(graph, knot, false)),
      ];
    });
  },
};
