// Most scripts import in plain lines at their top, and loading a grammar is much of a small review's time.
import type { Import } from './import.js';

const NAMES = String.raw`[\w$*,{} \t\n]{1,2000}?`;
const SPACE_OR_COMMENT = /\s+|\/\/.*|\/\*[^]*?\*\//y;
const STATEMENT = new RegExp(
  String.raw`(?:(?:import|export)[ \t{*]${NAMES}\bfrom|import) ?(['"])([^'"\\\n]+)\1;?[ \t]*(?=\n|\/\/|$)`,
  'y',
);
const MAY_IMPORT = /import|require|worker|from\s*['"/]/i;
const STARTS_ANOTHER = /\b(?:import|export)\b/;

/** Nothing where the rest of the file may load something too. */
export function importsInPlainHeader(code: string): Import[] | undefined {
  const imports: Import[] = [];
  let [at, line] = [0, 1];
  for (;;) {
    SPACE_OR_COMMENT.lastIndex = STATEMENT.lastIndex = at;
    const match = SPACE_OR_COMMENT.exec(code) ?? STATEMENT.exec(code);
    if (!match) return MAY_IMPORT.test(code.slice(at)) ? undefined : imports;
    const [text, quote, specifier] = match;
    if (specifier && STARTS_ANOTHER.test(text.slice(1, text.indexOf(quote!)))) return undefined;
    if (specifier) imports.push({ specifier, line });
    line += text.split('\n').length - 1;
    at += text.length;
  }
}
