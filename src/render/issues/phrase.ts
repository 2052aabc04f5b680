// Shortens a sentence by whole clauses, so that what is left still reads as a phrase.
import { shortened } from '../escape.js';

const FEWEST_WORDS = 3;
const LONGEST_SENTENCE = 1000;
const LONGEST_PHRASE = 115;

const ENCLOSED = /`[^`]*`|"[^"]*"|“[^”]*”|\([^()]*\)|（[^（）]*）/g;
const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|vs|etc|\d))[.!?](?: |$)|[。！？]|(?<=\d)\.$/;
const CONDITION = /^(?:if|when|whenever|while|where|given|after|before|once|in|on|for)\b/i;
const CONDITION_END = /,? THEN |, then |,? (?=THE \S.{0,60} SHALL )|, /;

const joints = (words: string): RegExp => new RegExp(`,? (?:${words.trim().replaceAll(/,\s+/g, '|')}) `, 'gi');

/** Where a sentence may be cut, the cleanest places first. */
const JOINTS = [
  /[;:] | [-–—→] |[；：]/g,
  joints(`so, so that, instead of, rather than, because, which, while, when, unless, if, such as, including, but,
    without, before, after, using, via, ensuring, verifying, covering, confirming, asserting, proving, showing,
    e\\.g\\.,?, para, que, pour, sem, sin`),
  joints('with, that, where, and then, for, in, under, con, com, avec, mit, en, em'),
  joints('to, from, by, on, through, across'),
];
// A cut here may part a list from its noun, as in "red, green and blue buttons".
const LAST_JOINT = /,? (?:and|or|y|et|und) |, |[，、]/g;
const MIDDLE_OF_A_LIST = /(?<=, [^,]{1,60})(?:, [^,]{1,60}){1,20}(?=, (?:and|or) )/;
// A clause that one of these opens stays whole, or goes whole.
const OPEN_CLAUSE = /(?:\S+ ){3}(?:when|if|unless|while|because|which|where|so|proving|ensuring|verifying) /i;
const LOOSE_END =
  /(?:^| )(?:the|a|an|of|to|and|or|is|are|be|that|not|only|shall|must|should|both|between|de|la|el|\w{4,}ly|\w{3,}ed)$/i;

/** The same length, with nothing inside code, quotes or brackets at which to cut. */
const masked = (text: string): string => text.replace(ENCLOSED, (span) => '¤'.repeat(span.length));

function firstSentence(text: string): string {
  const end = masked(text).search(SENTENCE_END);
  return (end > 0 ? text.slice(0, end) : text).replace(/[:：,;]$/, '');
}

const withoutAsides = (text: string): string =>
  text.replace(/(`[^`]*`)| \([^()]*\)|（[^（）]*）/g, (_, code: string | undefined) => code ?? '');

/** "When it rains, the door shall close" is about the door. */
function mainClauseStart(text: string): number {
  if (!CONDITION.test(text)) return 0;
  const visible = masked(text);
  const end = / THEN /.exec(visible) ?? CONDITION_END.exec(visible);
  return end ? end.index + end[0].length : 0;
}

function cutsAt(joint: RegExp, text: string, from: number): string[] {
  const isClause = (words: string): boolean =>
    (words.split(' ').length >= FEWEST_WORDS || /[\u3040-\u9fff]{6}/.test(words)) &&
    !LOOSE_END.test(words) &&
    !OPEN_CLAUSE.test(words);
  return [...masked(text).matchAll(joint)]
    .filter(({ index }) => index > from && isClause(text.slice(from, index)))
    .map(({ index }) => text.slice(0, index));
}

function longestWithin(text: string, from: number, length: number): string | undefined {
  if (text.length <= length) return text;
  const fitting = JOINTS.map((joint) => cutsAt(joint, text, from).findLast((cut) => cut.length <= length));
  // A clean cut that leaves next to nothing is worse than a rougher one.
  return fitting.find((cut) => cut && cut.length - from >= length / 3) ?? fitting.find(Boolean);
}

/** The least that is still a whole clause. Failing that, a list in it keeps only its ends. */
function shortestWhole(text: string): string {
  const [clause] = [text, ...JOINTS.flatMap((joint) => cutsAt(joint, text, 0))].sort((a, b) => a.length - b.length);
  if (clause!.length <= LONGEST_PHRASE) return clause!;
  const middle = MIDDLE_OF_A_LIST.exec(masked(clause!));
  const shorter = middle ? clause!.slice(0, middle.index) + clause!.slice(middle.index + middle[0].length) : clause!;
  if (shorter.length <= LONGEST_PHRASE) return shorter;
  const rough = cutsAt(LAST_JOINT, shorter, 0).findLast((cut) => cut.length <= LONGEST_PHRASE);
  return rough ?? shortened(shorter, LONGEST_PHRASE);
}

/** At most `length` characters where the sentence allows. Only one with no joint at all ends in an ellipsis. */
export function phraseOf(text: string, length: number): string {
  const sentence = firstSentence(text.slice(0, LONGEST_SENTENCE).trim());
  if (sentence.length <= length) return sentence;
  const whole = withoutAsides(sentence);
  const start = mainClauseStart(whole);
  const main = whole.slice(start).replace(/^./, (first) => first.toUpperCase());
  const withCondition = start < length / 2 || whole.length <= length ? longestWithin(whole, start, length) : undefined;
  return withCondition ?? longestWithin(main, 0, length) ?? shortestWhole(main);
}
