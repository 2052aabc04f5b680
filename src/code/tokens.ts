// Tells comments, strings and code apart. It needs no grammar, so it is quick enough for a whole tree.
import { remembering } from '../model/collections.js';
import { isPrintableAscii } from '../model/words.js';
import { extensionOf } from './languages.js';

export interface Token {
  kind: 'comment' | 'string' | 'number' | 'word' | 'mark';
  text: string;
  line: number;
  /** Its column, when it is the first code on its line. */
  indent?: number;
}

const upTo = (open: string, close: string): string => String.raw`${open}[^]*?(?:${close}|$(?![^]))`;
const inLine = (quote: string): string => String.raw`${quote}[^${quote}\\\n]*(?:\\[^][^${quote}\\\n]*)*${quote}?`;
const overLines = (quote: string): string => String.raw`${quote}[^${quote}\\]*(?:\\[^][^${quote}\\]*)*${quote}?`;

const SLASHES = ['//.*', upTo(String.raw`/\*`, String.raw`\*/`)];
const HASH = String.raw`(?<![$\{])#.*`;
const QUOTES = [inLine('"'), inLine("'")];
const TRIPLE = upTo('"""', '"""');
const HEREDOC = String.raw`<<[~-]?['"]?(?<end>[A-Z_]{2,40})\b[^]*?(?:^[ \t]*\k<end>$|$(?![^]))`;
const REGEX = String.raw`/(?<=(?:[(,=:!&|?;]|\breturn) ?/)(?:[^/\\\n[]|\\.|\[(?:[^\]\\\n]|\\.){0,80}\]){1,300}/`;
const NUMBER = String.raw`(?:\d[\d_]*(?:\.\d[\d_]*)?|(?<![\w.)\]])\.\d+)(?:[eE][+-]?\d+)?\w*`;
const WORD = String.raw`[A-Za-z_$\u00c0-\uffff][\w$\u00c0-\uffff]*`;
const MARK = String.raw`[=!]==?|[<>:+*/-]=|=>|->|::|\?\?|\?:|\|\||&&|\*\*|<<|\S`;

const SYNTAXES: [extensions: string, comments: string[], strings: string[]][] = [
  ['ts mts cts tsx js jsx mjs cjs vue svelte astro', SLASHES, [...QUOTES, overLines('`'), REGEX]],
  ['go', SLASHES, [...QUOTES, upTo('`', '`')]],
  ['java kt kts scala groovy swift dart', SLASHES, [TRIPLE, ...QUOTES, inLine('`')]],
  ['cs', SLASHES, [TRIPLE, upTo('@"', '"'), ...QUOTES]],
  ['rs', SLASHES, [upTo('r#+"', '"#'), overLines('"'), String.raw`'(?:\\.[^'\n]{0,8}|[^'\\])'`]],
  ['c h cc cpp cxx hpp m mm php fs zig sol proto tnt json jsonc json5', SLASHES, QUOTES],
  ['py pyi', [HASH], [TRIPLE, upTo("'''", "'''"), ...QUOTES]],
  ['rb rake', [HASH, upTo('^=begin', '^=end')], [HEREDOC, ...QUOTES, REGEX]],
  ['sh bash pl r jl ex exs yaml yml toml tf robot', [HASH], [TRIPLE, HEREDOC, ...QUOTES]],
  ['sql lua hs', ['--.*'], QUOTES],
  ['puml pu plantuml', ["'.*"], [inLine('"')]],
];

const PATTERNS = new Map(
  SYNTAXES.flatMap(([extensions, comments, strings]) => {
    const source = `(${comments.join('|')})|(${NUMBER})|(?!r#+")(${WORD})|(${strings.join('|')})|${MARK}`;
    return extensions.split(' ').map((extension) => [extension, source] as const);
  }),
);

const compiled = remembering((source) => new RegExp(source, 'gm'));

export const hasKnownSyntax = (path: string): boolean => PATTERNS.has(extensionOf(path));

function kindOf({ 1: comment, 2: number, 3: word, 4: string }: RegExpExecArray): Token['kind'] {
  if (word) return 'word';
  if (comment) return 'comment';
  if (number) return 'number';
  return string ? 'string' : 'mark';
}

/** A Python string that stands alone, outside all brackets, is a comment. */
function markDocstrings(tokens: Token[]): void {
  let depth = 0;
  for (const token of tokens) {
    depth += nesting(token);
    if (depth === 0 && token.indent !== undefined && /^(?:"""|''')/.test(token.text)) token.kind = 'comment';
  }
}

export function tokenize(text: string, path: string): Token[] {
  const extension = extensionOf(path);
  const source = PATTERNS.get(extension);
  if (!source) return [];
  const tokens: Token[] = [];
  let [line, lineStart, lineEnd] = [1, 0, text.indexOf('\n')];
  let codeEnd = -1;
  const pattern = compiled(source);
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    while (lineEnd >= 0 && lineEnd < match.index) {
      line++;
      lineStart = lineEnd + 1;
      lineEnd = text.indexOf('\n', lineStart);
    }
    const kind = kindOf(match);
    tokens.push({ kind, text: match[0], line, indent: codeEnd < lineStart ? match.index - lineStart : undefined });
    if (kind !== 'comment') codeEnd = match.index + match[0].length;
  }
  if (extension.startsWith('py')) markDocstrings(tokens);
  return tokens;
}

/** 1 for an opening bracket, and -1 for a closing one. */
export function nesting({ kind, text }: Token): number {
  if (kind !== 'mark') return 0;
  if (text === '(' || text === '[' || text === '{') return 1;
  return text === ')' || text === ']' || text === '}' ? -1 : 0;
}

export const unquoted = ({ text }: Token): string => text.replace(/^@?["'`]{1,3}|["'`]{1,3}$/g, '');

const WORD_IN_NAME = /[KMG]i?B(?![a-z])|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+/gu;
const ASCII_WORD_IN_NAME = /[KMG]i?B(?![a-z])|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g;

/** The words of an identifier in any style, in lower case: `maxRetryMs` gives max, retry and ms. */
export function wordsOfName(name: string): string[] {
  const words = name.slice(0, 400).match(isPrintableAscii(name) ? ASCII_WORD_IN_NAME : WORD_IN_NAME) ?? [];
  return words.map((word) => word.toLowerCase());
}

/** Rust keeps its tests at the end of the file that they test. This is the line where they start. */
export function inlineTestsLine(code: Token[]): number {
  const start = code.findIndex(
    ({ text }, at) =>
      text === 'cfg' && code[at + 2]?.text === 'test' && code[at + 5]?.text === 'mod' && code[at + 7]?.text === '{',
  );
  return code[start]?.line ?? Infinity;
}
