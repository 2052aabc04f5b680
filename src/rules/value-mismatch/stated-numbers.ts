// Every number of a requirement, in any language, with or without a unit that we know.
import { oncePer } from '../../model/collections.js';
import { unitOfSuffix, type Amount, type Unit } from '../../model/units.js';
import { sentencesOf } from '../requirement-quote.js';
import { NUMERAL, valueOfNumeral } from './numerals.js';

export interface StatedNumber extends Amount {
  written: string;
  sentence: string;
  /** The words next to it. */
  clause: string;
  after: string;
}

/** The starts of the words for units in Spanish, Portuguese, French, Italian, German, Russian, Chinese, Japanese and Korean. */
const FOREIGN_UNITS: [RegExp, Unit][] = [
  [/^(?:mill?i[sz]e|миллисек|мс|毫秒|ミリ秒|밀리초)/, 'ms'],
  [/^(?:segundo|second[ei]|sekunde|сек|秒|초)/, 'second'],
  [/^(?:minut|мин|分|분)/, 'minute'],
  [/^(?:hora|heure|or[ae]$|stunde|час|小时|小時|時間|시간)/, 'hour'],
  [/^(?:d[ií]as?$|jour|giorn|tag(?:e|en)?$|дн|день|天|日|일)/, 'day'],
  [/^(?:semana|semaine|settiman|woche|недел|周|週|주)/, 'week'],
  [/^％/, 'percent'],
];
const NUMBER = new RegExp(
  String.raw`((?<![\w.])0[0-7]{3}\b|${NUMERAL}|(?<=\d~)\d+(?:\.\d+)?)[ \u2011-]?(%|％|[a-z]{1,20}(?![\u00c0-\u024f])|\p{L}{1,20})?`,
  'giu',
);
const NAMES_SOMETHING =
  /\b(?:rfc|iso|version|section|step|phase|requirements?|story|scenario|figure|table|utf|issue|pr):? ?$/i;
const FORMERLY =
  /\b(?:instead of|rather than|previously|formerly|no longer|(?:up|down) from|was|e\.g\.,?|for example,?):? $/i;
const CLAUSE = 70;
const LONGEST_TEXT = 20_000;

const unitOf = (word: string): Unit | undefined =>
  unitOfSuffix(word) ?? FOREIGN_UNITS.find(([start]) => start.test(word.toLowerCase()))?.[1];

function numbersIn(written: string): StatedNumber[] {
  const sentence = written.replace(/[*`]/g, '');
  return [...sentence.matchAll(NUMBER)].flatMap(({ 0: whole, 1: numeral = '', 2: word = '', index }) => {
    const before = sentence.slice(Math.max(0, index - CLAUSE), index);
    const isOrdinal = /^\d+\.(?: |$)/.test(sentence.slice(index)) && /^$|[.:] $/.test(before);
    if (isOrdinal || NAMES_SOMETHING.test(before) || FORMERLY.test(before)) return [];
    const unit = unitOf(word);
    const after = sentence.slice(index + numeral.length).slice(0, CLAUSE);
    const clause = before + numeral + after;
    return {
      amount: valueOfNumeral(numeral),
      unit,
      written: unit && /^\w+$|%/.test(word) ? whole : numeral,
      sentence,
      clause,
      after,
    };
  });
}

export const statedNumbers = oncePer(({ text }: { text: string }): StatedNumber[] =>
  sentencesOf(text.slice(0, LONGEST_TEXT)).flatMap(numbersIn),
);
