import { CompletionItemKind, Range, TextEdit, type CompletionList, type Position } from 'vscode-languageserver';
import type { Graph } from '../graph/graph.js';
import { oncePer } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import { oneLine, shortened } from '../render/escape.js';
import { linesOf } from './mentions.js';

const MOST_ITEMS = 50;
const OPEN_LINK = /\[\[([^[\]]{0,100})$/;
const OPEN_TAG =
  /(?:@(?:implements|supports|satisfies|verifies|see):?|\b(?:Refs|Traceability):)\s+(?:[^\s,]+,\s*)*([^,]{0,100})$/i;

/** Documents come before the requirements and tasks inside them. */
const searchable = oncePer((graph: Graph) => {
  const nodes = [...graph.nodes.values()];
  const ordered = [...nodes.filter((node) => !node.parent), ...nodes.filter((node) => node.parent)];
  return ordered.map((node) => ({ node, words: `${node.id} ${node.title}`.toLowerCase() }));
});

function matching(graph: Graph, typed: string): Node[] {
  const words = typed.toLowerCase().split(/\s+/);
  const found: Node[] = [];
  for (const entry of searchable(graph)) {
    if (words.every((word) => entry.words.includes(word)) && found.push(entry.node) === MOST_ITEMS) break;
  }
  return found;
}

/** Completes `[[ID]]` and trace tags, by id or by title. */
export function completionsAt(graph: Graph, text: string, { line, character }: Position): CompletionList {
  const content = linesOf(text)[line] ?? '';
  const before = content.slice(Math.max(0, character - 400), character);
  const link = OPEN_LINK.exec(before);
  const typed = (link ?? OPEN_TAG.exec(before))?.[1];
  if (typed === undefined) return { isIncomplete: false, items: [] };

  const closing = link && !content.startsWith(']]', character) ? ']]' : '';
  const range = Range.create(line, character - typed.length, line, character);
  const items = matching(graph, typed).map((node, index) => ({
    label: node.id,
    kind: CompletionItemKind.Reference,
    detail: oneLine(`${node.type}: ${shortened(node.title, 120)}`),
    // The editor would otherwise hide what matched by its title.
    filterText: typed,
    sortText: String(index).padStart(2, '0'),
    textEdit: TextEdit.replace(range, node.id + closing),
  }));
  return { isIncomplete: true, items };
}
