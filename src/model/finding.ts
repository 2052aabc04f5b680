import { listed } from './words.js';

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
  /** The name at fault, such as a missing id or section. An editor underlines it. */
  subject?: string;
  /** What makes it the same problem at base and head. By default the node (or path) and the message; never a line. */
  key?: string;
  /** Lowers the rule's level for this one problem. */
  atMost?: Level;
  /** The merge base has it too. Set by the checks that compare the two sides themselves. */
  existing?: boolean;
  /** Of the problems with one cause, one is reported: if possible, in a file that the pull request touches. */
  cause?: string;
  /** Text to show in a fenced block, such as the end of a command's output. */
  excerpt?: string;
}

/** A problem met while reading files. */
export interface Diagnostic extends Problem {
  rule: string;
}

export const lowerOf = (a: Level, b: Level = 'block'): Level => (LEVELS.indexOf(a) > LEVELS.indexOf(b) ? a : b);

/** The strictest of some levels, or nothing when all are off. */
export const strictest = (levels: (RuleLevel | undefined)[]): Level | undefined =>
  LEVELS.find((level) => levels.includes(level));

/** Quotes repository text inside a message: one line, of bounded length, that cannot end its own code span. */
export function quoted(text: string, maxLength = 160): string {
  const oneLine = text.replace(/\s+/g, ' ').replaceAll('`', "'").trim();
  return `\`${oneLine.length > maxLength ? `${oneLine.slice(0, maxLength - 1)}…` : oneLine}\``;
}

export const quotedList = (texts: readonly string[], most = 3, conjunction = 'and'): string =>
  listed(
    texts.map((text) => quoted(text)),
    most,
    conjunction,
  );
