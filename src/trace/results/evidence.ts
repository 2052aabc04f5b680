// The tests of a pull request's head, and what became of them.
import type { ChangeSet } from '../../change/change-set.js';
import type { EditedFile } from '../../change/edited-code.js';
import { trimmedSides } from '../../change/trimmed-sides.js';
import { shownName, type DeclaredTest } from '../../code/tests/declared-test.js';
import { mayHoldTests } from '../../code/tests/index.js';
import { groupBy, oncePer, uniqueBy } from '../../model/collections.js';
import type { LinkedTest, Touched } from '../../model/report.js';
import type { TestCase } from '../../model/test-results.js';
import { isInIgnoredFolder } from '../../parsing/file-index.js';
import { requirementsOfChange } from '../stated/requirements.js';
import { hasNumberedIds } from '../stated/tag-names.js';
import {
  allTestFiles,
  readTestFiles,
  statedTests,
  testPathsOf,
  type StatedTest,
  type TestFiles,
} from '../stated/tests.js';
import { outcomesOf, type Outcome } from './outcomes.js';

/** So few are read in a moment. More are read only when there are results to join them to. */
const FEW_TEST_FILES = 40;
const SMALL_TREE = 2000;
const MOST_TESTS_LISTED = 100;
const MOST_LINES_TRIED = 200;

export class Evidence {
  private readonly stated: Map<string, StatedTest[]>;
  private readonly outcomeOf?: (test: DeclaredTest) => Outcome;

  constructor(
    change: ChangeSet,
    readonly files: TestFiles,
    /** Every test of the tree was read, and not only the changed ones. */
    readonly isWhole: boolean,
    cases?: TestCase[],
  ) {
    this.stated = groupBy(statedTests(change.head, requirementsOfChange(change), files), ({ id }) => id);
    this.outcomeOf = cases && outcomesOf(change.head.snapshot, files, cases);
  }

  describe(path: string, test: DeclaredTest, strength: LinkedTest['strength']): LinkedTest {
    return { path, line: test.line, strength, name: shownName(test), ...this.outcomeOf?.(test) };
  }

  statedFor(id: string): LinkedTest[] {
    const stated = this.stated.get(id) ?? [];
    return stated.map(({ path, test, scenario }) => ({ ...this.describe(path, test, 'stated'), scenario }));
  }

  /** The stated tests, and then the changed ones that are only guessed, or whose file alone is known. */
  testsOf({ node, tests: changed }: Touched, edited: EditedFile[]): LinkedTest[] {
    const stated = this.statedFor(node);
    const others = changed
      .filter(({ path }) => !stated.some((test) => test.path === path))
      .map((place) => {
        const tests = this.files.get(place.path)?.tests ?? [];
        const around = (at: number) =>
          tests.findLast(({ isGroup, line, endLine }) => !isGroup && line <= at && at <= endLine);
        // The line that gave the link may be an import or the title of a group.
        const added = edited.find(({ path }) => path === place.path)?.added.slice(0, MOST_LINES_TRIED) ?? [];
        const test = around(place.line) ?? around(added.find(({ line }) => around(line))?.line ?? 0);
        return test ? this.describe(place.path, test, 'inferred') : place;
      });
    // What failed, and a test of each scenario, must outlast the cut.
    const first = [...stated.filter(({ result }) => result === 'failed'), ...uniqueBy(stated, (test) => test.scenario)];
    return [...new Set([...first, ...stated, ...others])].slice(0, MOST_TESTS_LISTED);
  }
}

const withResults = oncePer((change: ChangeSet) =>
  oncePer(async (cases: TestCase[]) => new Evidence(change, await allTestFiles(change.head), true, cases)),
);

const withoutResults = oncePer(async (change: ChangeSet): Promise<Evidence> => {
  const { head } = change;
  if (head.snapshot.files.size <= SMALL_TREE && testPathsOf(head).length <= FEW_TEST_FILES)
    return new Evidence(change, await allTestFiles(head), true);
  const changed = change.files.map(({ path }) => path).filter((path) => mayHoldTests(path) && !isInIgnoredFolder(path));
  // A comment in an untouched test may mention such an id.
  const snapshot = hasNumberedIds(head.graph) ? head.snapshot : (await trimmedSides(change)).head;
  return new Evidence(change, await readTestFiles({ ...head, snapshot }, changed.slice(0, FEW_TEST_FILES)), false);
});

export const evidenceOf = (change: ChangeSet, cases?: TestCase[]): Promise<Evidence> =>
  cases ? withResults(change)(cases) : withoutResults(change);
