export const LEVELS = ['block', 'warn', 'info'] as const;
export type Level = (typeof LEVELS)[number];
export type RuleLevel = Level | 'off';

/** What a reader, rule or gate found, before the review gives it a level and compares it with the merge base. */
export interface Problem {
  /** Plain text. Names and quotations go in backticks, which renderers turn into safe code spans. */
  message: string;
  fix: string;
  path: string;
  line: number;
  node?: string;
  /** What makes it the same problem at base and head. By default the node (or path) and the message; never a line. */
  key?: string;
  /** Lowers the rule's level for this one problem. */
  atMost?: Level;
  /** Text to show in a fenced block, such as the end of a command's output. */
  excerpt?: string;
}

/** A problem met while reading files. */
export interface Diagnostic extends Problem {
  rule: string;
}

export const lowerOf = (a: Level, b: Level = 'block'): Level => (LEVELS.indexOf(a) > LEVELS.indexOf(b) ? a : b);

/** Quotes repository text inside a message: one line, of bounded length, that cannot end its own code span. */
export function quoted(text: string, maxLength = 160): string {
  const oneLine = text.replace(/\s+/g, ' ').replaceAll('`', "'").trim();
  return `\`${oneLine.length > maxLength ? `${oneLine.slice(0, maxLength - 1)}…` : oneLine}\``;
}
