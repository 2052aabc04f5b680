// The quantities that a requirement states.
import { once } from '../../model/collections.js';
import { dimensionOf, sizeOf, unitNamed, unitOfSuffix, type Amount } from '../../model/units.js';
import { NUMERAL, valueOfNumeral } from './numerals.js';
import { stem, wordsOfProse } from './words.js';

export interface Quantity extends Amount {
  /** As the requirement writes it, and the sentence that it is in. */
  written: string;
  sentence: string;
  /** What is counted, where there is no unit. */
  nouns: string[];
  bound?: 'most' | 'least';
  /** The words of its clause. */
  near: () => Set<string>;
  /** It stands in a scenario, where a number may be only an example. */
  isExample: boolean;
}

const QUANTITY = new RegExp(
  String.raw`([$€£] ?|\b(?:USD|EUR|GBP) )?(${NUMERAL})(?: \(\d+\))?([ -]?)((?:business |working |calendar |consecutive )?(?:[%€¢]|per cent|[a-z]{1,20}))?`,
  'gi',
);
const HAS_NUMERAL = new RegExp(NUMERAL, 'i');
const NAMES_SOMETHING =
  /\b(?:rfc|iso|version|section|step|phase|level|tier|requirements?|story|figure|table|port|utf|tls|wcag|oauth|priority):? ?$/i;
