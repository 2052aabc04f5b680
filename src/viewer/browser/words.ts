import type { EdgeType } from '../../model/graph.js';
import type { MapNode } from '../data.js';

export { nounOf } from '../../model/nouns.js';

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
export const number = (count: number): string => count.toLocaleString('en');
export const counted = (count: number, noun: string): string => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
export { percent } from '../../model/words.js';

/** What the team calls a node. */
export const shortId = ({ id, label }: Pick<MapNode, 'id' | 'label'>): string => label ?? id.replace(/^[a-z-]+:/, '');

/** An edge, read from its source and from its target. */
export const EDGE_WORDS: Record<EdgeType, [string, string]> = {
  depends_on: ['depends on', 'needed by'],
  provides: ['provides', 'provided by'],
  consumes: ['consumes', 'consumed by'],
  belongs_to: ['belongs to', 'holds'],
  decided_by: ['decided by', 'decides'],
  gated_by: ['gated by', 'guards'],
  supersedes: ['supersedes', 'superseded by'],
  relates_to: ['relates to', 'related from'],
  implements: ['implements', 'implemented by'],
  verifies: ['verifies', 'verified by'],
};
