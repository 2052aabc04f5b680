import { plain } from './inline.js';
import { isTableRule } from './meaning.js';
import { headingKey, type Outline } from './outline.js';
import type { Span } from './spans.js';

export interface Row {
  line: number;
  cells: string[];
}

export interface Table extends Span {
  header: string[];
  rows: Row[];
}

export const cellsOf = (line: string): string[] =>
  line
    .trim()
    .replace(/^\||(?<!\\)\|$/g, '')
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim().replace(/\s+/g, ' '));

export function tablesIn({ visible }: Outline, { line: from, endLine: to }: Span): Table[] {
  const tables: Table[] = [];
  for (let line = from; line < to; line++) {
    if (!visible[line - 1]!.includes('|') || !isTableRule(visible[line] ?? '')) continue;
    const table: Table = { line, endLine: line + 1, header: cellsOf(visible[line - 1]!), rows: [] };
    while (table.endLine < to && visible[table.endLine]?.includes('|')) {
      table.rows.push({ line: table.endLine + 1, cells: cellsOf(visible[table.endLine]!) });
      table.endLine++;
    }
    tables.push(table);
    line = table.endLine;
  }
  return tables;
}

/** The position of the first column whose name starts with one of these, or -1. */
export function columnOf(table: Table, ...names: string[]): number {
  const keys = names.map(headingKey);
  return table.header.findIndex((name) => keys.some((key) => headingKey(plain(name)).startsWith(key)));
}

/** A field in the file's first table, as a row `| Status | Draft |` or as a column with one row. */
export function tableField(outline: Outline, ...names: string[]): (Span & { value: string }) | undefined {
  const [table] = tablesIn(outline, outline.whole);
  const firstSection = outline.headings.filter((heading) => heading.level === 2)[1];
  if (!table || table.line > (firstSection?.line ?? Infinity)) return undefined;
  const keys = names.map(headingKey);
  const isNamed = (cell = ''): boolean => keys.includes(headingKey(cell));
  const column = table.rows.length === 1 && table.header.length > 2 ? table.header.findIndex(isNamed) : -1;
  const row =
    column >= 0
      ? table.rows[0]
      : [...table.rows, { line: table.line, cells: table.header }].find(({ cells }) => isNamed(cells[0]));
  return row && { line: row.line, endLine: row.line, value: row.cells[column >= 0 ? column : 1] ?? '' };
}
