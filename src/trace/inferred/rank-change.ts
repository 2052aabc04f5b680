// Ranks the requirements by how well they fit a change.
import type { Excerpt } from './excerpts.js';
import { CHANGE_CHANCE, CHANGE_WEIGHTS, chanceOf, LEAST_CHANCE, weighted, type Evidence } from './model.js';
import { sharesOfPast, type LinkRecord } from './records.js';
import { bagOf, largestOf, relative, type WordIndex } from './word-index.js';

const PAST_THAT_SUFFICES = 0.4;

/** How one edited file fits each target. */
export interface FileFit {
  excerpt: Excerpt;
  likeness: Float64Array;
  best: number;
  records: LinkRecord[];
  past: Map<number, number>;
}

export interface Candidate {
  target: number;
  evidence: Evidence<typeof CHANGE_WEIGHTS>;
  standing: Evidence<typeof CHANGE_CHANCE>;
  chance: number;
}

export function fitOf(index: WordIndex, excerpt: Excerpt, records: LinkRecord[] = []): FileFit {
  const likeness = index.cosine(excerpt.bag);
  return { excerpt, likeness, best: largestOf(likeness), records, past: sharesOfPast(records) };
}

function evidenceOf(index: WordIndex, fits: FileFit[]): Candidate['evidence'][] {
  const [words, likeness, past] = [index.zeros(), index.zeros(), index.zeros()];
  for (const fit of fits) {
    const { share } = fit.excerpt;
    for (let target = 0; fit.best > 0 && target < words.length; target++) {
      words[target]! += (share * fit.likeness[target]!) / fit.best;
      likeness[target] = Math.max(likeness[target]!, fit.likeness[target]!);
    }
    for (const [target, part] of fit.past) past[target]! += share * part;
  }
  const excerpts = fits.map(({ excerpt }) => excerpt);
  const phrases = relative(
    index.phrases(excerpts.flatMap((each) => [each.added, each.removed, each.enclosing, each.path])),
  );
  const removed = relative(index.bm25(bagOf(...excerpts.map((each) => (each.isTest ? [] : each.removed)))));
  const specName = index.specNamesIn(bagOf(...excerpts.map(({ path }) => path)));
  return index.targets.map((_, target) => ({
    words: words[target]!,
    likeness: likeness[target]!,
    phrases: phrases[target]!,
    removed: removed[target]!,
    specName: specName[target]!,
    past: past[target]! ** 0.75,
    length: Math.log1p(index.terms[target]!.length / index.meanLength),
  }));
}

/** Weighs each target's evidence. The best come first. */
export function ranked(all: Candidate['evidence'][], weights = CHANGE_WEIGHTS, chance = CHANGE_CHANCE): Candidate[] {
  const scores = all.map((evidence) => weighted(weights, evidence));
  const bestLikeness = all.reduce((best, { likeness }) => Math.max(best, likeness), 0);
  return all
    .map((evidence, target) => {
      const score = scores[target]!;
      const standing = { base: 1, score, bestLikeness, past: evidence.past };
      return { target, evidence, standing, chance: chanceOf(weighted(chance, standing)) };
    })
    .sort((a, b) => b.chance - a.chance);
}

export const rankChange = (index: WordIndex, fits: FileFit[]): Candidate[] => ranked(evidenceOf(index, fits));

/** A file's own past may speak for a requirement with which it shares no word. */
export const isWorthTelling = ({ chance, evidence }: Candidate): boolean =>
  chance >= LEAST_CHANCE.change || evidence.past >= PAST_THAT_SUFFICES;
