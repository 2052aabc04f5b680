import type { Type } from './facts.js';
import { valuesOf, type Shape } from './shape.js';

export interface BoundKind {
  keyword: string;
  exclusiveKeyword?: string;
  /** 1 for a lower bound and -1 for an upper one. */
  sign: 1 | -1;
  types: Type[];
}

export interface Bound {
  /** Signed, so that a greater one is always tighter. */
  tightness: number;
  isExclusive: boolean;
  /** Absent when the schema sets no bound. */
  written?: { keyword: string; value: number };
}

const counted = (noun: string, type: Type): BoundKind[] => [
  { keyword: `min${noun}`, sign: 1, types: [type] },
  { keyword: `max${noun}`, sign: -1, types: [type] },
];

export const BOUND_KINDS: BoundKind[] = [
  { keyword: 'minimum', exclusiveKeyword: 'exclusiveMinimum', sign: 1, types: ['integer', 'number'] },
  { keyword: 'maximum', exclusiveKeyword: 'exclusiveMaximum', sign: -1, types: ['integer', 'number'] },
  ...counted('Length', 'string'),
  ...counted('Items', 'array'),
  ...counted('Properties', 'object'),
];

/** Positive when `a` is the tighter one. */
export const compareBounds = (a: Bound, b: Bound): number =>
  a.tightness === b.tightness ? Number(a.isExclusive) - Number(b.isExclusive) : a.tightness - b.tightness;

export function boundOf(shape: Shape, { keyword, exclusiveKeyword, sign }: BoundKind, onlyIntegers = false): Bound {
  let tightest: Bound = { tightness: sign === 1 && !exclusiveKeyword ? 0 : -Infinity, isExclusive: false };
  const consider = (value: unknown, written: string, isExclusive: boolean): void => {
    if (typeof value !== 'number') return;
    const bound = { tightness: value * sign, isExclusive, written: { keyword: written, value } };
    if (onlyIntegers) {
      bound.tightness = isExclusive ? Math.floor(bound.tightness) + 1 : Math.ceil(bound.tightness);
      bound.isExclusive = false;
    }
    if (compareBounds(bound, tightest) > 0) tightest = bound;
  };
  for (const part of shape.parts) {
    // Draft 4 marks an exclusive bound with a flag, and later drafts with a number.
    const exclusive = exclusiveKeyword && part[exclusiveKeyword];
    consider(part[keyword], exclusive === true ? exclusiveKeyword! : keyword, exclusive === true);
    if (exclusiveKeyword) consider(exclusive, exclusiveKeyword, true);
  }
  return tightest;
}

export const numbersOf = (shape: Shape, keyword: string): number[] =>
  valuesOf(shape, keyword).filter((value) => typeof value === 'number');

export function isMultiple(value: number, step: number): boolean {
  const quotient = value / step;
  return Math.abs(quotient - Math.round(quotient)) <= Math.abs(quotient) * 1e-15;
}
