// Shortens a sentence by whole clauses, so that what is left still reads as a phrase.
import { shortened } from '../escape.js';

const FEWEST_WORDS = 3;
const LONGEST_SENTENCE = 1000;
const LONGEST_PHRASE = 140;

const ENCLOSED = /`[^`]*`|"[^"]*"|“[^”]*”|\([^()]*\)|（[^（）]*）/g;
const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|vs|etc|\d))[.!?](?: |$)|[。！？]|(?<=\d)\.$/;
const CONDITION = /^(?:if|when|whenever|while|where|given|after|before|once|in|on|for)\b/i;
const CONDITION_END = /,? THEN |, then |,? (?=THE \S.{0,60} SHALL )|, /;

const joints = (words: string): RegExp => new RegExp(`,? (?:${words.trim().replaceAll(/,\s+/g, '|')}) `, 'gi');

/** Where a sentence may be cut, the cleanest places first. */
const JOINTS = [
  /[;:] | [-–—→] |[；：]/g,
  joints(`so, so that, instead of, rather than, because, which, while, when, unless, if, such as, including, but,
    without, before, after, using, via, ensuring, verifying, covering, confirming, asserting, showing,
    e\\.g\\.,?, para, que, pour, sem, sin`),
  joints('with, that, where, and then, for, in, under, across, con, com, avec, mit, en, em'),
  /, (?:and |or )?| and | to | from | by | on | y | et | und |[，、]/g,
];
const LOOSE_END =
  /(?:^| )(?:the|a|an|of|to|and|or|is|are|be|that|not|only|shall|must|should|both|between|de|la|el|\w{4,}ly)$/i;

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
    (words.split(' ').length >= FEWEST_WORDS || /[\u3040-\u9fff]{6}/.test(words)) && !LOOSE_END.test(words);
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

/** At most `length` characters where the sentence allows. Only one with no joint at all ends in an ellipsis. */
export function phraseOf(text: string, length: number): string {
  const sentence = firstSentence(text.slice(0, LONGEST_SENTENCE).trim());
  if (sentence.length <= length) return sentence;
  const whole = withoutAsides(sentence);
  const start = mainClauseStart(whole);
  const main = whole.slice(start).replace(/^./, (first) => first.toUpperCase());
  const withCondition = start < length / 2 || whole.length <= length ? longestWithin(whole, start, length) : undefined;
  const [shortest] = [main, ...JOINTS.flatMap((joint) => cutsAt(joint, main, 0))].sort((a, b) => a.length - b.length);
  return withCondition ?? longestWithin(main, 0, length) ?? shortened(shortest!, LONGEST_PHRASE);
}
