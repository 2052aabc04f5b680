import type { Node } from '../model/graph.js';
import { textOf } from './export.js';
import type { Graph } from '../graph/graph.js';

const WEIGHTS = { id: 8, title: 4, text: 1 };

/** The nodes that hold every word, those with it in their id or title first. */
export function searchNodes(graph: Graph, query: string): Node[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const scored = [...graph.nodes.values()].flatMap((node) => {
    const [id, title, text] = [node.id.toLowerCase(), node.title.toLowerCase(), textOf(node).toLowerCase()];
    const scores = words.map((word) => {
      if (id.includes(word)) return node.parent ? WEIGHTS.text : WEIGHTS.id;
      return title.includes(word) ? WEIGHTS.title : Number(text.includes(word)) * WEIGHTS.text;
    });
    return words.length === 0 || scores.includes(0) ? [] : [{ node, score: scores.reduce((a, b) => a + b) }];
  });
  return scored.sort((a, b) => b.score - a.score).map(({ node }) => node);
}
