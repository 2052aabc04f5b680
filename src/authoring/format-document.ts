// Normalises the text of one native document. Lines that it has no business with stay as they are, byte for byte.
import { Outline } from '../parsing/markdown/outline.js';
import { withoutCodeSpans } from '../parsing/markdown/visible.js';
import { traitsOf } from '../formats/index.js';
import { criteriaOf } from '../formats/native/parts.js';
import { LINK_LABELS, linkLabel } from '../formats/native/links.js';
import type { Graph } from '../graph/graph.js';
import { groupBy } from '../model/collections.js';
import type { Node } from '../model/graph.js';

export interface FormatOptions {
  /** Writes each criterion's id into its line, so that it no longer depends on the position. */
  pinIds?: boolean;
}

const LINK = /\[\[\s?([^[\]|\s]+)\s?(\|[^[\]]*)?\]\]/g;
const PLAIN_LINK_ITEM = /^[-*+] +[*_]*([^:*_[\]]+?)[*_]*:[*_]* *((?:\[\[[^[\]]+\]\][ ,]*)+)$/;
const ITEM_OPENING = /^\s*(?:[-*+]|\d+[.)])\s+(?:\[.?\]\s*)?/;

const withUpperPrefix = (id: string): string => id.replace(/^[a-z]+(?=-)/i, (prefix) => prefix.toUpperCase());

function spellLinks(lines: string[], outline: Outline, graph: Graph): void {
  for (const [index, visible] of outline.visible.entries()) {
    // Part of such a line is in a comment.
    if (!visible.includes('[[') || visible !== lines[index]) continue;
    const prose = withoutCodeSpans(visible);
    lines[index] = visible.replace(LINK, (link, target: string, text: string | undefined, offset: number) => {
      const node = prose[offset] === '[' ? graph.get(target) : undefined;
      return node ? `[[${traitsOf(node).authoredIds ? withUpperPrefix(node.id) : node.id}${text ?? ''}]]` : link;
    });
  }
}

/** Gives plain link items one spelling, and sorts each run of them by label. */
function tidyLinks(lines: string[], outline: Outline): void {
  const section = outline.section('Links');
  const items = section ? outline.itemsIn(section).filter(({ line, lastLine }) => line === lastLine) : [];
  const plain = items.flatMap(({ line }) => {
    const [, label, targets] = PLAIN_LINK_ITEM.exec(lines[line - 1]!.trimEnd()) ?? [];
    if (!label || !targets) return [];
    const known = linkLabel(label);
    const text = `- ${known?.label ?? label.trim()}: ${targets.match(LINK)?.join(' ') ?? targets}`;
    return [{ line, text, rank: known ? LINK_LABELS.indexOf(known) : LINK_LABELS.length }];
  });
  for (const run of groupBy(plain.entries(), ([index, { line }]) => line - index).values()) {
    const sorted = run.map(([, item]) => item).sort((a, b) => a.rank - b.rank);
    for (const [position, [, { line }]] of run.entries()) lines[line - 1] = sorted[position]!.text;
  }
}

function pinCriteria(lines: string[], outline: Outline, node: Node): void {
  for (const { positional, line, label } of criteriaOf(outline, node)) {
    if (positional)
      lines[line - 1] = lines[line - 1]!.replace(ITEM_OPENING, (opening) => `${opening.trimEnd()} ${label}: `);
  }
}

/** Returns the lines to insert, and where. */
function tidyFrontMatter(lines: string[], outline: Outline, node: Node): { at: number; lines: string[] } {
  const idLine = `id: ${withUpperPrefix(node.id)}`;
  if (outline.bodyLine === 1) return { at: 0, lines: ['---', idLine, '---', ''] };
  let hasId = false;
  for (let index = 0; index < outline.bodyLine - 1; index++) {
    const [, key, value = '', comment = ''] =
      /^(id|status):\s*["']?([\w-]+)["']?(\s+#.*)?\s*$/.exec(lines[index]!) ?? [];
    hasId ||= /^["']?id["']?\s*:/.test(lines[index]!);
    if (key) lines[index] = `${key}: ${key === 'id' ? withUpperPrefix(value) : value.toLowerCase()}${comment}`;
  }
  return { at: lines.findIndex((line) => line.trim() !== '') + 1, lines: hasId ? [] : [idLine] };
}

/** `saved` is the text with its own byte-order mark and line ends, and so is the result. */
export function formatDocument(saved: string, node: Node, graph: Graph, { pinIds }: FormatOptions = {}): string {
  const mark = /^\ufeff*/.exec(saved)![0];
  const lines = saved.slice(mark.length).split(/\r\n|\r|\n/);
  const endings: string[] = saved.match(/\r\n|\r|\n/g) ?? [];
  const outline = new Outline(lines.join('\n'));

  spellLinks(lines, outline, graph);
  tidyLinks(lines, outline);
  if (pinIds && graph.partsOf(node.id).length > 0) pinCriteria(lines, outline, node);
  const insertion = tidyFrontMatter(lines, outline, node);
  lines.splice(insertion.at, 0, ...insertion.lines);
  endings.splice(insertion.at, 0, ...insertion.lines.map(() => endings[0] ?? '\n'));
  return mark + lines.map((line, index) => line + (endings[index] ?? '')).join('');
}
