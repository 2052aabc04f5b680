// The numbers that a pull request newly asks for, and where code that already sets them may lie.
import { agrees } from '../../model/units.js';
import type { ChangeSet } from '../../change/change-set.js';
import { governingSpecs } from '../../graph/governance.js';
import type { Quantity } from './quantities.js';
import { statementsOf, type Statement } from './statements.js';
import { wordsOfNames } from './words.js';

export interface Demand {
  statement: Statement;
  quantities: Quantity[];
}

const MOST_FILES = 50;
/** In a larger tree, even going through the names is too slow. */
const LARGEST_TREE = 2000;

export function newDemands({ base, head, diff }: ChangeSet): Demand[] {
  const [earlier, now] = [statementsOf(base.graph), statementsOf(head.graph)];
  const edits = [...diff.added.map((after) => ({ before: undefined, after })), ...diff.changed];
  return edits.flatMap(({ before, after }) =>
    now.of(after).flatMap((statement) => {
      const stated = before ? earlier.of(before).flatMap((each) => each.quantities()) : [];
      const quantities = statement.quantities().filter((quantity) => !stated.some((old) => agrees(old, quantity)));
      return quantities.length > 0 ? [{ statement, quantities }] : [];
    }),
  );
}

export const speaksOf = (demands: Demand[], words: string[]): boolean =>
  demands.some(({ statement }) => words.some((word) => statement.words().has(word)));

/** The files that the specs govern, and that are named for settings or for something that the requirements say. */
export function filesNear({ head }: ChangeSet, demands: Demand[], isJudged: (path: string) => boolean): string[] {
  if (head.snapshot.files.size > LARGEST_TREE) return [];
  const specs = new Set(demands.map(({ statement }) => head.graph.get(statement.id)!.parent));
  return [...head.snapshot.files.keys()]
    .filter((path) => isJudged(path) && governingSpecs(head, path).some(({ id }) => specs.has(id)))
    .filter((path) => /config|constants|settings|limits/i.test(path) || speaksOf(demands, wordsOfNames([path])))
    .slice(0, MOST_FILES);
}
