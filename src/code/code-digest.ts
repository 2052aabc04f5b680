import { createHash } from 'node:crypto';
import type { Parser } from '../formats/parse-cache.js';
import { LIMITS } from '../model/limits.js';
import { extensionOf, languageOf } from './languages.js';
import { withSyntaxTree, type SyntaxNode } from './syntax.js';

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
export function tokensOf(root: SyntaxNode, text: string): string[] {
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

/** Without a syntax tree, only blank lines, line ends and whole comment lines are known to mean nothing. */
function significantLines(text: string, path: string): string[] {
  const comment = LINE_COMMENTS.find(([, extensions]) => extensions.includes(extensionOf(path)))?.[0];
  return text
    .split('\n')
    .map((line) => line.trimEnd())
    .filter((line) => line !== '' && (line.endsWith('\\') || !comment?.test(line)));
}

/** Two versions of a file have the same digest when they differ only in comments and white space. */
export const codeDigest: Parser<string> = {
  name: 'code-digest',
  maxBytes: LIMITS.sourceFileBytes,
  async parse(text, path) {
    const language = languageOf(path);
    const tokens =
      language && (await withSyntaxTree(language, text, (root) => (root.hasError ? null : tokensOf(root, text))));
    return createHash('sha1')
      .update((tokens ?? significantLines(text, path)).join('\0'))
      .digest('hex');
  },
};
