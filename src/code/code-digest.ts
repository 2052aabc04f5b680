import { textId } from '../model/digest.js';
import type { Parser } from '../parsing/parser.js';
import { LIMITS } from '../model/limits.js';
import { extensionOf, languageOf } from './languages.js';
import { withSyntaxTree, type SyntaxNode } from './syntax.js';
import { tokenize } from './tokens.js';

// Comments that a compiler or an interpreter obeys.
const DIRECTIVE =
  /^(?:#!|\/\/go:|\/\/ ?\+build|\/\/export |\/\/\/ *<reference|# *(?:-\*- *)?(?:frozen_string_literal|(?:en)?coding)[:=])|@jsx|#(?:include|cgo)\b/;
// White space counts inside these.
const VERBATIM = /string|heredoc|regex|char|rune_literal|text_block/;

const LINE_COMMENTS: [RegExp, string[]][] = [
  [/^\s*#(?!!)/, ['yaml', 'yml', 'toml', 'sh', 'bash', 'tf', 'properties', 'ini', 'ex', 'exs', 'r', 'pl']],
  [/^\s*\/\//, ['c', 'h', 'cc', 'cpp', 'hpp', 'swift', 'php', 'scala', 'dart', 'proto', 'scss', 'groovy', 'gradle']],
  [/^\s*--/, ['sql', 'lua', 'hs']],
];

const HAS_BLOCK_COMMENTS = new Set('css scss less php scala groovy gradle swift dart c h cc cpp hpp'.split(' '));
// One that starts a line. In a line of code, the same marks may be part of a string.
const BLOCK_COMMENT_LINES = /^[ \t]*\/\*(?=[\s*])(?:(?!\/\*)[^])*?\*\//gm;

const HAS_TRAILING_COMMENTS = new Set(['yaml', 'yml', 'toml', 'tf']);
// Only after a setting whose quotes are all closed, since elsewhere a `#` may be part of a text.
const SETTING_WITH_COMMENT = /^([\s-]{0,80}[\w.-]+ {0,40}[:=](?:[^"'#\\]|"[^"\\]*"|'[^']*')*)(?<=\s)#.*$/;

/** In Python, a string that stands alone is a comment. */
function isDocstring({ tree, childCount, firstChild }: SyntaxNode): boolean {
  return (
    childCount === 1 &&
    tree.rootNode.type === 'module' &&
    firstChild?.type === 'string' &&
    !/^r?f/i.test(firstChild.text)
  );
}

/** The tokens and the shape of a tree. The shape is what Python's indentation means. */
function tokensOf(root: SyntaxNode, text: string): string[] {
  const tokens: string[] = [];
  const cursor = root.walk();
  for (let isEntering = true; ;) {
    if (isEntering) {
      const type = cursor.nodeType;
      const isComment =
        type.endsWith('comment') || (type === 'expression_statement' && isDocstring(cursor.currentNode));
      if (!isComment && !VERBATIM.test(type) && cursor.gotoFirstChild()) {
        tokens.push(`(${type}`);
        continue;
      }
      const token = text.slice(cursor.startIndex, cursor.endIndex);
      if (type === 'jsx_text')
        tokens.push(
          token
            .replace(/\s*\n\s*/g, '\n')
            .replace(/^\n|\n$/g, '')
            .replaceAll('\n', ' '),
        );
      else if (isComment ? DIRECTIVE.test(token) : VERBATIM.test(type) || token.trim() !== '') tokens.push(token);
    }
    isEntering = cursor.gotoNextSibling();
    if (isEntering) continue;
    if (!cursor.gotoParent()) break;
    tokens.push(')');
  }
  cursor.delete();
  // A file that holds only comments is a node with children, and an empty one is not.
  return tokens.length <= 2 ? [] : tokens.filter((token) => token !== '');
}

/** Without a syntax tree, only blank lines, line ends and plain comments are known to mean nothing. */
function significantLines(text: string, path: string): string[] {
  const extension = extensionOf(path);
  const comment = LINE_COMMENTS.find(([, extensions]) => extensions.includes(extension))?.[0];
  return (HAS_BLOCK_COMMENTS.has(extension) ? text.replace(BLOCK_COMMENT_LINES, '') : text)
    .split('\n')
    .map((line) => (HAS_TRAILING_COMMENTS.has(extension) ? line.replace(SETTING_WITH_COMMENT, '$1') : line).trimEnd())
    .filter((line) => line !== '' && (line.endsWith('\\') || !comment?.test(line)));
}

// Languages without a grammar here, in which indentation means nothing.
const FREE_FORM = new Set('c h cc cpp cxx hpp m mm swift dart sol proto sql json jsonc json5'.split(' '));
// The tokenizer knows neither lines that continue, nor raw strings, nor strings that hold code or span lines.
const BEYOND_THE_TOKENIZER = /\\$|R"|#"|\\\(|\$\w*\$|\$\{|'''/m;
const OPEN_STRING = /^(["'])(?![^]*\1$)/;

/** Outside JSON a line end can matter, and so can a space between two marks or before a macro's bracket. */
function freeFormTokens(text: string, path: string): string[] | undefined {
  const extension = extensionOf(path);
  const isJson = extension.startsWith('json');
  if (!FREE_FORM.has(extension) || (!isJson && BEYOND_THE_TOKENIZER.test(text))) return undefined;
  const tokens = tokenize(text, path);
  if (tokens.some(({ text: token }) => OPEN_STRING.test(token))) return undefined;
  if (isJson) return tokens.filter(({ kind }) => kind !== 'comment').map((token) => token.text);

  let [end, codeEnd] = [0, 0];
  return tokens.flatMap((token) => {
    const start = text.indexOf(token.text, end);
    end = start + token.text.length;
    if (token.kind === 'comment') return [];
    const space = start > codeEnd ? ' ' : '';
    codeEnd = end;
    return (token.indent === undefined ? space : '\n') + token.text;
  });
}

/** Two versions of a file have the same digest when they differ only in comments and white space. */
export const codeDigest: Parser<string> = {
  name: 'code-digest',
  maxBytes: LIMITS.sourceFileBytes,
  async parse(text, path) {
    const language = languageOf(path);
    const tokens =
      language && (await withSyntaxTree(language, text, (root) => (root.hasError ? null : tokensOf(root, text))));
    return textId((tokens ?? freeFormTokens(text, path) ?? significantLines(text, path)).join('\0'));
  },
};
