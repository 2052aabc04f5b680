// Finds the requirements that share words with some code. A word counts for more the fewer requirements use it.
import { once } from '../../model/collections.js';
import type { Target } from './targets.js';
import { Vocabulary } from './terms.js';

/** How often each term occurs. */
export type Bag = Map<number, number>;

// BM25's usual constants.
const SATURATION = 1.2;
const LENGTH_EFFECT = 0.75;
const LONGEST_TEXT = 40_000;
const PAIR_BASE = 2 ** 24;

export function bagOf(...lists: number[][]): Bag {
  const bag: Bag = new Map();
  for (const terms of lists) for (const term of terms) bag.set(term, (bag.get(term) ?? 0) + 1);
  return bag;
}

const damped = (count: number): number => 1 + Math.log(count);

/** `openspec:cli-archive` is about archiving, and not about OpenSpec. */
const nameOfSpec = (id: string): string => id.slice(id.indexOf(':') + 1);

const textOf = ({ title, text, spec }: Target): string =>
  `${title} ${nameOfSpec(spec)} ${title} ${text.slice(0, LONGEST_TEXT)}`;

/** Each score is an array with one number for each target. */
export class WordIndex {
  readonly vocabulary: Vocabulary;
  /** The terms of each target, in their order. Its title stands twice. */
  readonly terms: number[][];
  /** For each term: a target, how often it has the term, the next target, and so on. */
  private readonly postings: number[][] = [];
  readonly meanLength: number;

  private readonly norms = once(() => {
    const squares = this.zeros();
    for (const [term, postings = []] of this.postings.entries()) {
      const rarity = this.rarity(term);
      for (let at = 0; at < postings.length; at += 2)
        squares[postings[at]!]! += (damped(postings[at + 1]!) * rarity) ** 2;
    }
    return squares.map(Math.sqrt);
  });

  /** What an `earlier` index has already taken apart is not read again. */
  constructor(
    readonly targets: Target[],
    earlier?: WordIndex,
  ) {
    this.vocabulary = earlier?.vocabulary ?? new Vocabulary();
    const known = new Map(earlier?.targets.map((target, at) => [target, earlier.terms[at]]));
    this.terms = targets.map((target) => known.get(target) ?? this.vocabulary.termsOf(textOf(target)));
    for (const [target, terms] of this.terms.entries()) {
      for (const term of terms) {
        const postings = (this.postings[term] ??= []);
        if (postings.length > 0 && postings[postings.length - 2] === target) postings[postings.length - 1]!++;
        else postings.push(target, 1);
      }
    }
    this.meanLength = this.terms.reduce((sum, { length }) => sum + length, 0) / targets.length;
  }

  zeros(): Float64Array {
    return new Float64Array(this.targets.length);
  }

  /** How many targets have the term. */
  usersOf(term: number): number {
    return (this.postings[term]?.length ?? 0) / 2;
  }

  users(term: number): number[] {
    return (this.postings[term] ?? []).filter((_, at) => at % 2 === 0);
  }

  rarity(term: number): number {
    const users = this.usersOf(term);
    return users > 0 ? this.rarityOf(users) : Math.log(this.targets.length + 2) / 2;
  }

  /** From 0 to 1. Words of the code that no requirement has make it smaller. */
  cosine(bag: Bag): Float64Array {
    const scores = this.zeros();
    let square = 0;
    for (const [term, count] of bag) {
      const rarity = this.rarity(term);
      const weight = rarity * damped(count);
      square += weight ** 2;
      const postings = this.postings[term] ?? [];
      for (let at = 0; at < postings.length; at += 2)
        scores[postings[at]!]! += weight * rarity * damped(postings[at + 1]!);
    }
    const [norms, norm] = [this.norms(), Math.sqrt(square)];
    for (let at = 0; at < scores.length; at++) if (scores[at]! > 0) scores[at]! /= norm * norms[at]!;
    return scores;
  }

  bm25(bag: Bag): Float64Array {
    const scores = this.zeros();
    for (const [term, count] of bag) this.addBm25(scores, this.postings[term] ?? [], count);
    return scores;
  }

  /** BM25 over pairs of neighbouring words, so that `holdExpiry` meets "hold expiry". */
  phrases(lists: number[][]): Float64Array {
    const wanted: Bag = new Map();
    const opensPair = new Uint8Array(this.vocabulary.spellings.length);
    for (const terms of lists) {
      this.forEachPair(terms, (first, second) => {
        opensPair[first] = 1;
        wanted.set(first * PAIR_BASE + second, (wanted.get(first * PAIR_BASE + second) ?? 0) + 1);
      });
    }
    const found = new Map<number, number[]>([...wanted.keys()].map((pair) => [pair, []]));
    for (const [target, terms] of this.terms.entries()) {
      this.forEachPair(terms, (first, second) => {
        const postings = opensPair[first] && found.get(first * PAIR_BASE + second);
        if (!postings) return;
        if (postings.at(-2) === target) postings[postings.length - 1]!++;
        else postings.push(target, 1);
      });
    }
    const scores = this.zeros();
    for (const [pair, postings] of found) this.addBm25(scores, postings, wanted.get(pair)!);
    return scores;
  }

  /** The share of a short text's words, by their rarity, that a bag has. */
  private shareIn(bag: Bag, text: string): number {
    let [found, all] = [0, 0];
    for (const term of new Set(this.vocabulary.termsOf(text))) {
      if (this.vocabulary.isName[term]) continue;
      all += this.rarity(term);
      if (bag.has(term)) found += this.rarity(term);
    }
    return found > 0 ? found / all : 0;
  }

  /** For each target, the share of its spec's name that a bag has. */
  specNamesIn(bag: Bag): Float64Array {
    const shares = new Map<string, number>();
    return Float64Array.from(this.targets, ({ spec }) => {
      if (!shares.has(spec)) shares.set(spec, this.shareIn(bag, nameOfSpec(spec)));
      return shares.get(spec)!;
    });
  }

  /** The terms that a target shares with a bag, the most telling first. */
  shared(target: number, bag: Bag): number[] {
    const weighed = [...bagOf(this.terms[target]!)]
      .filter(([term]) => bag.has(term))
      .map(([term, count]) => ({ term, weight: this.rarity(term) ** 2 * damped(count) * damped(bag.get(term)!) }));
    return weighed.sort((a, b) => b.weight - a.weight).map(({ term }) => term);
  }

  private rarityOf(users: number): number {
    return Math.log(1 + (this.targets.length - users + 0.5) / (users + 0.5));
  }

  private addBm25(scores: Float64Array, postings: number[], count: number): void {
    const weight = this.rarityOf(postings.length / 2) * damped(count);
    for (let at = 0; at < postings.length; at += 2) {
      const [target, uses] = [postings[at]!, postings[at + 1]!];
      const length = 1 - LENGTH_EFFECT + (LENGTH_EFFECT * this.terms[target]!.length) / this.meanLength;
      scores[target]! += (weight * uses * (SATURATION + 1)) / (uses + SATURATION * length);
    }
  }

  private forEachPair(terms: number[], visit: (first: number, second: number) => void): void {
    let previous = -1;
    for (const term of terms) {
      if (this.vocabulary.isName[term]) continue;
      if (previous >= 0) visit(previous, term);
      previous = term;
    }
  }
}

export const largestOf = (scores: Float64Array): number => scores.reduce((most, score) => Math.max(most, score), 0);

/** Each score as a share of the best. */
export function relative(scores: Float64Array): Float64Array {
  const best = largestOf(scores);
  return best > 0 ? scores.map((score) => score / best) : scores;
}
