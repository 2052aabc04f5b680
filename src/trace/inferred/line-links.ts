// Which requirement one edited line served. It reads no history, so that a rule says the same in every clone.
import type { ChangeSet } from '../../change/change-set.js';
import type { RemovedLine } from '../../change/edited-lines.js';
import { editedCode, type EditedFile } from '../../change/edited-code.js';
import { oncePer } from '../../model/collections.js';
import { deltasOfChange, indexOfChange, termsOfChange } from './change-links.js';
import { excerptsOf } from './excerpts.js';
import { pastOf } from './past.js';
import { unarchivedDeltas, withDeltas } from './targets.js';
import { bagOf, largestOf, type Bag, WordIndex } from './word-index.js';

export interface LineFit {
  /** The terms of the line itself, and those of all around it as well. */
  own: Bag;
  around: Bag;
  likeness: Float64Array;
  /** How near a target comes to being the best match, from 0 to 1. */
  standing(target: number): number;
  /** A plan or task for the target names the file. */
  isPlanned(target: number): boolean;
}

export interface LineLinks {
  index: WordIndex;
  fitOf(file: EditedFile, lines: RemovedLine[]): LineFit;
}

export const lineLinks = oncePer(async (change: ChangeSet): Promise<LineLinks> => {
  const usual = indexOfChange(change);
  const unarchived = unarchivedDeltas(change.head.graph);
  const index =
    unarchived.length > 0
      ? new WordIndex(withDeltas(usual.targets, [...unarchived, ...deltasOfChange(change)]), termsOfChange(change))
      : usual;
  const paths = (await editedCode(change)).flatMap(({ path, formerPath }) => [path, formerPath]);
  const plans = await pastOf(change.head, index.targets, undefined, new Set(paths));
  const fitOf = (file: EditedFile, lines: RemovedLine[]): LineFit => {
    // As the lines stood, with their old neighbours.
    const removed = lines.map((each) => ({ ...each, lineNow: each.line }));
    const [excerpt] = excerptsOf([{ ...file, after: file.before, added: [], removed }], index.vocabulary);
    const likeness = index.cosine(excerpt!.bag);
    const best = largestOf(likeness) || 1;
    const planned = new Set(
      [file.path, file.formerPath].flatMap((path) => plans.get(path) ?? []).flatMap(({ targets }) => targets),
    );
    return {
      own: bagOf(excerpt!.removed),
      around: excerpt!.bag,
      likeness,
      standing: (target) => likeness[target]! / best,
      isPlanned: (target) => planned.has(target),
    };
  };
  return { index, fitOf };
});
