// The answer to a question, as tables and a picture, and its forms.
import { oneLine, prose, tableCell } from '../escape.js';
import { renderMermaid, type Picture } from '../mermaid.js';
import { block, type TextOptions } from '../text.js';

/** Cells are plain text, with names in backticks. */
export interface Table {
  title: string;
  columns: string[];
  rows: string[][];
}

export interface Answer {
  summary: string;
  tables: Table[];
  picture?: Picture;
}

const WIDEST_PADDING = 48;

/** A name or path as a cell holds it. */
export const named = (name: string): string => `\`${name.replaceAll('`', "'")}\``;

const bare = (cell: string): string => oneLine(cell.replaceAll('`', ''));

function alignedLines({ columns, rows }: Table): string[] {
  const cells = [...(columns.length > 1 ? [columns] : []), ...rows].map((row) => row.map(bare));
  const widths = columns.map((_, index) =>
    cells.reduce((widest, row) => Math.min(WIDEST_PADDING, Math.max(widest, row[index]!.length)), 0),
  );
  return cells.map((row) =>
    row
      .map((cell, index) => cell.padEnd(widths[index]!))
      .join('  ')
      .trimEnd(),
  );
}

const filled = ({ tables }: Answer): Table[] => tables.filter(({ rows }) => rows.length > 0);

export function answerText(answer: Answer, options: TextOptions = {}): string {
  return [
    bare(answer.summary),
    ...filled(answer).map((table) => block(options, table.title, alignedLines(table))),
  ].join('\n\n');
}

export function answerMarkdown(answer: Answer): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => tableCell(prose(cell))).join(' | ')} |`;
  const tables = filled(answer).map(({ title, columns, rows }) =>
    [`### ${prose(title)}\n`, line(columns), `|${' --- |'.repeat(columns.length)}`, ...rows.map(line)].join('\n'),
  );
  return [prose(answer.summary), ...tables].join('\n\n');
}

const NO_PICTURE: Picture = { nodes: new Map(), arrows: [], styles: {} };

export const answerMermaid = ({ picture = NO_PICTURE }: Answer): string => renderMermaid(picture);

export function answerDot({ picture: { nodes, arrows, styles } = NO_PICTURE }: Answer): string {
  const text = (label: string): string => `"${oneLine(label).replace(/["\\]/g, '\\$&')}"`;
  const ids = new Map([...nodes.keys()].map((name, index) => [name, `n${index}`]));
  const colourOf = (style = ''): string => /stroke:(#\w+)/.exec(styles[style] ?? '')?.[1] ?? 'black';
  return [
    'digraph intent {',
    '  rankdir=LR;',
    '  node [shape=box];',
    ...[...nodes].map(([name, style]) => `  ${ids.get(name)} [label=${text(name)}, color="${colourOf(style)}"];`),
    ...arrows
      .filter(({ from, to }) => ids.has(from) && ids.has(to))
      .map(({ from, to, label = '' }) => `  ${ids.get(from)} -> ${ids.get(to)} [label=${text(label)}];`),
    '}',
  ].join('\n');
}
