// How alike a whole file and each requirement are. Unlike an edit, a file is about the words that it repeats.
import { bagOf, type Bag, type WordIndex } from './word-index.js';

/** A requirement says what it is about first. */
const LEAD_TERMS = 16;
const WEIGHT_OF_LEAD = 3;

function unit(bag: Bag, weightOf: (term: number) => number): [term: number, weight: number][] {
  const weights = [...bag].map(([term, count]): [number, number] => [term, count * weightOf(term)]);
  const length = Math.sqrt(weights.reduce((sum, [, weight]) => sum + weight ** 2, 0)) || 1;
  return weights.map(([term, weight]) => [term, weight / length]);
}

/** Gives the cosine of one of the `files` with each target. A word that most files have counts for little. */
export function fileLikeness(index: WordIndex, files: Bag[]): (file: Bag) => Float64Array {
  const users: number[] = Array<number>(index.vocabulary.keys.length).fill(0);
  for (const bag of files) for (const term of bag.keys()) users[term]!++;
  const rarityInCode = (term: number): number => Math.log(1 + files.length / Math.max(1, users[term]!));

  const postings = users.map((): number[] => []);
  for (const [target, terms] of index.terms.entries()) {
    const bag = bagOf(terms, ...Array<number[]>(WEIGHT_OF_LEAD).fill(terms.slice(0, LEAD_TERMS)));
    for (const [term, weight] of unit(bag, (each) => rarityInCode(each) * Math.sqrt(index.rarity(each))))
      postings[term]!.push(target, weight);
  }
  return (file) => {
    const scores = index.zeros();
    for (const [term, weight] of unit(file, rarityInCode)) {
      const list = postings[term]!;
      for (let at = 0; at < list.length; at += 2) scores[list[at]!]! += weight * list[at + 1]!;
    }
    return scores;
  };
}
