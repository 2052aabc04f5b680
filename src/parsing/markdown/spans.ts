import { LineCounter } from 'yaml';

/** A run of lines, counted from 1, with both ends. */
export interface Span {
  line: number;
  endLine: number;
}

/** How many of the entries, which are in the order of the file, start before a line. */
export function countBefore(entries: readonly { line: number }[], line: number): number {
  let low = 0;
  for (let high = entries.length; low < high;) {
    const middle = (low + high) >> 1;
    if (entries[middle]!.line < line) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const startingIn = <T extends { line: number }>(entries: readonly T[], { line, endLine }: Span): T[] =>
  entries.slice(countBefore(entries, line), countBefore(entries, endLine + 1));

/** The span that holds a line, among spans that are in order and do not overlap. */
export function spanAround<T extends Span>(spans: readonly T[], line: number): T | undefined {
  const span = spans[countBefore(spans, line + 1) - 1];
  return span && line <= span.endLine ? span : undefined;
}

export function linesOf(spans: readonly Span[]): Set<number> {
  const lines = new Set<number>();
  for (const { line, endLine } of spans) for (let each = line; each <= endLine; each++) lines.add(each);
  return lines;
}

export const spanOf = ({ line, endLine = line }: { line: number; endLine?: number }): Span => ({ line, endLine });

/** Gives the line that an offset in a text lies on. */
export function lineFinder(text: string): (offset: number) => number {
  const lines = new LineCounter();
  lines.addNewLine(0);
  for (const { index } of text.matchAll(/\n/g)) lines.addNewLine(index + 1);
  return (offset) => lines.linePos(offset).line;
}
