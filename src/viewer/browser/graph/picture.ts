// A picture is what a view wants drawn. This file gives it places.
import { Graph, layout } from '@dagrejs/dagre';
import { groupBy, unique } from '../../../model/collections.js';
import type { NodeType } from '../../../model/graph.js';
import type { MapNode } from '../../data.js';
import { hrefOfNode, type View } from '../route.js';
import { nounOf, shortId } from '../words.js';

export type Change = 'added' | 'changed' | 'removed';

export interface Card {
  id: string;
  type: NodeType;
  title: string;
  note: string;
  href?: string;
  look?: Change | 'selected' | 'group';
  /** Adds its neighbours to the picture, or takes them away. */
  toggle?: { href: string; isOpen: boolean };
  /** It keeps its place, so that two sides of a change can be compared. */
  isHidden?: boolean;
}

export interface Arrow {
  from: string;
  to: string;
  label: string;
  /** Its label goes without saying in the drawing. */
  isPlain?: boolean;
  /** Where to see the evidence for an uncertain edge. */
  doubtHref?: string;
  look?: Change;
  isHidden?: boolean;
}

export interface Picture {
  cards: Card[];
  arrows: Arrow[];
  caption?: string;
}

export interface Point {
  x: number;
  y: number;
}

export interface Placed {
  width: number;
  height: number;
  cards: (Card & Point)[];
  arrows: (Arrow & { path: string; middle: Point })[];
}

export const CARD = { width: 176, height: 58 };
const GAP = 14;
const LETTER_WIDTH = 5.5;

export function cardOf(node: MapNode, view?: View): Card {
  const note = node.title === shortId(node) ? nounOf(node.type) : shortId(node);
  return { id: node.id, type: node.type, title: node.title, note, href: hrefOfNode(node.id, view) };
}

export const labelOf = ({ label, isPlain, doubtHref }: Arrow): string =>
  doubtHref ? `${label}?` : isPlain ? '' : label;

/** Arrows that differ only in their words are drawn as one. */
function merged(arrows: Arrow[]): Arrow[] {
  const alike = groupBy(arrows, ({ from, to, look, doubtHref }) => JSON.stringify([from, to, look, doubtHref]));
  return [...alike.values()].map((group) => ({
    ...group[0]!,
    label: unique(group.map(({ label }) => label)).join(', '),
    isPlain: group.every(({ isPlain }) => isPlain),
  }));
}

/** A line that leaves and meets each point level. */
function curveThrough([first, ...rest]: Point[]): string {
  const bends = rest.map(({ x, y }, index) => {
    const previous = rest[index - 1] ?? first!;
    const half = (previous.x + x) / 2;
    return `C${half},${previous.y} ${half},${y} ${x},${y}`;
  });
  return `M${first!.x},${first!.y} ${bends.join(' ')}`;
}

export function place(picture: Picture): Placed {
  // Dagre keeps nodes in plain objects, where an id such as `constructor` would be taken already.
  const keys = new Map(picture.cards.map(({ id }, index) => [id, `n${index}`]));
  const arrows = merged(picture.arrows.filter(({ from, to }) => from !== to && keys.has(from) && keys.has(to)));
  const linked = new Set(arrows.flatMap(({ from, to }) => [from, to]));
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: GAP, edgesep: 10, ranksep: 52 });
  for (const { id } of picture.cards.toReversed()) if (linked.has(id)) graph.setNode(keys.get(id)!, { ...CARD });
  // Dagre stacks from the bottom up.
  for (const [index, arrow] of [...arrows.entries()].reverse()) {
    const size = { width: Math.max(1, labelOf(arrow).length * LETTER_WIDTH), height: 12, labelpos: 'c' };
    graph.setEdge(keys.get(arrow.from)!, keys.get(arrow.to)!, size, `e${index}`);
  }
  if (linked.size > 0) layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  const centreOf = (id: string): Point => graph.node(keys.get(id)!);

  // Cards with no arrow stand in rows below the rest.
  const loose = picture.cards.filter(({ id }) => !linked.has(id));
  const [stepX, stepY] = [CARD.width + GAP, CARD.height + GAP];
  const columns = Math.min(loose.length, Math.max(3, Math.floor(width / stepX)));
  const top = linked.size > 0 ? height + 2 * GAP : 0;
  const cornerOf = (card: Card): Point => {
    const index = loose.indexOf(card);
    if (index >= 0) return { x: (index % columns) * stepX, y: top + Math.floor(index / columns) * stepY };
    return { x: centreOf(card.id).x - CARD.width / 2, y: centreOf(card.id).y - CARD.height / 2 };
  };
  const sideOf = (id: string, towards: Point): Point => {
    const { x, y } = centreOf(id);
    const lean = Math.max(-14, Math.min(14, (towards.y - y) / 6));
    return { x: x + (Math.sign(towards.x - x) * CARD.width) / 2, y: y + lean };
  };

  return {
    width: Math.max(width, columns * stepX - GAP),
    height: loose.length > 0 ? top + Math.ceil(loose.length / columns) * stepY - GAP : height,
    // In reading order, which is also the order of the Tab key.
    cards: picture.cards.map((card) => ({ ...card, ...cornerOf(card) })).sort((a, b) => a.x - b.x || a.y - b.y),
    arrows: arrows.map((arrow, index) => {
      const laid: Point & { points: Point[] } = graph.edge(keys.get(arrow.from)!, keys.get(arrow.to)!, `e${index}`);
      // The line runs level under its label, so that its bends cross no words.
      const heading = Math.sign(centreOf(arrow.to).x - centreOf(arrow.from).x);
      const half = (heading * labelOf(arrow).length * LETTER_WIDTH) / 2;
      const inner = laid.points
        .slice(1, -1)
        .flatMap(({ x, y }) => (x === laid.x ? [x - half, x + half] : [x]).map((each) => ({ x: each, y })));
      const points = [sideOf(arrow.from, inner[0]!), ...inner, sideOf(arrow.to, inner.at(-1)!)];
      return { ...arrow, path: curveThrough(points), middle: { x: laid.x, y: laid.y } };
    }),
  };
}
