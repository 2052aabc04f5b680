// The words by which a number in code is matched with one in a requirement. Every list holds stems.
import { wordsOfName } from '../../code/tokens.js';
import { remembering, unique } from '../../model/collections.js';
import { unitNamed } from '../../model/units.js';

/** Crude, and only has to give `renew`, `renewed` and `renewals` one form. */
export const stem = remembering((word: string): string =>
  word
    .replace(/(?<=..)ie[sd]$/, 'y')
    .replace(/(?<=..[^su])s$/, '')
    .replace(/ification$/, 'ify')
    .replace(/(?<=.{4})(?:ation|ion|ment|al)$|(?<=.{3})(?:ing|ed)$/, '')
    .replace(/(?<=.{3})e$/, '')
    .replace(/([^aeiou])\1$/, '$1'),
);

const stems = (words: string): Set<string> => new Set(words.split(/\s+/).map(stem));

const FILLER = stems(`a an the of to for in on at by is are be it its or and if not no per each with from as that this
  when then given than more must shall should can may will has have system get set new add make calculate compute check
  validate ensure handle apply should max maximum min minimum limit cap default base standard num number count total
  value amount allowed threshold self props opts options config configuration settings constants const env environment
  app application main index mod lib src util utils common core service policy rule rules params now date current s
  len most least up exceed after before let var func function def return err nil null res req ctx plus minus lead`);

/** How long something lasts. */
export const LIFETIME = stems(
  'timeout ttl expiry expire expiration lifetime life validity valid retention elapsed deadline due',
);
export const SPAN = stems('duration period window time length term');
export const MONEY = stems(
  'fee price cost charge fine fare deposit balance penalty payment order refund credit shipping',
);
export const SHARE = stems('rate ratio fraction share discount tax factor multiplier commission');
export const PACE = stems('interval delay backoff frequency wait cooldown sleep');

/** These say what is measured, or are found in any program, and so do not say of what. */
export const GENERAL = new Set([
  ...LIFETIME,
  ...SPAN,
  ...PACE,
  ...stems(
    'size rate ratio fraction factor multiplier fee price cost retry attempt try request item page status code start today',
  ),
]);

/** The workings of a program. Unless the requirement speaks of them too, their numbers are not its numbers. */
export const TECHNICAL = stems(`cache buffer pool batch chunk worker thread queue log logging logger db database sql
  redis http socket connect connection poll debounce throttle animation icon width height pixel px column indent port
  metric health mock fake stub test preview cleanup warn warning reminder client server read write`);

const SYNONYMS = [
  'timeout ttl expiry expire expiration lifetime life validity valid last within window elapsed deadline end',
  'retention retain keep kept store',
  'retention delete purge',
  'interval every frequency',
  'delay wait backoff cooldown pause sleep',
  'retry attempt try',
  'fee charge cost fine penalty',
  'price cost',
  'idle inactive inactivity',
  'late overdue',
  'age old',
  'day daily',
  'hour hourly',
  'month monthly',
  'length character char digit long',
  'login signin logon',
  'lock lockout',
  'fail failure wrong incorrect',
  'file upload',
  'token link jwt',
  'password pwd',
  'message msg',
  'image img photo picture',
  'quantity qty',
].map((group) => [...stems(group)]);

const SYNONYMS_OF = new Map(
  SYNONYMS.flat().map((word) => [word, SYNONYMS.filter((group) => group.includes(word)).flat()]),
);

/** The word and those that mean the same. */
export const formsOf = (word: string): string[] => SYNONYMS_OF.get(word) ?? [word];

export const isSaid = (word: string, said: Set<string>): boolean => formsOf(word).some((form) => said.has(form));

const isFiller = (word: string): boolean => FILLER.has(word) || word.length < 2 || /^\d/.test(word);

/** What code calls things that prose only describes. */
const JARGON: [word: string, signs: RegExp[]][] = [
  ['login', [/\b(?:log|sign)(?:s|ged|ed)?[ -]in\b/]],
  ['login', [/\b(?:failed|wrong|incorrect)\b/, /\b(?:account|password)/, /\block/]],
  ['rate', [/\b(?:requests|calls|messages) (?:per|a|an|each) (?:second|minute|hour)/]],
];

/** A text that says a word holds one of these, if only as a description. */
export const signsOf = (word: string): RegExp[] => [
  new RegExp(word.slice(0, Math.max(3, word.length - 1))),
  ...JARGON.flatMap(([jargon, signs]) => (stem(jargon) === word ? signs.slice(-1) : [])),
];

export function wordsOfProse(text: string): Set<string> {
  const lower = text.toLowerCase();
  const jargon = JARGON.filter(([, signs]) => signs.every((sign) => sign.test(lower))).map(([word]) => word);
  return new Set([...(lower.match(/\p{L}{1,40}/gu) ?? []), ...jargon].map(stem).filter((word) => !isFiller(word)));
}

/** The telling words of some names. A unit is none, unless it follows `per`. */
export function wordsOfNames(names: string[]): string[] {
  const words = names.flatMap((name) => wordsOfName(name.replace(/max_?age/i, 'Ttl')));
  const kept = words.filter((word, index) => !unitNamed(word) || words[index - 1] === 'per');
  return unique(kept.map(stem).filter((word) => !isFiller(word)));
}
