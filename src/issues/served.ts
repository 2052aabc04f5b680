// The requirements that a task serves.
import type { Graph } from '../graph/graph.js';
import type { Node } from '../model/graph.js';
import { Vocabulary } from '../trace/inferred/terms.js';
import { criteriaOf } from './order.js';

const MOST_GUESSES = 3;
const FEWEST_SHARED_WORDS = 2;
const SHARE_OF_THE_BEST_SCORE = 0.7;

/** Those that it cites. Serving a group of criteria is serving each. */
export function servedBy(graph: Graph, node: Node): Node[] {
  if (node.type === 'requirement') return [node];
  const served = new Set(graph.targets(node.id, 'implements', 'verifies').filter(({ type }) => type === 'requirement'));
  for (const requirement of served)
    for (const inner of graph.sources(requirement.id, 'belongs_to'))
      if (inner.type === 'requirement') served.add(inner);
  return [...served];
}

/** A proposal has no criteria of its own. What must hold is in the requirements that it adds or rewrites. */
function goalsOf(graph: Graph, spec: Node): Node[] {
  const proposed = (spec.deltas ?? [])
    .filter(({ operation }) => operation === 'added' || operation === 'modified')
    .map(({ target, title, text, path, line }): Node => {
      return { id: target, type: 'requirement', title, text, path, line, format: spec.format, positional: true };
    });
  return [...criteriaOf(graph, spec), ...proposed];
}

/** For a task that cites none: the few of the spec's requirements that share its rarer words. */
export function requirementGuesser(graph: Graph, spec: Node): (words: string) => Node[] {
  const goals = goalsOf(graph, spec);
  if (goals.length <= MOST_GUESSES) return () => goals;
  const vocabulary = new Vocabulary();
  const termsOf = (text: string): Set<number> => new Set(vocabulary.termsOf(text));
  const known = goals.map((goal) => ({ goal, terms: termsOf(`${goal.title} ${goal.text ?? ''}`) }));
  const users = new Map<number, number>();
  for (const { terms } of known) for (const term of terms) users.set(term, (users.get(term) ?? 0) + 1);
  const rarity = (term: number): number => Math.log((goals.length + 1) / users.get(term)!);

  return (words) => {
    const wanted = [...termsOf(words)];
    const ranked = known
      .map(({ goal, terms }) => ({ goal, size: terms.size, shared: wanted.filter((term) => terms.has(term)) }))
      .filter(({ shared }) => shared.length >= FEWEST_SHARED_WORDS)
      .map(({ goal, size, shared }) => {
        // A long requirement shares words with anything.
        return { goal, score: shared.reduce((sum, term) => sum + rarity(term), 0) / Math.sqrt(size) };
      })
      .sort((a, b) => b.score - a.score);
    const likely = ranked.filter(({ score }) => score >= ranked[0]!.score * SHARE_OF_THE_BEST_SCORE);
    return likely.slice(0, MOST_GUESSES).map(({ goal }) => goal);
  };
}
