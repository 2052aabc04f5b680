import type { Parser } from '../../parsing/parser.js';
import { uniqueBy } from '../../model/collections.js';
import { LIMITS } from '../../model/limits.js';
import { declarationAt, lineStartAt, type Declaration } from '../declarations.js';
import { isTestFile } from '../file-roles.js';
import { inlineTestsLine, tokenize, type Token } from '../tokens.js';
import { commentLines } from './comments.js';
import { markersIn, protectedIn, type Marker, type ProtectedCode } from './scaffolding.js';
import { mayHoldDeliberateTag, maySaySomething } from './signs.js';
import { citationsInComment, citationsInTestName, type Citation, type Tag } from './tags.js';

/** What one file says about its intent. Most say nothing, so what is empty is left out. */
export interface TraceFacts {
  tags?: Tag[];
  markers?: Marker[];
  protectedCode?: ProtectedCode[];
  /** It says that it needs no requirement: `@utility`, `@internal` or `@infrastructure`. */
  isUtility?: boolean;
}

const MOST_TAGS = 2000;
const UTILITY = /^@(?:utility|internal|infrastructure)\b/;

export function traceFactsOf(tokens: Token[], path: string): TraceFacts {
  const code = tokens.filter(({ kind }) => kind !== 'comment');
  const comments = commentLines(tokens);
  const testsLine = isTestFile(path) ? 0 : inlineTestsLine(code);
  const declarations = new Map<number, Declaration | undefined>();
  const found: Tag[] = [];
  const add = (citations: Citation[], line: number, subject: number): void => {
    if (citations.length === 0 || found.length >= MOST_TAGS) return;
    if (!declarations.has(subject)) declarations.set(subject, declarationAt(code, subject));
    const declaration = declarations.get(subject);
    for (const citation of citations)
      found.push({ ...citation, line, declaration, ...(line >= testsLine && { verifies: true }) });
  };

  for (const { text, line, subject } of comments) add(citationsInComment(text, line >= testsLine), line, subject);
  for (let at = 0; testsLine < Infinity && at < code.length; at++) {
    const { line } = code[at]!;
    const citations = line >= testsLine ? citationsInTestName(code, at) : [];
    if (citations.length > 0) add(citations, line, lineStartAt(code, at));
  }
  const tags = uniqueBy(found, ({ id, line, revision }) => `${line} ${id} ${revision}`);
  const markers = markersIn(comments);
  const protectedCode = protectedIn(comments, code, path);
  return {
    ...(tags.length > 0 && { tags }),
    ...(markers.length > 0 && { markers }),
    ...(protectedCode.length > 0 && { protectedCode }),
    ...(comments.some(({ text }) => UTILITY.test(text)) && { isUtility: true }),
  };
}

/** For many files: one search of the text sets aside those that say nothing. */
export const traceFacts: Parser<TraceFacts> = {
  name: 'trace-facts',
  maxBytes: LIMITS.sourceFileBytes,
  parse: (text, path) => (isTestFile(path) || maySaySomething(text) ? traceFactsOf(tokenize(text, path), path) : {}),
};

/** For the question whether a tag is broken. The names of tests never are, so most test files need no reading. */
export const deliberateTraceFacts: Parser<TraceFacts> = {
  name: 'deliberate-trace-facts',
  maxBytes: LIMITS.sourceFileBytes,
  parse: (text, path) => (mayHoldDeliberateTag(text) ? traceFactsOf(tokenize(text, path), path) : {}),
};
