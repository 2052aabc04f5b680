import { traitsOf } from '../formats/index.js';
import { nextFreeId } from '../graph/free-id.js';
import type { Graph } from '../graph/graph.js';
import { groupBy } from '../model/collections.js';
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

/** Their ids differ, so nothing is broken, but people and tools cite them by the number. */
function repeatedNumbers(graph: Graph): Problem[] {
  const numbered = [...graph.ofType('spec'), ...graph.ofType('adr')].filter(({ serial }) => serial);
  const byNumber = groupBy(numbered, ({ format, serial }) => `${format} ${serial!.folder} ${serial!.number}`);
  return [...byNumber].flatMap(([cause, nodes]) =>
    (nodes.length > 1 ? nodes : []).map((node, index) => ({
      message: `The number ${node.serial!.number} is also used by ${quoted(nodes[index === 0 ? 1 : 0]!.path)}.`,
      fix: 'Give the newer one the next free number.',
      path: node.path,
      line: node.line,
      node: node.id,
      key: `number of ${node.id}`,
      cause,
      atMost: 'warn' as const,
    })),
  );
}

export const duplicateId: Rule = {
  name: 'duplicate-id',
  firesWhen: 'Two nodes have one id. Two ADRs or Spec Kit features with one number are only a warning.',
  why: 'A link or a citation must mean one thing.',
  level: 'block',
  group: 'graph',
  holdsAfterMerge: true,
  onTree({ graph }) {
    // The parts of a duplicated spec are duplicates too, and say nothing new.
    const duplicated = new Set(graph.duplicates.map((node) => node.id));
    const causes = graph.duplicates.filter((node) => !node.parent || !duplicated.has(node.parent));
    const repeatedIds = causes.flatMap((node, index) => {
      const maySuggest = index < MOST_SUGGESTIONS;
      const first = graph.get(node.id)!;
      const cause = `${node.path}:${node.line}`;
      const atBothEnds = [problemAt(graph, node, first, maySuggest), problemAt(graph, first, node, maySuggest)];
      return atBothEnds.map((problem) => ({ ...problem, cause }));
    });
    return [...repeatedIds, ...repeatedNumbers(graph)];
  },
};
