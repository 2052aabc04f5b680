// Finds the requirements that share words with some code. A word counts for more the fewer requirements use it.
import { once } from '../../model/collections.js';
import { entriesOf, postingsOf, type Entries, type Postings } from './postings.js';
import { nameOfSpec, TargetTerms } from './target-terms.js';
import type { Target } from './targets.js';
import type { Vocabulary } from './terms.js';

/** How often each term occurs. */
export type Bag = Map<number, number>;

// BM25's usual constants.
const SATURATION = 1.2;
const LENGTH_EFFECT = 0.75;

export function bagOf(...lists: number[][]): Bag {
  const bag: Bag = new Map();
  for (const terms of lists) for (const term of terms) bag.set(term, (bag.get(term) ?? 0) + 1);
  return bag;
}

const damped = (count: number): number => (count === 1 ? 1 : 1 + Math.log(count));

/** Each score is an array with one number for each target. */
export class WordIndex {
  readonly vocabulary: Vocabulary;
  /** The terms of each target, in their order. Its title stands twice. */
  readonly terms: number[][];
  private readonly postings: Postings;
  readonly meanLength: number;

  private readonly norms = once(() => {
    const { starts, texts, counts } = this.postings;
    const squares = this.zeros();
    for (let term = 0; term + 1 < starts.length; term++) {
      const rarity = this.rarity(term);
      for (let at = starts[term]!; at < starts[term + 1]!; at++)
        squares[texts[at]!]! += (damped(counts[at]!) * rarity) ** 2;
    }
    return squares.map(Math.sqrt);
  });

  constructor(
    readonly targets: Target[],
    terms = new TargetTerms(),
  ) {
    this.vocabulary = terms.vocabulary;
    this.terms = targets.map((target) => terms.of(target));
    this.postings = postingsOf(this.terms, this.vocabulary.keys.length);
    this.meanLength = this.terms.reduce((sum, { length }) => sum + length, 0) / targets.length;
  }

  zeros(): Float64Array {
    return new Float64Array(this.targets.length);
  }

  /** How many targets have the term. */
  usersOf(term: number): number {
    const { starts } = this.postings;
    return term + 1 < starts.length ? starts[term + 1]! - starts[term]! : 0;
  }

  users(term: number): number[] {
    return [...entriesOf(this.postings, term).texts];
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
      const { texts, counts } = entriesOf(this.postings, term);
      for (let at = 0; at < texts.length; at++) scores[texts[at]!]! += weight * rarity * damped(counts[at]!);
    }
    const [norms, norm] = [this.norms(), Math.sqrt(square)];
    for (let at = 0; at < scores.length; at++) if (scores[at]! > 0) scores[at]! /= norm * norms[at]!;
    return scores;
  }

  bm25(bag: Bag): Float64Array {
    const scores = this.zeros();
    for (const [term, count] of bag) this.addBm25(scores, entriesOf(this.postings, term), count);
    return scores;
  }

  /** BM25 over pairs of neighbouring words, so that `holdExpiry` meets "hold expiry". */
  phrases(lists: number[][]): Float64Array {
    const wanted: Bag = new Map();
    const isWanted = new Uint8Array(this.vocabulary.keys.length);
    for (const terms of lists) for (const term of terms) isWanted[term] = 1;
    for (const terms of lists)
      for (const pair of this.pairsIn(terms, isWanted)) wanted.set(pair, (wanted.get(pair) ?? 0) + 1);

    const numbers = new Map([...wanted.keys()].map((pair, at) => [pair, at]));
    const found = this.terms.map((terms) => {
      const own: number[] = [];
      for (const pair of this.pairsIn(terms, isWanted)) if (numbers.has(pair)) own.push(numbers.get(pair)!);
      return own;
    });
    const postings = postingsOf(found, numbers.size);
    const scores = this.zeros();
    for (const [pair, count] of wanted) this.addBm25(scores, entriesOf(postings, numbers.get(pair)!), count);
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
    const weighed = [...bagOf(this.terms[target]!.filter((term) => bag.has(term)))].map(([term, count]) => ({
      term,
      weight: this.rarity(term) ** 2 * damped(count) * damped(bag.get(term)!),
    }));
    return weighed.sort((a, b) => b.weight - a.weight).map(({ term }) => term);
  }

  private rarityOf(users: number): number {
    return Math.log(1 + (this.targets.length - users + 0.5) / (users + 0.5));
  }

  private addBm25(scores: Float64Array, { texts, counts }: Entries, count: number): void {
    const weight = this.rarityOf(texts.length) * damped(count);
    for (let at = 0; at < texts.length; at++) {
      const target = texts[at]!;
      const uses = counts[at]!;
      const length = 1 - LENGTH_EFFECT + (LENGTH_EFFECT * this.terms[target]!.length) / this.meanLength;
      scores[target]! += (weight * uses * (SATURATION + 1)) / (uses + SATURATION * length);
    }
  }

  /** Each two neighbouring words that are both wanted, as one number. */
  private pairsIn(terms: number[], isWanted: Uint8Array): number[] {
    const { isName } = this.vocabulary;
    const pairs: number[] = [];
    let previous = -1;
    for (let at = 0; at < terms.length; at++) {
      const term = terms[at]!;
      if (isName[term]) continue;
      if (previous >= 0 && isWanted[term]) pairs.push(previous * isWanted.length + term);
      previous = isWanted[term] ? term : -1;
    }
    return pairs;
  }
}

export function largestOf(scores: Float64Array): number {
  let most = 0;
  for (let at = 0; at < scores.length; at++) if (scores[at]! > most) most = scores[at]!;
  return most;
}

/** Each score as a share of the best. */
export function relative(scores: Float64Array): Float64Array {
  const best = largestOf(scores);
  return best > 0 ? scores.map((score) => score / best) : scores;
}
