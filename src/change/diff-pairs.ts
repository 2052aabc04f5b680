// Which node at the head is which node at the base.
import { traitsOf } from '../formats/index.js';
import { groupBy } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import { isNamedById } from './diff-meaning.js';
import type { Graph } from '../graph/graph.js';

const SIMILAR_ENOUGH = 0.5;
// Documents from one template share many words.
const SAME_DOCUMENT = 0.7;
const MOVABLE = new Set(['spec', 'adr', 'doc']);
const MOST_COMPARISONS = 250_000;

const textOf = (node: Node): string => node.text ?? node.title;

/** A part's id without its document's. Nothing, for a document. */
const localId = ({ id, parent = id }: Node): string => (id.startsWith(parent) ? id.slice(parent.length) : id);

/** A task's number gives only its order, so it too shifts when one is inserted. */
const isKnownByText = (node: Node): boolean => node.positional ?? (node.type === 'task' && node.parent !== undefined);

export const wordsOf = (text: string): Set<string> => new Set(text.toLowerCase().match(/[\p{L}\p{N}]+/gu));

function similarity(a: Set<string>, b: Set<string>): number {
  let shared = 0;
  for (const word of a) if (b.has(word)) shared++;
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

  pairEqual((node) => `${localId(node)} ${textOf(node)}`);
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
  pairEqual(localId);
}

const contentOf = (graph: Graph, node: Node): string =>
  [...(node.sections ?? []), ...(node.deltas ?? []), ...graph.partsOf(node.id)].map(({ text }) => text).join('\n');

/** A name gets its package in front when another package takes it, and loses it again. */
function differsByPackage(a: Node, b: Node): boolean {
  const isQualified = (long: Node, short: Node): boolean =>
    long.id.endsWith(`/${short.id.slice(short.format.length + 1)}`);
  return a.format === b.format && a.type === b.type && (isQualified(a, b) || isQualified(b, a));
}

/**
 * Where a document's id comes from its path, moving it gives it another. It is the same one if its text is, or if it
 * keeps its title, where it has one, and most of its words.
 */
function movedDocuments(base: Graph, head: Graph, gone: Node[], fresh: Node[]): Map<Node, Node> {
  const pairs = new Map<Node, Node>();
  const mayMove = (node: Node): boolean => MOVABLE.has(node.type) && !node.parent && !traitsOf(node).authoredIds;
  const free = new Set(gone.filter(mayMove));
  const freeByPath = groupBy(free, ({ path }) => path);
  for (const node of fresh.filter(mayMove)) {
    const earlier = freeByPath.get(node.path)?.find((each) => differsByPackage(each, node));
    if (earlier && free.delete(earlier)) pairs.set(node, earlier);
  }
  const pairAlike = (keyOf: (graph: Graph, node: Node) => string): void => {
    const groups = groupBy(free, (node) => `${node.format} ${node.type} ${keyOf(base, node)}`);
    for (const node of free.size > 0 ? fresh.filter((each) => mayMove(each) && !pairs.has(each)) : []) {
      const earlier = groups.get(`${node.format} ${node.type} ${keyOf(head, node)}`)?.shift();
      if (!earlier || earlier.path === node.path) continue;
      if (similarity(wordsOf(contentOf(base, earlier)), wordsOf(contentOf(head, node))) < SAME_DOCUMENT) continue;
      pairs.set(node, earlier);
      free.delete(earlier);
    }
  };
  pairAlike((graph, node) => `${node.title} ${contentOf(graph, node)}`);
  pairAlike(contentOf);
  pairAlike((_, node) => (isNamedById(node) ? '' : node.title));
  return pairs;
}

/** Each head node that is not the very same object at the base, with its earlier version; and the nodes that are gone. */
export function pairNodes(base: Graph, head: Graph): { pairs: Map<Node, Node>; added: Node[]; removed: Node[] } {
  const fresh = [...head.nodes.values()].filter((node) => base.nodes.get(node.id) !== node);
  const stale = new Set([...base.nodes.values()].filter((node) => head.nodes.get(node.id) !== node));
  const pairs = new Map<Node, Node>();
  const unpaired = (): Node[] => fresh.filter((node) => !pairs.has(node));
  const pairById = (idAtBase: (node: Node) => string): void => {
    for (const node of unpaired()) {
      const earlier = base.get(idAtBase(node));
      if (earlier && !isKnownByText(earlier) && !isKnownByText(node) && stale.delete(earlier)) pairs.set(node, earlier);
    }
  };
  pairById(({ id }) => id);

  const moves = movedDocuments(base, head, [...stale], unpaired());
  const formerIds = new Map([...moves].map(([node, earlier]) => [node.id, earlier.id]));
  const parentAtBase = ({ parent, id }: Node): string => formerIds.get(parent ?? id) ?? parent ?? id;
  if (moves.size > 0) pairById((node) => parentAtBase(node) + localId(node));

  const staleByFamily = groupBy(stale, (node) => (node.parent ?? node.id).toLowerCase());
  for (const [family, after] of groupBy(unpaired(), (node) => parentAtBase(node).toLowerCase())) {
    const before = staleByFamily.get(family) ?? [];
    const hasPositions = [...before, ...after].some((node) => node.positional);
    const mayPair = (node: Node): boolean => hasPositions || isKnownByText(node);
    pairByText(before.filter(mayPair), after.filter(mayPair), pairs);
  }
  for (const earlier of pairs.values()) stale.delete(earlier);
  return { pairs, added: unpaired(), removed: [...stale] };
}
