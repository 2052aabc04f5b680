// The units that requirements and code give their numbers.
export type Dimension = 'duration' | 'size' | 'money' | 'percent' | 'status';

const DAY = 86_400_000;

const TABLE = {
  ms: ['duration', 1, 'ms msec msecs milli millis millisecond milliseconds'],
  second: ['duration', 1000, 'sec secs second seconds'],
  minute: ['duration', 60_000, 'min mins minute minutes'],
  hour: ['duration', 3_600_000, 'hr hrs hour hours'],
  day: ['duration', DAY, 'day days'],
  week: ['duration', 7 * DAY, 'week weeks'],
  fortnight: ['duration', 14 * DAY, 'fortnight fortnights'],
  month: ['duration', 30.4375 * DAY, 'month months'],
  year: ['duration', 365.25 * DAY, 'year years'],
  byte: ['size', 1, 'byte bytes'],
  kb: ['size', 2 ** 10, 'kb kib ki kilobyte kilobytes'],
  mb: ['size', 2 ** 20, 'mb mib mi megabyte megabytes'],
  gb: ['size', 2 ** 30, 'gb gib gi gigabyte gigabytes'],
  cent: ['money', 1, 'cent cents pence'],
  whole: ['money', 100, 'dollar dollars usd euro euros eur pound pounds gbp'],
  percent: ['percent', 1, '% percent percentage pct'],
  bps: ['percent', 0.01, 'bps'],
  status: ['status', 1, ''],
} satisfies Record<string, [Dimension, number, string]>;

export type Unit = keyof typeof TABLE;

export interface Amount {
  amount: number;
  unit?: Unit;
}

const BY_WORD = new Map(
  Object.entries(TABLE).flatMap(([unit, [, , words]]) =>
    (words.match(/\S+/g) ?? []).map((word) => [word, unit as Unit]),
  ),
);
const BY_LETTER: Record<string, Unit> = { s: 'second', m: 'minute', h: 'hour', d: 'day', w: 'week' };

export const unitNamed = (word: string): Unit | undefined => BY_WORD.get(word.toLowerCase());

/** Straight after a number, one letter is enough: `30m`. */
export const unitOfSuffix = (suffix: string): Unit | undefined =>
  unitNamed(suffix) ?? (suffix.length === 1 ? BY_LETTER[suffix] : undefined);

export const dimensionOf = (unit: Unit): Dimension => TABLE[unit][0];

/** In milliseconds, bytes, cents or percent. */
export const sizeOf = (unit: Unit): number => TABLE[unit][1];

/** What a number with no unit could be counting. A share may be written as a fraction. */
const USUAL_SIZES: Record<Dimension, number[]> = {
  duration: [1, 1000, 60_000, 3_600_000, DAY],
  size: [1, 2 ** 10, 2 ** 20],
  money: [1, 100],
  percent: [1, 100],
  status: [1],
};

const isAbout = (a: number, b: number, slack = 1e-9): boolean => Math.abs(a - b) <= slack * Math.max(a, b);

/** Whether a number in code can be the one that a requirement states. */
export function agrees(code: Amount, stated: Amount): boolean {
  if (!stated.unit) return !code.unit && isAbout(code.amount, stated.amount);
  const dimension = dimensionOf(stated.unit);
  if (code.unit && dimensionOf(code.unit) !== dimension) return false;
  const wanted = stated.amount * sizeOf(stated.unit);
  const isShare = dimension === 'percent' && code.unit !== 'bps';
  const sizes = code.unit && !isShare ? [sizeOf(code.unit)] : [sizeOf(stated.unit), ...USUAL_SIZES[dimension]];
  // Months and years vary in length, and a kilobyte has 1000 or 1024 bytes.
  const slack = [code.unit, stated.unit].some((unit) => unit === 'month' || unit === 'year') ? 0.02 : undefined;
  const ratios = dimension === 'size' ? [-3, -2, -1, 0, 1, 2, 3].map((power) => 1.024 ** power) : [1];
  // A discount or a surcharge may be written as the factor that applies it.
  if (isShare && !code.unit && isAbout(Math.abs(1 - code.amount) * 100, wanted)) return true;
  return sizes.some((size) => ratios.some((ratio) => isAbout(code.amount * size * ratio, wanted, slack)));
}