const FORMERLY = /\b(?:instead of|rather than|previously|formerly|no longer|(?:up|down) from|(?:\(|\bit )was):? $/i;
const BEFORE_STATUS =
  /\b(?:http|status(?: code)?(?: of| is)?|code|returns?|responds?(?: with)?|answers?(?: with)?|receives?|gets?|with|is)(?: an?)? $/i;
const AFTER_STATUS =
  /^ ?(?:$|[.,;()]|(?:status|error|response|ok|created|accepted|no content|bad|unauthori[sz]ed|forbidden|not found|conflict|gone|unprocessable|too many|internal|service|when|if|for|with|and|to|on)\b)/i;
const AT_LEAST = /(?:at least|minimum(?: \w+){0,3}|no (?:fewer|less) than|between) $/i;
const AT_MOST =
  /(?:at most|up to|maximum(?: \w+){0,3}|more than|exceeds?|exceeding|within|limit(?:ed)? (?:of|to)|capped at|(?:larger|longer) than) $/i;
const ENDS_THE_NOUN =
  /^(?:of|in|on|at|to|for|from|by|with|within|per|and|or|a|an|the|each|is|are|before|after|when|if|then|that|shall|must|can|may)$/;
const ALLOWED_ACTION = /\b(?:can|may) ([a-z]+) (?:up to|at most|no more than) $/i;
const LONGEST_TEXT = 20_000;

export const mayStateNumber = (text: string): boolean => HAS_NUMERAL.test(text);

function nounsAt(after: string): string[] {
  const words = (
    /^[ -]?[a-z -]*/.exec(after.toLowerCase().replace(/^ or (?:more|fewer|less)/, ''))![0].match(/[a-z]+/g) ?? []
  ).slice(0, 5);
  const end = words.findIndex((word) => ENDS_THE_NOUN.test(word));
  const nouns = words.slice(0, end < 0 ? 3 : Math.min(end, 3)).map(stem);
  return words.includes('per') ? [...nouns, stem('rate')] : nouns;
}

type Found = Pick<Quantity, 'amount' | 'unit' | 'written' | 'nouns' | 'bound'> & { start: number; end: number };

function readMatch(sentence: string, match: RegExpExecArray): Found | undefined {
  const [whole, currency = '', numeral = '', gap, suffix = ''] = match;
  const start = match.index;
  const before = sentence.slice(Math.max(0, start - 60), start);
  const after = sentence.slice(start + currency.length + numeral.length).slice(0, 80);
  // Its unit or noun is in a script that this does not read.
  if (/^ ?[^\0-\u024f\P{L}]/u.test(after)) return undefined;
  if (NAMES_SOMETHING.test(before) || FORMERLY.test(before)) return undefined;
  const word = suffix
    .replace(/^(?:business|working|calendar|consecutive) /i, '')
    .replace('per cent', '%')
    .replace('€', 'euro')
    .replace(/^(?:¢|p)$/, (sign) => (sign === 'p' && numeral.length > 2 ? sign : 'cent'));
  const hasHalfAfter = suffix !== '' && sentence.startsWith(' and a half', start + whole.length);
  const amount = valueOfNumeral(numeral) + (hasHalfAfter ? 0.5 : 0);
  let unit = currency ? 'whole' : gap && word !== 's' ? unitNamed(word) : unitOfSuffix(word);
  if (
    !unit &&
    /^[1-5]\d\d$/.test(numeral) &&
    AFTER_STATUS.test(after) &&
    (BEFORE_STATUS.test(before) || /^ [A-Z]|^ (?:status|error|response)/.test(after)) &&
    !/(?<!status |code )\bis $/.test(before)
  )
    unit = 'status';
  const bound = AT_LEAST.test(before) ? 'least' : AT_MOST.test(before) ? 'most' : undefined;
  // As in `2FA` and `3rd`, and a "one" that sets no limit.
  const isLimit = bound === 'most' || /\bonly $/i.test(before);
  if (!unit && ((suffix && !gap) || (/^one$/i.test(numeral) && !isLimit))) return undefined;
  const written = unit && unit !== 'status' && !currency ? whole : currency + numeral;
  const nouns = unit ? [] : /^(?:once|twice)$/i.test(numeral) ? [stem('times')] : nounsAt(after);
  // "May borrow up to 10 books" also counts borrowing.
  const verb = !unit && nouns.length > 0 && bound ? ALLOWED_ACTION.exec(before)?.[1] : undefined;
  if (verb) nouns.push(stem(verb.toLowerCase()));
  return { amount, unit, written, nouns, bound, start, end: start + written.length };
}

/** "1 hour 30 minutes" is one quantity, and in "8 to 64 characters" both numbers count characters. */
function joined(sentence: string, all: Found[]): Found[] {
  const result: Found[] = [];
  for (const next of all) {
    const last = result.at(-1);
    const between = last && sentence.slice(last.end, next.start);
    if (
      last?.unit &&
      next.unit &&
      dimensionOf(next.unit) === 'duration' &&
      sizeOf(next.unit) < sizeOf(last.unit) &&
      /^ (?:and )?$/.test(between!)
    ) {
      last.amount += (next.amount * sizeOf(next.unit)) / sizeOf(last.unit);
      continue;
    }
    if (last && /^ ?(?:[-–]|to|and) ?$/.test(between!) && last.amount < next.amount && next.unit !== 'status') {
      Object.assign(last, { bound: 'least', unit: last.unit ?? next.unit, nouns: next.nouns });
      next.bound = 'most';
    }
    result.push(next);
  }
  return result;
}

function clauseAt(sentence: string, { start, end }: Found): string {
  const breaks = /, |; | (?:and|but|while|whereas) /;
  return `${sentence
    .slice(Math.max(0, start - 300), start)
    .split(breaks)
    .at(-1)} ${sentence.slice(end, end + 300).split(breaks)[0]}`;
}

export function quantitiesIn(text: string, isScenario = false): Quantity[] {
  const plain = text.slice(0, LONGEST_TEXT).replace(/[*`]|\b\d{4}-\d\d-\d\d\b/g, '');
  const examplesAt = isScenario ? 0 : plain.search(/#+ Scenario:|\bGiven\b|\be\.g\.|\b[Ff]or example/);
  const parts = examplesAt < 0 ? [plain] : [plain.slice(0, examplesAt), plain.slice(examplesAt)];
  return parts.flatMap((part, index) =>
    part.split(/(?<=[.!?]) (?=[A-Z])|\n| ?#+ Scenario: /).flatMap((sentence) => {
      const found = [...sentence.matchAll(QUANTITY)].flatMap((match) => readMatch(sentence, match) ?? []);
      return joined(sentence, found).map((each): Quantity => {
        const { start: _, end: __, ...quantity } = each;
        return {
          ...quantity,
          sentence: sentence.trim(),
          near: once(() => wordsOfProse(clauseAt(sentence, each))),
          isExample: index > 0,
        };
      });
    }),
  );
}
