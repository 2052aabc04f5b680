import { hasKnownSyntax, tokenize } from './tokens.js';

const LINE_COMMENT = /(?:^|\s)(?:#|\/\/)\s.*|^\s*[#;].*/;
const BLOCK_COMMENT = /<!--[^]*?-->|\/\*\s[^]*?\*\//g;
const TEST_MODULE = /^#\[cfg\(test\)\]\s*\nmod \w+ \{[^]*/m;

const blanked = (text: string): string => text.replace(/[^\n]+/g, '');

/** The same lines, with their comments and Rust's inline tests left out. */
export function withoutComments(text: string, path: string): string[] {
  if (!hasKnownSyntax(path)) {
    const lines = text.replace(BLOCK_COMMENT, blanked).split('\n');
    return lines.map((line) => line.replace(LINE_COMMENT, ''));
  }
  const pieces: string[] = [];
  let [kept, end] = [0, 0];
  for (const token of tokenize(text, path)) {
    const start = text.indexOf(token.text, end);
    end = start + token.text.length;
    if (token.kind !== 'comment') continue;
    pieces.push(text.slice(kept, start), blanked(token.text));
    kept = end;
  }
  return (pieces.join('') + text.slice(kept)).replace(TEST_MODULE, blanked).split('\n');
}
