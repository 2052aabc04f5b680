// Whether a number in code and a quantity in a requirement are about the same thing.
import { wordsOfName } from '../../code/tokens.js';
import type { CodeValue } from '../../code/values/value.js';
import { oncePer } from '../../model/collections.js';
import { dimensionOf, sizeOf, type Dimension } from '../../model/units.js';
import type { Quantity } from './quantities.js';
import { GENERAL, isSaid, LIFETIME, MONEY, PACE, SHARE, SPAN, stem, TECHNICAL, wordsOfNames } from './words.js';

export type PlacedValue = CodeValue & { path: string };

export interface Pairing {
  value: PlacedValue;
  quantity: Quantity;
  /** All the words of the requirement. */
  said: Set<string>;
  /** How the requirement is tied to the code, apart from words. */
  tie: 'tag' | 'governs' | undefined;
}

const WIDEST_RATIO = 60;
const SIZE = stem('size');
/** With no unit, only such a word makes a number a duration, a size or a sum. */
const HINTS: Record<Dimension, Set<string>> = {
  duration: new Set([...LIFETIME, ...SPAN, ...PACE, 'age']),
  size: new Set([SIZE, stem('length')]),
  money: MONEY,
  percent: SHARE,
  status: new Set(),
};
/** These add nothing to a quantity of their dimension, so the requirement need not say them. */
const IMPLIED: Record<Dimension | 'count', Set<string>> = {
  // How long a record is kept is not how long the thing lasts.
  duration: new Set([...LIFETIME, ...SPAN].filter((word) => word !== stem('retention'))),
  size: HINTS.size,
  money: new Set(['price', 'cost', 'fee'].map(stem)),
  percent: new Set(['rate', 'ratio', 'fraction', 'factor', 'multiplier', 'price'].map(stem)),
  status: new Set(),
  count: new Set([SIZE, stem('length')]),
};

export const wordsOfValue = oncePer(({ name, scope, context = [], path }: PlacedValue) => {
  const own = wordsOfNames([name]);
  const [folder = '', file = ''] = `/${path}`.split('/').slice(-2);
  const ofFile = wordsOfNames([file.replace(/\.\w+$/, '')]);
  const ofScope = wordsOfNames([...scope, ...context]);
  const around = [...new Set([...ofScope, ...(ofFile.length > 0 ? ofFile : wordsOfNames([folder]))])];
  return { own, ofScope, around };
});

function boundOf({ name }: CodeValue): Quantity['bound'] {
  const words = wordsOfName(name).join(' ');
  if (/\b(?:max|maximum|limit|cap)\b/.test(words)) return 'most';
  return /^min\b|\bmin \w|\bminimum\b/.test(words) ? 'least' : undefined;
}

/** The name speaks of what the requirement counts. */
function countsTheSame({ value, quantity: { nouns, near } }: Pairing): boolean {
  const { own } = wordsOfValue(value);
  // In "renewed three times" and "the page size is 20", it is the clause that says what is counted.
  const counted = nouns.length === 0 || nouns[0] === stem('times') ? near() : new Set(nouns);
  return own.some((word) => isSaid(word, counted)) || (own.includes(SIZE) && nouns.length > 0);
}

function measuresTheSame(pairing: Pairing): boolean {
  const { value, quantity } = pairing;
  if (value.unit) return quantity.unit !== undefined && dimensionOf(value.unit) === dimensionOf(quantity.unit);
  const { own } = wordsOfValue(value);
  const namesThings = wordsOfName(value.name).some((word) => /[^su]s$/.test(word) && own.includes(stem(word)));
  if (!quantity.unit) {
    if (value.role === 'operand' && value.operator) return false;
    if (own.some((word) => LIFETIME.has(word) || PACE.has(word)) || (quantity.isExample && !quantity.bound))
      return false;
    return countsTheSame(pairing) || (!namesThings && /threshold/i.test(value.name));
  }
  const dimension = dimensionOf(quantity.unit);
  const isSameLimit = quantity.bound !== undefined && quantity.bound === boundOf(value);
  if (dimension === 'money' && !namesThings && (isSameLimit || /amount/i.test(value.name))) return true;
  const looksScaled =
    dimension === 'duration' ? /\* (?:60|24|3600|1_?000)\b/ : dimension === 'size' ? /1024|<</ : /\.\d/;
  return own.some((word) => HINTS[dimension].has(word)) || looksScaled.test(value.written);
}

function compare({ value, quantity, said }: Pairing) {
  const { own, around, ofScope } = wordsOfValue(value);
  const matched = own.filter((word) => isSaid(word, said));
  const implied = IMPLIED[quantity.unit ? dimensionOf(quantity.unit) : 'count'];
  const foreign = (words: string[]): string[] => words.filter((word) => !isSaid(word, said) && !implied.has(word));
  const nearby = around.filter((word) => isSaid(word, said));
  return {
    matched,
    subjects: matched.filter((word) => !GENERAL.has(word)),
    unexplained: foreign(own),
    nearby,
    strangers: foreign(around).filter((word) => !GENERAL.has(word)),
    isTechnical: foreign([...own, ...ofScope]).some((word) => TECHNICAL.has(word)),
    sharesBound: quantity.bound !== undefined && quantity.bound === boundOf(value),
    score:
      1 +
      matched.length +
      nearby.length / 2 +
      [...own, ...ofScope].filter((word) => isSaid(word, quantity.near())).length,
  };
}

