import { sizeOf, unitNamed, unitOfSuffix, type Amount, type Unit } from '../../model/units.js';
import { wordsOfName } from '../tokens.js';

/** A number in code or configuration. */
export interface CodeValue extends Amount {
  role: 'definition' | 'argument' | 'comparison' | 'operand';
  name: string;
  /** The names of what holds it, outermost first. With its name and role, they tell it from the file's other values. */
  scope: string[];
  /** Other words near it. */
  context?: string[];
  operator?: string;
  /** Its expression alone, which holds no text that could be a secret. */
  written: string;
  line: number;
  /** It only names another constant. */
  isAlias?: boolean;
}

const SCALAR = /^(\d[\d_]{0,14}(?:\.\d{1,9})?) ?([A-Za-z%]{0,12})$/;
const DURATION_PARTS = /^(?:(?:\d{1,6}[dhms]){2,4}|P(?:\d{1,6}[DW])?(?:T(?:\d{1,6}[HMS]){1,3})?)$/;

/** A setting's text, such as `30`, `15m`, `10 MB`, `1h30m` or `PT30M`. */
export function readScalar(text: string): Amount | undefined {
  const [, digits, suffix] = SCALAR.exec(text) ?? [];
  if (digits) {
    const unit = suffix ? unitOfSuffix(/^[KMG]$/.test(suffix) ? `${suffix}B` : suffix) : undefined;
    return suffix && !unit ? undefined : { amount: Number(digits.replaceAll('_', '')), unit };
  }
  const parts = DURATION_PARTS.test(text) ? [...text.toLowerCase().matchAll(/(\d+)(\w)/g)] : [];
  if (parts.length === 0) return undefined;
  return {
    amount: parts.reduce((sum, [, n, letter]) => sum + Number(n) * sizeOf(unitOfSuffix(letter!)!), 0),
    unit: 'ms',
  };
}

/** The unit in `timeoutMs` or `FINE_CENTS_PER_DAY`. What follows `per` is none, and a leading `min` is a minimum. */
export function unitOfName(name: string): Unit | undefined {
  const words = wordsOfName(name);
  const own = words.includes('per') ? words.slice(0, words.indexOf('per')) : words;
  const [last, beforeLast = ''] = [own.at(-1) ?? '', own.at(-2)];
  if (last === 's' && own.length > 1) return 'second';
  if (last === 'min' && /^(?:timeout|ttl|interval|delay|duration|expiry|window|in)$/.test(beforeLast)) return 'minute';
  // In the singular and not at the end, as in `dayPassPrice`, the word is part of what is measured.
  const word = own.findLast(
    (each, index) => each !== 'min' && unitNamed(each) && (index === own.length - 1 || /s$|b$|^p|^usd|^eur/.test(each)),
  );
  return word === undefined ? undefined : unitNamed(word);
}
