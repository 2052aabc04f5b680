// Which node at the head is which node at the base.
import { groupBy } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import type { Graph } from './graph.js';

const SIMILAR_ENOUGH = 0.5;
const MOST_COMPARISONS = 250_000;

const textOf = (node: Node): string => node.text ?? node.title;

export const wordsOf = (text: string): Set<string> => new Set(text.toLowerCase().match(/[\p{L}\p{N}]+/gu));

function similarity(a: Set<string>, b: Set<string>): number {
  const shared = [...a].filter((word) => b.has(word)).length;
  return shared / (a.size + b.size - shared || 1);
}

/** Pairs the parts of one spec whose ids are positions: by equal text, then by similar text, then by position. */
function pairByText(before: Node[], after: Node[], pairs: Map<Node, Node>): void {
  const free = new Set(before);
  const open = (): Node[] => after.filter((node) => !pairs.has(node));
  const pair = (node: Node, earlier: Node | undefined): void => {
    if (earlier && !pairs.has(node) && earlier.type === node.type && free.delete(earlier)) pairs.set(node, earlier);
  };
  const pairEqual = (keyOf: (node: Node) => string): void => {
    const groups = groupBy(free, keyOf);
    for (const node of open()) pair(node, groups.get(keyOf(node))?.shift());
  };

  pairEqual((node) => `${node.id} ${textOf(node)}`);
  pairEqual((node) => `${node.type} ${textOf(node)}`);
  if (free.size * open().length <= MOST_COMPARISONS) {
    const earlierWords = [...free].map((earlier) => ({ earlier, words: wordsOf(textOf(earlier)) }));
    const candidates = open().flatMap((node) => {
      const own = wordsOf(textOf(node));
      return earlierWords.map(({ earlier, words }) => ({ node, earlier, score: similarity(own, words) }));
    });
    const likely = candidates.filter(({ score }) => score >= SIMILAR_ENOUGH).sort((a, b) => b.score - a.score);
    for (const { node, earlier } of likely) pair(node, earlier);
  }
  pairEqual((node) => node.id);
}

/** Each head node that is not the very same object at the base, with its earlier version; and the nodes that are gone. */
export function pairNodes(base: Graph, head: Graph): { pairs: Map<Node, Node>; added: Node[]; removed: Node[] } {
  const fresh = [...head.nodes.values()].filter((node) => base.nodes.get(node.id) !== node);
  const stale = new Set([...base.nodes.values()].filter((node) => head.nodes.get(node.id) !== node));
  const pairs = new Map<Node, Node>();
  for (const node of fresh) {
    const earlier = base.get(node.id);
    if (earlier && !earlier.positional && !node.positional && stale.delete(earlier)) pairs.set(node, earlier);
  }

  const familyOf = (node: Node): string => node.parent?.toLowerCase() ?? node.id;
  const staleByFamily = groupBy(stale, familyOf);
  const unpaired = fresh.filter((node) => !pairs.has(node));
  for (const [family, after] of groupBy(unpaired, familyOf)) {
    const before = staleByFamily.get(family) ?? [];
    if ([...before, ...after].some((node) => node.positional)) pairByText(before, after, pairs);
  }
  for (const earlier of pairs.values()) stale.delete(earlier);
  return { pairs, added: fresh.filter((node) => !pairs.has(node)), removed: [...stale] };
}
