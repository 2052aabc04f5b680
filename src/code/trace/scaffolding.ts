// Scaffolding comments: work that is left for a later phase, and code that is to be left alone.
import { declarationAt, declarationDigest } from '../declarations.js';
import type { Token } from '../tokens.js';
import type { CommentLine } from './comments.js';

export interface Marker {
  /** An opener such as `TODO(green-phase)`, or `BLOCKED_BY`. */
  name: string;
  text: string;
  line: number;
}

export interface ProtectedCode {
  reason: string;
  /** The line of the comment. */
  line: number;
  name?: string;
  firstToken: string;
  digest: string;
}

const OPENER = /^((?:TODO|FIXME|REFACTOR)\((?:red|green|blue)-phase\)|EXTEND\([\w-]{1,40}\)|BLOCKED_BY(?=:)):?\s*(.*)/;
const LEAVE_ALONE = /^LEAVE_ALONE(?:(?: ?:| [-–—])\s*(.*))?$/;
const MOST_PROTECTED = 200;

export const isPhaseMarker = ({ name }: Marker): boolean => name.endsWith('-phase)');

/** A field's value is the rest of its line, or else the first bullet below it. */
const valueOf = (rest: string | undefined, below: CommentLine | undefined): string =>
  rest || (below?.text.startsWith('- ') ? below.text.slice(2) : '');

export function markersIn(comments: CommentLine[]): Marker[] {
  return comments.flatMap(({ text, line }, index): Marker[] => {
    const [, name, rest] = OPENER.exec(text) ?? [];
    const above = comments[index - 1];
    if (!name || (above?.line === line - 1 && above.text.startsWith(name))) return [];
    return [{ name, text: valueOf(rest, comments[index + 1]), line }];
  });
}

export function protectedIn(comments: CommentLine[], code: Token[], path: string): ProtectedCode[] {
  const found: ProtectedCode[] = [];
  for (const [index, { text, line, subject }] of comments.entries()) {
    const match = LEAVE_ALONE.exec(text);
    const start = Math.max(0, subject);
    if (!match || !code[start] || code[start].text === '}' || found.length >= MOST_PROTECTED) continue;
    found.push({
      reason: valueOf(match[1], comments[index + 1]),
      line,
      name: declarationAt(code, start)?.name,
      firstToken: code[start].kind === 'string' ? '' : code[start].text,
      digest: declarationDigest(code, start, path),
    });
  }
  return found;
}
