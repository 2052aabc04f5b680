// What the words of a task say about its files, its order and its size, in any format.
import { oncePer, remembering, unique } from '../../model/collections.js';
import type { Effort, Node, Priority } from '../../model/graph.js';
import { codeSpansIn } from '../../parsing/markdown/inline.js';

const PATH_SEPARATORS = /[\s`"'<>,;|*（）「」、。，：；]+/;
const MAY_BE_A_PATH = /[/\\]|\.[A-Za-z]/;
const FILE_PATH = /^(?:[\p{L}\p{N}_.@$+[\]()-]+\/)*[\p{L}\p{N}_.@$+[\]-]*\.[A-Za-z][A-Za-z0-9]{0,9}$/u;
const FOLDER_PATH = /^(?:[\p{L}\p{N}_.@$+[\]()-]+\/)+$/u;
const SOURCE_EXTENSION =
  /\.(?:[cm]?[jt]sx?|py|go|java|kts?|rs|cs|rb|php|swift|c|cc|cpp|h|sh|sql|ya?ml|json|toml|md|html|s?css|vue|proto)$/;
const PRODUCT_NAME = /^[A-Z][A-Za-z0-9]*\.js$/;
// `$OUT/a.json` and `logs/$DATE.txt`, but not a route such as `routes/$id.tsx`.
const HOLDS_A_VARIABLE = /^\$[^/]*\/|\$[A-Z(]/;
const BARE_SUFFIX = /^(?:\.(?:test|spec|d|e2e|stories|module|min|config|schema|gen|generated|local))*\.\w+$/;
const MAX_PATH_LENGTH = 300;

function asPath(word: string): string | undefined {
  if (word.length > MAX_PATH_LENGTH || word.includes('://')) return undefined;
  const path = word
    .replace(/^.*\]\(|^[([]+(?![^/]*[)\]]\/)|^file:/g, '')
    .replace(/(?::\d+(?:-\d+)?|#L\d+)?[.:!?)\]]*$/, '')
    .replace(/^\.\//, '');
  if (HOLDS_A_VARIABLE.test(path) || BARE_SUFFIX.test(path)) return undefined;
  if (FOLDER_PATH.test(path)) return path;
  if (!FILE_PATH.test(path)) return undefined;
  return path.includes('/') || (SOURCE_EXTENSION.test(path) && !PRODUCT_NAME.test(path)) ? path : undefined;
}

const pathMeant = remembering((word) => asPath(word) ?? '');

/** The files and folders that a text names, bare or in backticks. A folder keeps its closing slash. */
export function pathsIn(text: string): string[] {
  if (!MAY_BE_A_PATH.test(text)) return [];
  const words = text.replaceAll('\\', '/').split(PATH_SEPARATORS);
  return unique(words.filter((word) => MAY_BE_A_PATH.test(word)).map(pathMeant)).filter(Boolean);
}

/** The paths that stand alone in backticks. In free prose, a bare word with a dot is too seldom a file. */
export const quotedPathsIn = (text: string): string[] =>
  unique(codeSpansIn(text).flatMap((span) => (span.trim().includes(' ') ? [] : pathsIn(span))));

const BEFORE_AN_ENTRY =
  /^[\s|]*(?:(?:[-*+]|\d+\.) +)?(?:\[.\] )?(?:\W{0,2}(?:new|added|created?|modified|modify|updated?|[AM])\b[\]*:： ]{1,5}(?=\S))?/i;
const FILE_NAME = /^(?:[\w.-]*\.[a-z][a-z\d]{0,9}|(?:[\w.-]+\/)*[A-Z][a-z]+file)$/;

/** The entries of a list of files. A remark may follow each, and the files that it mentions are not meant. */
export function listedPaths(entries: string[]): string[] {
  return unique(
    entries.flatMap((entry) => {
      const listed = entry.replace(BEFORE_AN_ENTRY, '').split(/ [(（#|]| [-–—]+ |: |：/)[0]!;
      const name = listed.replace(/[`*]/g, '').trim();
      return FILE_NAME.test(name) ? [name] : pathsIn(listed);
    }),
  );
}

const RANGE_WORD = /^\s*(?:-|–|—|\.\.\.?|…|~|〜|to|through|a|à|até)\s*$/i;
// Each id of a range becomes an edge, so a wider one counts as its two ends alone.
const WIDEST_RANGE = 200;
const positionsOf = oncePer((known: readonly string[]) => new Map(known.map((id, index) => [id, index])));

/** The ids that match the global `pattern`. A range such as `T005-T008` stands for the `known` ids between its ends. */
export function idsIn(text: string, pattern: RegExp, known: readonly string[]): string[] {
  const ids: string[] = [];
  let previousEnd = 0;
  for (const match of text.matchAll(pattern)) {
    const from = positionsOf(known).get(ids.at(-1) ?? '') ?? Infinity;
    const to = positionsOf(known).get(match[0]) ?? -1;
    const closesRange = to > from && to - from <= WIDEST_RANGE && RANGE_WORD.test(text.slice(previousEnd, match.index));
    ids.push(...(closesRange ? known.slice(from + 1, to + 1) : [match[0]]));
    previousEnd = match.index + match[0].length;
  }
  return unique(ids);
}

const DEPENDENCY_WORDS =
  /(?<!\bnot |n't |\bno (?:longer )?|不)(?:\b(?:depend(?:s|ent)? on|depends|d[eé]pende? de|dependenc(?:y|ies)|deps|prerequisites?|blocked by|after|needs|requires)\b|зависит от|依存|依赖于?|依賴)\*{0,2}:?/gi;
const BETWEEN_IDS = /^(?:[\s,&/+*_`~〜…–—-]|\.\.|\([^()]{1,60}\)|\b(?:and|to|through|tasks?|y|e|et|a)\b)*$/i;

/** The ids that directly follow words such as "depends on". */
export function dependenciesIn(text: string, pattern: RegExp, known: readonly string[]): string[] {
  return unique(
    text
      .split(DEPENDENCY_WORDS)
      .slice(1)
      .flatMap((clause) => {
        let end = 0;
        for (const match of clause.matchAll(pattern)) {
          if (!BETWEEN_IDS.test(clause.slice(end, match.index))) break;
          end = match.index + match[0].length;
        }
        return idsIn(clause.slice(0, end), pattern, known);
      }),
  );
}

/** Priority and effort, as in `(P1, S)`, `[P0]` or `effort: M`. */
export function sizeIn(text: string): Pick<Node, 'priority' | 'effort'> {
  const priority = /(?:[([,]|priority:?)\s?(P[0-3])(?=\s?[)\],;]|\.?$)/i.exec(text)?.[1];
  const effort = /(?:(?<![\w)])[([]|P[0-3],|[Ee]ffort:?|[Ss]ize:?)\s?(XS|S|M|L|XL)(?=\s?[)\],;]|\.?$)/.exec(text)?.[1];
  return { priority: priority?.toUpperCase() as Priority | undefined, effort: effort as Effort | undefined };
}

const PRIORITY_WORDS = ['critical', 'high', 'medium', 'low'];

export function priorityCalled(word: string | undefined): Priority | undefined {
  const rank = PRIORITY_WORDS.indexOf(word?.toLowerCase() ?? '');
  return rank < 0 ? undefined : (`P${rank}` as Priority);
}
