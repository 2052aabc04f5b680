// Numbers as prose writes them.
const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const WORTH = new Map<string, number>([
  ...SMALL.map((word, index) => [word, index] as const),
  ...TENS.map((word, index) => [word, (index + 2) * 10] as const),
  ['once', 1],
  ['twice', 2],
  ['half', 0.5],
]);
const SCALES = new Map(
  Object.entries({ quarter: 0.25, quarters: 0.25, dozen: 12, hundred: 100, thousand: 1e3, k: 1e3, million: 1e6 }),
);

const WORD = [...SMALL, ...TENS].join('|');
const SCALE = 'dozen|hundred|thousand|million';
const DIGITS = String.raw`(?:\d{1,3}(?:,\d{3}|\s000){1,4}|\d{1,12})(?:\.\d{1,9}|,\d\d(?= ?(?:€|eur)))?(?![.,:/]?\d)(?:k\b| (?:${SCALE})\b)?`;
const IN_WORDS = String.raw`(?:${WORD}|an?(?= (?:${SCALE})))\b(?:[ -](?:${WORD}|${SCALE})\b|(?<=hundred) and(?= (?:${WORD}))){0,6}`;
// "For a week" gives a length of time, and "five times a week" does not.
const ONE = String.raw`half an?|(?<=\b(?:for|after|within|lasts?|of|most|least|than|to) )an?(?= (?:second|minute|hour|day|week|fortnight|month|year)\b)`;
const QUARTERS = '(?:(?:a|one|three)[ -])?quarters? of an?';
// In "deleted once it is sent", the word counts nothing.
const ONCE = String.raw`once(?=[.,;]|$| per\b)`;

/** A pattern for one number. It takes no part of an id, a version, a date or a time. */
export const NUMERAL = String.raw`(?<![\w.#/:~]|[a-z]-|\d,)(?:${QUARTERS}|(?:${DIGITS}|${IN_WORDS})(?:[ -]and[ -]a[ -]half)?|${ONCE}|twice|${ONE})`;

export function valueOfNumeral(numeral: string): number {
  let [total, group] = [0, 0];
  for (const piece of numeral
    .toLowerCase()
    .replace(/,(?=\d\d$)/, '.')
    .replace(/[,\s](?=\d)/g, '')
    .match(/[\d.]+|[a-z]+/g)!) {
    const scale = SCALES.get(piece);
    if (!scale) group += WORTH.get(piece) ?? (Number(piece) || 0);
    else if (scale < 1000) group = (group || 1) * scale;
    else [total, group] = [total + (group || 1) * scale, 0];
  }
  return total + group || (/^an?$/i.test(numeral) ? 1 : 0);
}
