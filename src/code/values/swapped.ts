// The number in which two versions of a line differ, wherever in the line it stands.
import { unitNamed, type Amount } from '../../model/units.js';
import { wordsOfName } from '../tokens.js';
import { statusNamed } from './status-codes.js';

export interface Swap {
  before: Amount;
  after: Amount;
  /** Each number as the line writes it, with its factors. */
  was: string;
  is: string;
  /** The constant or setting that it is the value of. */
  name?: string;
  isStatus: boolean;
  /** It is one term or factor of a sum. */
  isOperand: boolean;
}

const DIGITS = String.raw`(?:0o)?\d[\d_]*(?:\.\d+)?`;
const STATUS = String.raw`\b(?:\w*Status(?:Codes?)?|status|http)(?:\.|::)[A-Z]\w+`;
const NUMBER = new RegExp(
  String.raw`${STATUS}|(?<![\w.]|\d-)${DIGITS}(?: ?\* ?${DIGITS})*(?![\d_]*\.\d)|(?<=\d-)\d+\b(?!-)`,
  'g',
);
const ASSIGNED = /(\w+)["']?(?:: ?\w+)? ?(?::=|[:=]) ?["']?$/;
const SETS_A_STATUS = /status|http|error|abort|respon|reply|\bres\b/i;

function productOf(written: string): number {
  return written.split('*').reduce((product, factor) => product * Number(factor.replace(/0o|[_ ]/g, '')), 1);
}

/** A unit straight after the number, or in the name that it is given to. */
function unitAround(line: string, start: number, end: number): Amount['unit'] {
  const suffix = /^["']? ?(?:\* ?time\.)?([A-Za-z]+)/.exec(line.slice(end))?.[1];
  const name = /(\w+)\W*(?:(?:number|int|float|[iu]\d+)\W+)?$/.exec(line.slice(0, start))?.[1] ?? '';
  return (
    unitNamed(suffix ?? '') ??
    wordsOfName(name)
      .slice(1)
      .filter((word) => word !== 'min')
      .map(unitNamed)
      .findLast(Boolean)
  );
}

function amountOf(line: string, { 0: written, index }: RegExpExecArray): Amount | undefined {
  if (/^\d/.test(written)) return { amount: productOf(written), unit: unitAround(line, index, index + written.length) };
  const chain = written.split(/\.|::/);
  const amount = statusNamed(chain) ?? statusNamed(['HttpStatus', chain.at(-1)!]);
  return amount === undefined ? undefined : { amount };
}

/** Nothing unless the lines are the same but for one number, wherever that stands. */
export function swappedNumber(oldLine: string, newLine: string): Swap | undefined {
  if (oldLine.replace(NUMBER, '#') !== newLine.replace(NUMBER, '#')) return undefined;
  const [old, current] = [[...oldLine.matchAll(NUMBER)], [...newLine.matchAll(NUMBER)]];
  const differing = [...old.keys()].filter((at) => old[at]![0] !== current[at]![0]);
  const [first] = differing;
  if (first === undefined || differing.some((at) => old[at]![0] !== old[first]![0])) return undefined;
  const [before, after] = [amountOf(oldLine, old[first]!), amountOf(newLine, current[first]!)];
  if (!before || !after || before.amount === after.amount) return undefined;
  const lead = oldLine.slice(0, old[first]!.index);
  const name = ASSIGNED.exec(lead)?.[1];
  const isCode = [before, after].every(({ amount, unit }) => !unit && amount >= 200 && amount < 600);
  const isStatus = isCode && (SETS_A_STATUS.test(oldLine) || /^\d+,?$/.test(oldLine));
  return {
    before,
    after,
    was: old[first]![0],
    is: current[first]![0],
    name,
    isStatus,
    isOperand: /[\w)] [-+*/%] $/.test(lead),
  };
}
