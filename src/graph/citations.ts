import { nameOf, withoutExtension } from '../model/paths.js';
import type { Node } from '../model/graph.js';
import type { PullRequestFacts } from '../model/pull-request.js';

// A template's sample ids hide in HTML comments, and a link definition shows nothing either.
const INVISIBLE = /<!--[^]*?(?:-->|$(?![^]))|^ {0,3}\[[^\]\n]*\]:.*$/gm;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** All that a pull request says, in lower case. */
export function citingText({ title, body, branch }: PullRequestFacts, commitMessages: string[]): string {
  return [title, body.replace(INVISIBLE, ' '), branch, ...commitMessages].join('\n').toLowerCase();
}

export function namesOf({ id, format, aliases = [] }: Node): string[] {
  const local = id.startsWith(`${format}:`) ? [id.slice(format.length + 1)] : [];
  return [id, ...local, ...aliases];
}

function hasWord(text: string, word: string): boolean {
  for (let start = text.indexOf(word); start >= 0; start = text.indexOf(word, start + 1)) {
    // The scope of a commit, as in `feat(02-01):`, follows its type directly.
    const before = word.startsWith('(') ? '' : (text[start - 1] ?? '');
    const neighbours = before + (text[start + word.length] ?? '');
    if (!WORD_CHARACTER.test(neighbours)) return true;
  }
  return false;
}

/** `REQUIREMENTS.md` is not cited by everyone who speaks of requirements, nor a spec `master` by every merge. */
function citedAs(name: string, { id, path }: Node): string {
  if (name === 'master' || name === 'main') return id.toLowerCase();
  const stem = withoutExtension(nameOf(path));
  const isStandardFile =
    name !== id && /^(?:[A-Z]+|prd|spec|requirements)$/.test(stem) && stem.toLowerCase() === name.toLowerCase();
  return (isStandardFile ? nameOf(path) : name).toLowerCase();
}

export const isCitedIn = (text: string, node: Node): boolean =>
  namesOf(node).some((name) => name !== '' && hasWord(text, citedAs(name, node)));
