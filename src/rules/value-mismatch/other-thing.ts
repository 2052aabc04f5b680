// Signs that a named number is about something else than a requirement that has the same number.
import { wordsOfName } from '../../code/tokens.js';
import type { Swap } from '../../code/values/swapped.js';
import type { Target } from '../../trace/inferred/targets.js';
import type { StatedNumber } from './stated-numbers.js';
import { GENERAL, isSaid, stem, TECHNICAL, wordsOfNames, wordsOfProse } from './words.js';

const ENGLISH = /\b(?:the|an?|of|to|is|for|and|with|at|in)\b/g;
const FOREIGN = /\b(?:el|la|los|de|del|que|un|une|le|les|der|die|und|il|di|em|com)\b|[^\0-\u024f\u2000-\u2bff]/g;
const RETENTION = stem('retention');

export const isEnglish = (text: string): boolean =>
  (text.match(ENGLISH)?.length ?? 0) >= (text.match(FOREIGN)?.length ?? 0);

/** Only words of one language can be missed in each other. */
export function namesAnotherThing({ name, before }: Swap, requirement: Target, stated: StatedNumber): boolean {
  if (!name || !isEnglish(stated.sentence)) return false;
  const said = wordsOfProse(`${requirement.title} ${requirement.spec} ${requirement.text}`);
  const own = wordsOfNames([name]);
  const unsaid = own.filter((word) => !isSaid(word, said));
  if (unsaid.some((word) => TECHNICAL.has(word) || word === RETENTION)) return true;

  // `SENIOR_DISCOUNT` is not "the student discount".
  const inTitle = wordsOfNames([requirement.title]);
  const isOtherKind = (word: string, at: number): boolean => {
    const kindInTitle = inTitle[inTitle.indexOf(word) - 1];
    return unsaid.includes(own[at - 1]!) && kindInTitle !== undefined && !own.includes(kindInTitle);
  };
  if (own.some(isOtherKind)) return true;

  // `MAX_PERMITS` counts things, and so is not "14 days".
  const last = wordsOfName(name).at(-1) ?? '';
  const countsThings = !before.unit && /[^su]s$/.test(last) && own.includes(stem(last));
  if (stated.unit) return countsThings;
  // Nor is `PERMIT_LIMIT` "3 cars".
  const counted = /^ (?:[a-z]+ )?([a-z]+[^su\W]s)\b/.exec(stated.after)?.[1];
  const subjects = own.filter((word) => !GENERAL.has(word));
  const following = wordsOfProse(stated.after.split(/ (?:on|in|per|for|of|to|at) /)[0]!);
  return counted !== undefined && subjects.length > 0 && !own.some((word) => isSaid(word, following));
}

/** A shorter time-out still answers "within 5 seconds". It does not where that is a condition, as in "if no answer comes within". */
export function keepsTimeLimit({ name = '', before, after }: Swap, { sentence, written }: StatedNumber): boolean {
  const lead = sentence.slice(0, sentence.indexOf(written));
  const isPromise = /\b(?:within|under|less than) $/.test(lead) && !/\b(?:if|no|not|unless)\b/i.test(lead);
  return isPromise && /time_?out|deadline/i.test(name) && after.amount < before.amount;
}
