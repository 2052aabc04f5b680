// The lines that a pull request rewrites in place, and what it swaps in each.
import { groupBy, oncePer } from '../model/collections.js';
import type { EditedFile } from './edited-code.js';
import type { Line, RemovedLine } from './edited-lines.js';

export interface Replacement {
  before: RemovedLine;
  after: Line;
  /** How many characters the two share at their starts, and at their ends. */
  start: number;
  end: number;
}

const NEARBY = [0, 1, -1, 2, -2];
const LEAST_SHARE_KEPT = 0.4;
const LONGEST_LINE = 500;

function compared(before: RemovedLine, after: Line): Replacement {
  const [was, is] = [before.text, after.text];
  const shortest = Math.min(was.length, is.length);
  let [start, end] = [0, 0];
  while (start < shortest && was[start] === is[start]) start++;
  while (start + end < shortest && was.at(-1 - end) === is.at(-1 - end)) end++;
  return { before, after, start, end };
}

/** By the number of the line that is replaced. A short line needs nothing in common with the only one in its place. */
export const replacementsIn = oncePer(({ added, removed }: EditedFile): Map<number, Replacement> => {
  const free = new Map(added.map((line) => [line.line, line]));
  const removedAt = groupBy(removed, ({ lineNow }) => lineNow);
  const replacements = new Map<number, Replacement>();
  const kept = ({ before, after, start, end }: Replacement): number =>
    (start + end) / Math.max(before.text.length, after.text.length);
  for (const before of removed.filter(({ text }) => text.length <= LONGEST_LINE)) {
    const near = NEARBY.flatMap((offset) => free.get(before.lineNow + offset) ?? []);
    const [best] = near.map((after) => compared(before, after)).sort((a, b) => kept(b) - kept(a));
    const standsAlone = near.length === 1 && NEARBY.slice(1).every((offset) => !removedAt.has(before.lineNow + offset));
    if (!best || (kept(best) < LEAST_SHARE_KEPT && !(standsAlone && !/\s\S+\s/.test(before.text + best.after.text))))
      continue;
    free.delete(best.after.line);
    replacements.set(before.line, best);
  }
  return replacements;
});
