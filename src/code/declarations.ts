// Where a declaration ends and what it is called, from brackets and indentation.
import { digest } from '../model/digest.js';
import { nesting, unquoted, type Token } from './tokens.js';

export interface Declaration {
  name?: string;
  line: number;
  endLine: number;
}

const MOST_TOKENS = 20_000;
const LONGEST_HEAD = 60;
const DECLARES = /^(?:def|func|function|fn|fun|class|struct|interface|trait|enum|object|module|impl|record)$/;
const CONTROL =
  /^(?:if|else|elif|elsif|unless|for|while|switch|match|when|case|try|catch|except|with|return|throw|raise)$/;
const CONTINUES = /^(?:[{.?:]|&&|\|\||end|else|elif|elsif|except|finally|catch|rescue|ensure|when|where)$/;
const FILE_HEADER = /^(?:import|package|from|using|use|require|require_relative|namespace)$/;

const isAnnotation = (code: Token[], at: number): boolean =>
  code[at]!.text === '@' || code[at]!.text === '[' || (code[at]!.text === '#' && code[at + 1]?.text === '[');

export function lineStartAt(code: Token[], at: number): number {
  let start = at;
  while (start > 0 && code[start]!.indent === undefined && at - start < LONGEST_HEAD) start--;
  return start;
}

export function lineFrom(code: Token[], start: number): Token[] {
  let end = start + 1;
  while (end < code.length && code[end]!.indent === undefined && end - start < LONGEST_HEAD) end++;
  return code.slice(start, end);
}

/** What a line declares or assigns. */
export function declaredName(line: Token[]): string | undefined {
  if (CONTROL.test(line[0]?.text ?? '') || (line[0]?.text === '}' && CONTROL.test(line[1]?.text ?? '')))
    return undefined;
  const keyword = line.findIndex(({ text }) => DECLARES.test(text));
  // A Go method has its receiver first.
  const hasReceiver = line[0]?.text === 'func' && line[1]?.text === '(';
  const named = line[hasReceiver ? line.findIndex(({ text }) => text === ')') + 1 : keyword + 1];
  if (keyword >= 0 && named?.kind === 'word') return named.text;
  const end = line.findIndex(({ text }) => /^(?:[=:({]|:=|=>)$/.test(text));
  const last = line[end - 1];
  if (last?.kind === 'string') return /^[A-Za-z_][\w.-]{0,60}$/.exec(unquoted(last))?.[0];
  return last?.kind === 'word' ? last.text : undefined;
}

/** The end of the declaration that starts at `start`, and where its own first line starts, past any annotations. */
function extentOf(code: Token[], start: number): { head: number; end: number } {
  const indent = code[start]!.indent ?? 0;
  let [head, end, depth] = [start, start, 0];
  for (; end < code.length && end - start < MOST_TOKENS; end++) {
    const token = code[end]!;
    if (end > start && depth === 0 && token.indent !== undefined) {
      const isClosed = /^[;}]$/.test(code[end - 1]!.text);
      if (isAnnotation(code, head) && !isClosed) head = end;
      else if (code[end - 1]!.text === ';' || token.indent < indent) break;
      else if (token.indent === indent && !CONTINUES.test(token.text)) break;
    }
    depth += nesting(token);
    if (depth < 0) break;
  }
  return { head, end };
}

/** Nothing where the file's header starts there: a comment above that is about the whole file. */
export function declarationAt(code: Token[], start: number): Declaration | undefined {
  if (!code[start] || FILE_HEADER.test(code[start].text)) return undefined;
  const { head, end } = extentOf(code, start);
  if (end === start) return undefined;
  return { name: declaredName(lineFrom(code, head)), line: code[start].line, endLine: code[end - 1]!.line };
}

/** The same for two declarations that differ only in comments and white space. */
export function declarationDigest(code: Token[], start: number, path: string): string {
  const tokens = declarationAt(code, start) ? code.slice(start, extentOf(code, start).end) : code.slice(start);
  if (!/\.pyi?$/.test(path)) return digest(tokens.map(({ text }) => text));
  const open: number[] = [];
  let depth = 0;
  return digest(
    tokens.map((token) => {
      const indent = depth === 0 ? token.indent : undefined;
      depth += nesting(token);
      if (indent === undefined) return token.text;
      while (open.length > 0 && open.at(-1)! >= indent) open.pop();
      return `${open.push(indent)} ${token.text}`;
    }),
  );
}
