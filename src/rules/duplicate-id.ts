import { traitsOf } from '../formats/index.js';
import { nextFreeId } from '../graph/free-id.js';
import type { Graph } from '../graph/graph.js';
import { quoted, type Problem } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import type { Rule } from './rule.js';

// Each suggestion reads every id.
const MOST_SUGGESTIONS = 100;

function problemAt(graph: Graph, node: Node, other: Node, maySuggest: boolean): Problem {
  const prefix = maySuggest && /^(.*\D)\d+$/.exec(node.id)?.[1];
  return {
    message: `The id ${quoted(node.id)} is also used in ${quoted(`${other.path}:${other.line}`)}.`,
    fix: `Give one of them another id${prefix ? `, such as ${quoted(nextFreeId(graph, prefix))}` : ''}.`,
    path: node.path,
    line: node.line,
    node: node.id,
    key: node.id.toLowerCase(),
    atMost: traitsOf(node).authoredIds ? undefined : 'warn',
  };
}

export const duplicateId: Rule = {
  name: 'duplicate-id',
  firesWhen: 'Two nodes have one id.',
  why: 'A link or a citation must mean one thing.',
  level: 'block',
  group: 'graph',
  holdsAfterMerge: true,
  onTree({ graph }) {
    // The parts of a duplicated spec are duplicates too, and say nothing new.
    const duplicated = new Set(graph.duplicates.map((node) => node.id));
    const causes = graph.duplicates.filter((node) => !node.parent || !duplicated.has(node.parent));
    return causes.flatMap((node, index) => {
      const maySuggest = index < MOST_SUGGESTIONS;
      const first = graph.get(node.id)!;
      const cause = `${node.path}:${node.line}`;
      const atBothEnds = [problemAt(graph, node, first, maySuggest), problemAt(graph, first, node, maySuggest)];
      return atBothEnds.map((problem) => ({ ...problem, cause }));
    });
  },
};
