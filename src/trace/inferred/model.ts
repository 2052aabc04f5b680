// The weights that turn evidence into chances. `npm run bench -- links` fits them and says how well they do.

/** What speaks for a requirement, given a change. */
export const CHANGE_WEIGHTS = {
  /** How near it comes to being the best match of each file. */
  words: 2.71,
  /** How alike it and its nearest file are, whatever other requirements do. */
  likeness: 2.16,
  /** Pairs of words. */
  phrases: 2.01,
  /** The words of the lines that are taken out, which it may have described. */
  removed: 1.16,
  /** The paths say the name of its spec. */
  specName: 1.51,
  /** Plans and commits put it beside these files. */
  past: 7.66,
  /** A long requirement shares words with anything. */
  length: -0.49,
};

/** From a requirement's score to the chance that it is touched. Being the best says little where nothing fits well. */
export const CHANGE_CHANCE = { base: -5.83, score: 0.77, bestLikeness: 3.98, past: 1.15 };

/** What speaks for a link between a requirement and a whole file. */
export const FILE_WEIGHTS = {
  base: -4.68,
  /** How near the file comes to being the requirement's best. */
  bestFile: 1.21,
  /** How near the requirement comes to being the file's best. */
  bestRequirement: 2.17,
  /** A file that uses it, or that it uses, fits the requirement. */
  neighbour: 1.42,
};

/** Added for the plans and commits that hold both. The labelled data sets have neither, so these are not fitted. */
export const PAST_WEIGHTS = {
  /** Records that list little else. */
  focus: 5,
  /** The file has plans or commits with specs, and none with this one. */
  elsewhere: -1.2,
};

export const SURE = 0.8;
export const LIKELY = 0.5;
/** A guess below this is not worth anybody's time. */
export const LEAST_CHANCE = { change: 0.15, file: 0.2 };

export type Evidence<Weights> = Record<keyof Weights, number>;

export function weighted<Name extends string>(weights: Record<Name, number>, evidence: Record<Name, number>): number {
  let sum = 0;
  for (const name in weights) sum += weights[name] * evidence[name];
  return sum;
}

export const chanceOf = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));

/** A guess is never certain. */
export const asConfidence = (chance: number): number => Math.min(0.97, Math.round(chance * 100) / 100);