/** How well the two go together, given that their numbers agree or once did. 0 is not at all. */
export function affinity(pairing: Pairing): number {
  const { value, quantity, tie } = pairing;
  const { matched, subjects, unexplained, nearby, strangers, isTechnical, sharesBound, score } = compare(pairing);
  const nearbySubjects = nearby.filter((word) => !GENERAL.has(word));
  if (value.unit === 'status' || quantity.unit === 'status') {
    // In `return 409`, only the name of the function says that the number is an answer.
    const isReturned = !value.unit && value.role === 'operand' && !value.operator && unexplained.length === 0;
    const isAnswer =
      (value.unit === quantity.unit || (isReturned && subjects.length > 0)) && value.role !== 'comparison';
    return isAnswer && subjects.length + nearbySubjects.length >= (tie === 'tag' ? 0 : tie ? 1 : 2) ? score : 0;
  }
  const bound = boundOf(value);
  if (bound && quantity.bound && bound !== quantity.bound) return 0;
  if (tie === 'tag' && !isTechnical && (value.scope.length === 0 || matched.length > 0 || value.unit)) {
    const isPlainConstant = value.role === 'definition' && !value.unit;
    if (isPlainConstant || measuresTheSame(pairing)) return score + 2;
  }
  if (isTechnical || !measuresTheSame(pairing)) return 0;

  const isQualifier = unexplained[0] !== wordsOfValue(value).own.at(-1) && subjects.length > 1;
  if (unexplained.length > (value.role === 'comparison' || isQualifier ? 1 : 0)) return 0;
  if (subjects.length === 0) {
    // A name such as `timeout` leaves it to its surroundings to say of what.
    const fitsItsPlace =
      nearbySubjects.length > 0 || (strangers.length === 0 && (tie !== undefined || nearby.length > 0));
    if (
      !fitsItsPlace ||
      strangers.some((word) => TECHNICAL.has(word)) ||
      (matched.length === 0 && nearbySubjects.length === 0 && (!value.unit || wordsOfValue(value).own.length === 0))
    )
      return 0;
  }
  const isShare =
    quantity.unit === 'percent' && wordsOfValue(value).own.some((word) => SHARE.has(word) && !matched.includes(word));
  const evidence = matched.length + nearby.length + Number(value.unit !== undefined || isShare) + Number(sharesBound);
  return tie || evidence > 1 ? score : 0;
}

/** Half a second is not a mistaken three weeks, and a bare time-out is hardly ever in days. */
function isOfAnotherOrder({ value, quantity }: Pairing): boolean {
  const stated = quantity.amount * (quantity.unit ? sizeOf(quantity.unit) : 1);
  if (quantity.unit && !value.unit) return /timeout/i.test(value.name) && stated >= sizeOf('day');
  const ratio = (value.amount * (value.unit ? sizeOf(value.unit) : 1)) / stated;
  return ratio > WIDEST_RATIO || ratio < 1 / WIDEST_RATIO;
}

/** How well they go together by words alone, which takes a name that says just what the requirement says. */
export function affinityByWords(pairing: Pairing): number {
  const { value, quantity, tie } = pairing;
  if (value.role !== 'definition' || quantity.isExample || value.unit === 'status' || value.amount === 0) return 0;
  const { matched, subjects, unexplained, strangers, sharesBound } = compare(pairing);
  const inClause = matched.filter((word) => isSaid(word, quantity.near()) || quantity.nouns.includes(word));
  const isMeasured = quantity.unit
    ? value.unit !== undefined || wordsOfValue(value).own.some((word) => HINTS[dimensionOf(quantity.unit!)].has(word))
    : countsTheSame(pairing) && boundOf(value) !== undefined;
  if (!isMeasured || unexplained.length > 0 || !subjects.some((word) => inClause.includes(word))) return 0;
  // A setting inside `visitors: { ... }` is about visitors, whatever its own name says.
  const holders = wordsOfNames([...value.scope.slice(-1), ...(value.context ?? [])]);
  if (tie !== 'tag' && holders.length > 0 && holders.every((word) => strangers.includes(word))) return 0;
  if ((boundOf(value) && quantity.unit && !sharesBound) || isOfAnotherOrder(pairing)) return 0;
  const saysItAll = tie !== undefined && inClause.length * 2 >= quantity.near().size;
  return saysItAll || inClause.length + Number(sharesBound) > 1 ? affinity(pairing) : 0;
}

/** A time-out of 4 seconds keeps "within 5 seconds". A name that sets the limit itself has to equal it. */
export function mayKeepBound({ value, quantity }: Pick<Pairing, 'value' | 'quantity'>): boolean {
  return (
    quantity.bound !== undefined &&
    quantity.unit !== undefined &&
    dimensionOf(quantity.unit) === 'duration' &&
    value.role !== 'comparison' &&
    boundOf(value) === undefined &&
    !/window|period|ttl|expir|due/i.test(value.name)
  );
}
