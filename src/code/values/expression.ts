// Works out constant expressions: `15 * 60 * 1000`, `Duration.ofMinutes(15)`, `http.StatusNotFound`.
import { remembering } from '../../model/collections.js';
import { agrees, dimensionOf, sizeOf, unitNamed, type Amount, type Unit } from '../../model/units.js';
import { unquoted, wordsOfName, type Token } from '../tokens.js';
import { statusNamed } from './status-codes.js';
import { readScalar } from './value.js';

export interface Evaluated extends Amount {
  /** The position after its last token. */
  end: number;
  isAlias?: boolean;
}

const DEEPEST = 6;
const OPENS_A_SCALAR = /^\W+[\dP]/;
const CONVERSION = /^(?:(?:Big)?Decimal|Number|Duration|valueOf|parse|ms|u?int\d*|float\d*|parseInt|dec)$/;

/** `time.Minute`, `MB` and `MS_PER_DAY` each stand for one of a unit. A variable such as `minutes` does not. */
const unitConstant = remembering((name: string): Unit | null => {
  if (/^(?:[a-z]+|MIN)$/.test(name)) return null;
  const words = wordsOfName(name).filter((word) => !/^(?:per|in|one|a)$/.test(word));
  const units = words.flatMap((word) => unitNamed(word) ?? []);
  if (units.length === 0 || units.length < words.length) return null;
  if (units.some((unit) => dimensionOf(unit) !== dimensionOf(units[0]!))) return null;
  return units.reduce((a, b) => (sizeOf(a) > sizeOf(b) ? a : b));
});

/** What a call's name says of its argument: `ofMinutes(30)` takes minutes. */
const callCalled = remembering((name): { isConversion?: true; isDelta?: true; takes?: Unit | 'its receiver' } => {
  if (/^(?:time|relative)delta$/.test(name)) return { isDelta: true };
  if (CONVERSION.test(name)) return { isConversion: true };
  if (/^to[A-Z]/.test(name)) return { takes: 'its receiver' };
  return name === 'min' ? {} : { takes: unitNamed(name.replace(/^(?:of|from_?)/i, '')) };
});

function combine(a: Amount, operator: string, b: Amount): Amount | undefined {
  if (operator === '*') return a.unit && b.unit ? undefined : { amount: a.amount * b.amount, unit: a.unit ?? b.unit };
  if (operator === '+' || operator === '-') {
    if (!a.unit !== !b.unit) return undefined;
    const other = a.unit && b.unit ? (b.amount * sizeOf(b.unit)) / sizeOf(a.unit) : b.amount;
    return { amount: a.amount + (operator === '+' ? other : -other), unit: a.unit };
  }
  if (a.unit || b.unit) return undefined;
  if (operator === '/') return { amount: a.amount / b.amount };
  return { amount: operator === '<<' ? a.amount * 2 ** b.amount : a.amount ** b.amount };
}

const LEVELS = [['+', '-'], ['*', '/', '<<'], ['**']];

export class Evaluator {
  /** The constants that the file has defined so far. */
  readonly constants = new Map<string, Amount>();

  constructor(private readonly code: Token[]) {}

  /** The longest constant expression that starts at a position. */
  at(start: number, depth = 0, level = 0): Evaluated | undefined {
    let left = depth > DEEPEST ? undefined : this.withUnitAfter(this.atom(start, depth));
    for (let own = LEVELS.length - 1; left && own >= level; own--) {
      while (LEVELS[own]!.includes(this.text(left.end))) {
        const right = this.at(left.end + 1, depth, own + 1);
        const result: Amount | undefined = right && combine(left, this.text(left.end), right);
        if (!result) break;
        left = { ...result, end: right!.end };
      }
    }
    return left;
  }

  private text(at: number): string {
    return this.code[at]?.text ?? '';
  }

  private atom(at: number, depth: number): Evaluated | undefined {
    const token = this.code[at];
    if (token?.kind === 'word') return this.named(token.text === 'new' ? at + 1 : at, depth);
    if (token?.text === '(') return this.closed(this.at(at + 1, depth + 1));
    if (token?.kind === 'number' && !/^0[xob\d]/i.test(token.text))
      return { amount: Number.parseFloat(token.text.replaceAll('_', '')), end: at + 1 };
    const scalar =
      token?.kind === 'string' && OPENS_A_SCALAR.test(token.text) ? readScalar(unquoted(token)) : undefined;
    return scalar && { ...scalar, end: at + 1 };
  }

  private closed(inner: Evaluated | undefined): Evaluated | undefined {
    return inner && this.text(inner.end) === ')' ? { ...inner, end: inner.end + 1 } : undefined;
  }

  /** `30.minutes`, and a duration that is then asked for in another unit. */
  private withUnitAfter(value: Evaluated | undefined): Evaluated | undefined {
    if (!value || this.text(value.end) !== '.') return value;
    const word = this.text(value.end + 1);
    const isCall = this.text(value.end + 2) === '(';
    const unit = value.unit ?? unitNamed(word);
    if (!unit || !unitNamed(wordsOfName(word).at(-1) ?? '') || (isCall && this.text(value.end + 3) !== ')'))
      return value;
    return { ...value, unit, end: value.end + (isCall ? 4 : 2) };
  }

  private named(start: number, depth: number): Evaluated | undefined {
    const chain = [this.text(start)];
    let end = start + 1;
    for (; this.text(end) === '.' || this.text(end) === '::'; end += 2) chain.push(this.text(end + 1));
    if (this.text(end) === '(') return this.call(chain, end + 1, depth + 1);
    const status = chain.length > 1 && /^_*(?:http|status)/i.test(chain.at(-2)!) ? statusNamed(chain) : undefined;
    if (status) return { amount: status, unit: 'status', end };
    const unit = chain.length === 1 || chain[0] === 'time' ? unitConstant(chain.at(-1)!) : undefined;
    const known = chain.length === 1 ? this.constants.get(chain[0]!) : undefined;
    // After `WEEKS = 3`, that name is a number of weeks and not the length of one.
    if (unit && (!known || agrees(known, { amount: 1, unit }))) return { amount: 1, unit, end };
    return known && { ...known, end, isAlias: true };
  }

  private call(chain: string[], start: number, depth: number): Evaluated | undefined {
    const name = chain.at(-1)!;
    const { isConversion, isDelta, takes } = callCalled(name);
    if (isDelta) return this.keywordDuration(start, depth);
    // `MINUTES.toMillis(30)` takes minutes.
    const unit = takes === 'its receiver' ? unitNamed(chain.at(-2) ?? '') : takes;
    if (!unit && !isConversion) return undefined;
    const argument = this.closed(this.at(start, depth));
    return argument && { ...argument, unit: argument.unit ?? unit };
  }

  private keywordDuration(start: number, depth: number): Evaluated | undefined {
    const days = this.closed(this.at(start, depth));
    if (days) return { ...days, unit: 'day' };
    let amount = 0;
    for (let at = start; this.text(at + 1) === '=';) {
      const [unit, part] = [unitNamed(this.text(at)), this.at(at + 2, depth)];
      if (!unit || !part) break;
      amount += part.amount * sizeOf(unit);
      at = part.end + Number(this.text(part.end) === ',');
      if (this.text(at) === ')') return { amount, unit: 'ms', end: at + 1, isAlias: part.isAlias };
    }
    return undefined;
  }
}
