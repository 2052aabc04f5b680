import type { Token } from '../tokens.js';

export interface CommentLine {
  /** Without the comment's own marks. */
  text: string;
  line: number;
  /** Where, among the tokens of code, the declaration that it describes starts. -1 is the whole file. */
  subject: number;
}

const LONGEST_LINE = 1000;
const OPENER = /^\s*(?:\/[/*]+!?|\*+|#+|--+|"""|'+)?\s*/;
const CLOSER = /(?:\*\/|"""|''')$/;

/** Each line of each comment. One describes what follows it, unless it ends a line of code or is a docstring. */
export function commentLines(tokens: Token[]): CommentLine[] {
  const lines: CommentLine[] = [];
  let [next, lineStart, definition] = [0, -1, -1];
  let isSwitchedOff = false;
  for (const token of tokens) {
    if (token.kind !== 'comment') {
      if (token.indent !== undefined) lineStart = next;
      if (token.text === 'def' || token.text === 'class') definition = lineStart;
      next++;
      continue;
    }
    const besideCode = token.indent === undefined ? lineStart : next;
    const subject = /^(?:"""|''')/.test(token.text) ? definition : besideCode;
    for (const [offset, written] of token.text.split('\n').entries()) {
      const text = written.slice(0, LONGEST_LINE).trimEnd().replace(CLOSER, '').replace(OPENER, '').trimEnd();
      if (/\boft:o(?:n|ff)\b/.test(text)) isSwitchedOff = text.includes('oft:off');
      if (text && !isSwitchedOff) lines.push({ text, line: token.line + offset, subject });
    }
  }
  return lines;
}
