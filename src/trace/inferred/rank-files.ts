// The evidence for links between requirements and whole files.
import { addTo } from '../../model/collections.js';
import { fileLikeness } from './file-likeness.js';
import type { Evidence, FILE_WEIGHTS } from './model.js';
import { largestOf, type Bag, type WordIndex } from './word-index.js';

export interface CodeFile {
  path: string;
  isTest: boolean;
  bag: Bag;
  /** The files that it uses. */
  uses: string[];
  /** Targets to weigh whatever the words say. */
  alsoWeigh: number[];
}

export interface FilePair {
  file: CodeFile;
  target: number;
  evidence: Evidence<typeof FILE_WEIGHTS>;
}

const CANDIDATES_OF_A_FILE = 40;
const LEAST_LIKENESS = 0.05;
const LEAST_SHARE_OF_BEST = 0.2;

interface Fit {
  file: CodeFile;
  best: number;
  likeness: Map<number, number>;
}

function fitsOf(index: WordIndex, files: CodeFile[]): { fits: Fit[]; bestOf: (file: CodeFile) => Float64Array } {
  const likenessTo = fileLikeness(
    index,
    files.map(({ bag }) => bag),
  );
  // Code competes with code, and tests with tests.
  const [ofCode, ofTests] = [index.zeros(), index.zeros()];
  const bestOf = ({ isTest }: CodeFile): Float64Array => (isTest ? ofTests : ofCode);
  const fits = files.map((file): Fit => {
    const scores = likenessTo(file.bag);
    const [best, bests] = [largestOf(scores), bestOf(file)];
    const near: number[] = [];
    for (let target = 0; target < scores.length; target++) {
      if (scores[target]! > bests[target]!) bests[target] = scores[target]!;
      if (scores[target]! > Math.max(LEAST_LIKENESS, best * LEAST_SHARE_OF_BEST)) near.push(target);
    }
    const kept = [...near.sort((a, b) => scores[b]! - scores[a]!).slice(0, CANDIDATES_OF_A_FILE), ...file.alsoWeigh];
    return { file, best, likeness: new Map(kept.map((target) => [target, scores[target]!])) };
  });
  return { fits, bestOf };
}

export function filePairs(index: WordIndex, files: CodeFile[]): FilePair[] {
  const { fits, bestOf } = fitsOf(index, files);
  const byPath = new Map(fits.map((fit) => [fit.file.path, fit]));
  const neighbours = new Map<Fit, Fit[]>();
  for (const fit of fits) {
    for (const used of fit.file.uses.flatMap((path) => byPath.get(path) ?? [])) {
      addTo(neighbours, fit, used);
      addTo(neighbours, used, fit);
    }
  }
  const standing = ({ file, likeness }: Fit, target: number): number =>
    (likeness.get(target) ?? 0) / (bestOf(file)[target] || 1);

  return fits.flatMap((fit) => {
    const { file, best } = fit;
    const around = neighbours.get(fit) ?? [];
    return [...fit.likeness].map(([target, likeness]) => ({
      file,
      target,
      evidence: {
        base: 1,
        bestFile: standing(fit, target),
        bestRequirement: likeness / (best || 1),
        neighbour: around.reduce((most, other) => Math.max(most, standing(other, target)), 0),
      },
    }));
  });
}
