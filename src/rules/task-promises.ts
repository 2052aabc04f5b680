// Whether a task's own words promise that a file will be in the repository.
import { isSourceFile } from '../code/languages.js';
import type { Node } from '../model/graph.js';

const NEARBY = 100;
const anyOf = (words: string): string => `(?:${words.replaceAll(', ', '|')})`;

const LEFT_OUT = anyOf(
  "skipped, skipping, deferred, postponed, dropped, cancell?ed, descoped, obsolete, superseded, n/a, not (?:needed|required|necessary|applicable|done), no longer (?:needed|required), won['’]t (?:do|fix), out of scope",
);
// A remark that is set apart. "Log skipped rows" is none.
const SAYS_LEFT_OUT = new RegExp(
  String.raw`(?:^|[*([—–]|\b_+|[.:;-] )\s?${LEFT_OUT}(?:[*_]|\s?[:;,.)\]—–(]| - | (?:because|since|as|for now|to|until|by)\b|$)|^~~.*~~`,
  'i',
);

const GUESS = anyOf(
  String.raw`likely, probably, presumably, maybe, perhaps, possibly, e\.g\., for example, such as, something like`,
);
const GUESS_BEFORE = new RegExp(String.raw`\b${GUESS}(?:[\s,]+[a-z]+){0,3}[\s,:\x60*]*$`, 'i');
const GUESS_AFTER =
  /^[\s`*,(]*(?:or (?:an? |the |its )?(?:equivalent|similar|wherever|whichever|elsewhere)|if (?:it exists|present|any))\b/i;

const FILE_ACCESS = anyOf(
  'read, write, load, save, store, persist, cache, parse, emit, output, export, generate, produce, symlink, copy, copies, remove, delete, watch, look for',
);
// The verb opens a clause, so "add a read replica" has none. Nothing after it asks for an edit.
const ACCESSED = new RegExp(
  String.raw`(?:^|[(,:;—–]|\b(?:and|or|then|that|which|to|it|should|must|will))\s*${FILE_ACCESS}e?s?\s(?:(?![.;] |\b(?:add|create|update|edit)\s).)*$`,
  'i',
);
/** "Write `schema.json`" is the task itself, where "Write the totals to `out.json`" tells what the product does. */
const ASKS_FOR_THE_FILE =
  /^(?:\[[^\]]{0,20}\]|[ *_\d.]){0,20}(?:write|generate|copy)\s(?:(?!\b(?:to|into|that|which)\b|[(:;,]).)*$/i;

/** The words before and after each place where a text names the path itself, and not the end of a longer one. */
function mentionsOf(path: string, text: string): { before: string; after: string }[] {
  const mentions = [];
  for (let at = text.indexOf(path); at >= 0; at = text.indexOf(path, at + path.length)) {
    const [before, end] = [text.slice(Math.max(0, at - NEARBY), at), at + path.length];
    if (!/[\p{L}\p{N}]$/u.test(before)) mentions.push({ before, after: text.slice(end, end + NEARBY) });
  }
  return mentions;
}

/** The end of a pattern such as `<date>_init.sql`, or a library such as `chart.js`. */
function isNoFile(path: string, before: string): boolean {
  if (/(?:[>}]|(?<!\*)\*)$/.test(before)) return true;
  return /^[\w-]+\.js$/.test(path) && !/(?:`|\b(?:in|add|create|write|update) )$/i.test(before);
}

const isUsedAtRunTime = (path: string, before: string): boolean =>
  !isSourceFile(path) && ACCESSED.test(before) && !ASKS_FOR_THE_FILE.test(before);

/** Not when the task says that it was skipped, guesses at the file, or has the product read or write it. */
export function promises({ title, text = title }: Node, path: string): boolean {
  if (SAYS_LEFT_OUT.test(text)) return false;
  const mentions = mentionsOf(path, text);
  if (mentions.length === 0) return !isNoFile(path, '');
  return mentions.some(
    ({ before, after }) =>
      !isNoFile(path, before) &&
      !GUESS_BEFORE.test(before) &&
      !GUESS_AFTER.test(after) &&
      !isUsedAtRunTime(path, before),
  );
}
