import type { Edge, EdgeType } from '../../model/graph.js';
import { headingKey, type Outline } from '../../parsing/markdown/outline.js';
import { withoutCodeSpans } from '../../parsing/markdown/visible.js';

export interface LinkLabel {
  label: string;
  type: EdgeType;
  /** The edge runs from the linked node to this document. */
  isReversed?: boolean;
}

export const LINK_LABELS: LinkLabel[] = [
  { label: 'Belongs to', type: 'belongs_to' },
  { label: 'Provides', type: 'provides' },
  { label: 'Consumes', type: 'consumes' },
  { label: 'Depends on', type: 'depends_on' },
  { label: 'Decided by', type: 'decided_by' },
  { label: 'Gates', type: 'gated_by' },
  { label: 'Gated by', type: 'gated_by' },
  { label: 'Supersedes', type: 'supersedes' },
  { label: 'For', type: 'decided_by', isReversed: true },
  { label: 'Provided by', type: 'provides', isReversed: true },
  { label: 'Consumed by', type: 'consumes', isReversed: true },
];

const LABEL_BY_KEY = new Map(LINK_LABELS.map((entry) => [headingKey(entry.label), entry]));
const LINK = /\[\[\s?([^[\]|\s#\\]{1,200}(?:#[^[\]|\\]{0,200})?)\s?(?:\\?\|[^[\]]{0,200})?\]\]/g;
const LABELLED_LINE = /^\s*(?:[-*+]\s+)?([^:：[\]]{1,40})[:：]/;
const TEMPLATE_BLANK = /\.\.\.|…|[<>{}]|-(?:X{3,}|N{3,}|\?+)$|-$/i;
const ID_SHAPE = /^[a-z]+-\S|^[a-z-]+:\S/i;

export interface WrittenLink {
  target: string;
  line: number;
  /** The label of its line, in the Links section. */
  label?: string;
}

export const linkLabel = (label: string): LinkLabel | undefined => LABEL_BY_KEY.get(headingKey(label));

/** The ids in `[[…]]` on one line of prose. */
function linkTargets(line: string): string[] {
  const targets = [...withoutCodeSpans(line).matchAll(LINK)].map((match) => match[1]!.trim());
  return targets.filter((target) => ID_SHAPE.test(target) && !TEMPLATE_BLANK.test(target));
}

/** The label of each line in the Links sections. A wrapped line, or an item inside another, takes the one above it. */
function labelsByLine(outline: Outline): Map<number, string> {
  const labels = new Map<number, string>();
  const labelOn = (line: number): string | undefined =>
    LABELLED_LINE.exec(outline.visible[line - 1]!.trimStart())?.[1]?.trim();
  const spread = (from: number, to: number): void => {
    const label = labelOn(from);
    if (label) for (let line = from; line <= to; line++) labels.set(line, label);
  };
  for (const section of outline.headings.filter((heading) => headingKey(heading.text) === 'links')) {
    for (const item of outline.itemsIn(section)) spread(item.line, item.lastLine);
    for (let line = section.line + 1; line <= section.endLine; line++) spread(line, line);
  }
  return labels;
}

export function writtenLinks(outline: Outline): WrittenLink[] {
  const labels = labelsByLine(outline);
  const links: WrittenLink[] = [];
  outline.visible.forEach((text, index) => {
    if (!text.includes('[[')) return;
    for (const target of linkTargets(text)) links.push({ target, line: index + 1, label: labels.get(index + 1) });
  });
  return links;
}

export const labelFields = (label: string | undefined): Pick<Edge, 'label' | 'evidence'> =>
  label ? { label, evidence: `"${label}" link` } : { evidence: 'link' };

export function linkEdge(from: { id: string; path: string; type: string }, { target, line, label }: WrittenLink): Edge {
  const known = label === undefined ? undefined : linkLabel(label);
  const meaning = known?.label === 'For' && from.type !== 'adr' ? undefined : known;
  const [src, dst] = meaning?.isReversed ? [target, from.id] : [from.id, target];
  const type = meaning?.type ?? 'relates_to';
  return { type, src, dst, confidence: 1, ...labelFields(known?.label ?? label), path: from.path, line };
}

/** The meaning of a Links section, in which order, grouping and the spelling of labels do not count. */
export function linksMeaning(text: string, links: WrittenLink[]): string {
  const labelled = links.filter((link) => link.label !== undefined);
  let remarks = text.replace(LINK, ' ');
  for (const label of new Set(labelled.map((link) => link.label))) remarks = remarks.replaceAll(`${label}:`, ' ');
  const entries = labelled.map(({ label, target }) => {
    const known = linkLabel(label!);
    return `${known?.type === 'gated_by' ? 'Gates' : (known?.label ?? label)}: [[${target}]]`;
  });
  const sorted = [...new Set(entries)].sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
  return [...sorted, ...remarks.split(/\s+/).filter((word) => /[\p{L}\p{N}]/u.test(word))].join(' ');
}
