// Why we think that some code serves a requirement, in words that a person can check at a glance.
import { quoted, quotedList } from '../../model/finding.js';
import { plural } from '../../model/words.js';
import { focusOf, type LinkRecord } from './records.js';
import type { Bag, WordIndex } from './word-index.js';

export interface Grounds {
  reason: string;
  /** The terms that both have, the most telling first. */
  terms: number[];
}

/** A name that more requirements quote points at none of them. */
const MOST_QUOTERS = 4;
const MOST_NAMES_TRIED = 100;
/** Records of this focus need no word in common to be believed. */
const FOCUS_THAT_SUFFICES = 0.3;
const FOCUS_WORTH_TELLING = 0.1;

/** Two texts that share these have nothing in common that a person would accept. */
const SAYS_NOTHING = new Set(
  `only every they their them there here back end first last one two also both other same more most less after before while
  without within over under out up per via what who how why use uses used using get gets set sets make makes keep keeps
  name names value values type types data id index text return returns root key keys item items list app new old never always`.split(
    /\s+/,
  ),
);

const plain = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

function quotedName(index: WordIndex, target: number, terms: number[]): string | undefined {
  const { spellings, isName } = index.vocabulary;
  const names = terms.filter((term) => isName[term] && index.usersOf(term) <= MOST_QUOTERS);
  if (names.length === 0) return undefined;
  const spans = [...index.targets[target]!.text.matchAll(/`([^`]{3,60})`/g)].map(([, span]) => span!);
  const plainSpans = spans.map(plain);
  for (const term of names.slice(0, MOST_NAMES_TRIED)) {
    const name = plain(spellings[term]!);
    const at = plainSpans.findIndex((span) => span.includes(name));
    if (at >= 0) return spans[at];
  }
  return undefined;
}

function pastInWords(records: LinkRecord[]): string {
  const commits = records.filter(({ kind }) => kind === 'commit');
  const plan = records.filter(({ kind }) => kind === 'plan').sort((a, b) => focusOf(b) - focusOf(a))[0];
  if (commits.length > 1) return `changed together in ${plural(commits.length, 'commit')}`;
  return plan ? `${quoted(plan.name, 60)} names the file` : `changed together in ${commits[0]!.name.slice(0, 7)}`;
}

/** Nothing where all that they share is one word, which is how chance looks. */
export function groundsOf(index: WordIndex, target: number, bag: Bag, ofFile: LinkRecord[]): Grounds | undefined {
  const terms = index.shared(target, bag);
  const records = ofFile.filter(({ targets }) => targets.includes(target));
  const focus = records.reduce((sum, record) => sum + focusOf(record), 0);
  const name = quotedName(index, target, terms);
  const words = terms
    .filter((term) => !index.vocabulary.isName[term])
    .map((term) => index.vocabulary.spellings[term]!)
    .filter((word) => !SAYS_NOTHING.has(word) && !/^v?\d+$/.test(word));
  if (!name && words.length < 2 && focus < FOCUS_THAT_SUFFICES) return undefined;

  const inWords = name ? `it quotes ${quoted(name)}` : words.length > 1 && `both say ${quotedList(words.slice(0, 3))}`;
  const reasons = [inWords, focus >= FOCUS_WORTH_TELLING && pastInWords(records)];
  return { reason: reasons.filter(Boolean).join('; '), terms };
}
