// What became of each declared test.
import type { DeclaredTest } from '../../code/tests/declared-test.js';
import { namingOf } from '../../code/tests/in-code.js';
import type { Snapshot } from '../../git/snapshot.js';
import { addTo, groupBy } from '../../model/collections.js';
import type { TestCase, TestResult } from '../../model/test-results.js';
import type { TestFiles } from '../stated/tests.js';
import { FunctionIndex } from './by-function.js';
import { TitleIndex } from './by-title.js';
import type { PlacedTest } from './placed-test.js';

export interface Outcome {
  result: TestResult;
  /** Why it failed, or why a pass cannot be credited to it. */
  message?: string;
}

interface Run {
  testCase: TestCase;
  /** How many declared tests the case could be of. */
  claimants: number;
}

/** gotestsum and Gradle write each try as a case. For other runners, one name twice means two tests or parameters. */
function withoutRetried(runs: Run[]): Run[] {
  const tries = [...groupBy(runs, ({ testCase }) => testCase.suite).values()].flatMap((inSuite) => [
    ...groupBy(inSuite, ({ testCase }) => testCase.name).values(),
  ]);
  return tries.flatMap((same) => {
    const { claimants, testCase } = same.at(-1)!;
    return claimants === 1 && testCase.result === 'passed' ? same.slice(-1) : same;
  });
}

/** Go passes a test whose sub-tests were all skipped. */
function withoutParents(runs: Run[]): Run[] {
  const parents = new Set(runs.map(({ testCase: { name } }) => name.slice(0, Math.max(0, name.lastIndexOf('/')))));
  return runs.filter(({ testCase }) => testCase.result !== 'passed' || !parents.has(testCase.name));
}

function outcomeOf({ path, test }: PlacedTest, all: Run[]): Outcome {
  const naming = namingOf(path);
  const tried = naming === 'go' || (naming === 'class' && !path.endsWith('.cs')) ? withoutRetried(all) : all;
  const runs = naming === 'go' ? withoutParents(tried) : tried;
  const failed = runs.find(({ testCase }) => testCase.result === 'failed');
  if (failed) return { result: 'failed', message: failed.testCase.message?.trim().split('\n')[0] || undefined };

  // Where a report cannot tell tests of one name apart, it must have a pass for each of them.
  const passes = runs.filter(({ testCase }) => testCase.result === 'passed');
  const bySource = [...groupBy(passes, ({ testCase }) => testCase.suite.source).values()];
  const isSkipped = passes.length < runs.length;
  const isOwn = ({ claimants }: Run): boolean => claimants === 1;
  const isEnough = (same: Run[]): boolean => same.some(isOwn) || (!isSkipped && same.length >= same[0]!.claimants);
  if (bySource.some(isEnough)) return { result: test.expectsFailure ? 'skipped' : 'passed' };
  if (isSkipped) return { result: 'skipped' };
  return { result: 'not-run', message: 'Another test has its name, and the results do not say which of them ran.' };
}

/** `files` must be all the test files of the tree, since a case goes to the test that fits it best. */
export function outcomesOf(snapshot: Snapshot, files: TestFiles, cases: TestCase[]): (test: DeclaredTest) => Outcome {
  const titles = new TitleIndex();
  const functions = new FunctionIndex((path) => snapshot.files.has(path));
  const pathOf = new Map<DeclaredTest, string>();
  for (const [path, { tests, namespace }] of files) {
    const naming = namingOf(path);
    for (const test of tests.filter(({ isGroup }) => !isGroup)) {
      pathOf.set(test, path);
      if (naming === 'title') titles.add({ path, test });
      else functions.add({ path, test }, naming, namespace);
    }
  }

  const runs = new Map<DeclaredTest, Run[]>();
  for (const testCase of cases) {
    const byFunction = functions.find(testCase);
    for (const claimants of byFunction.length > 0 ? byFunction : titles.find(testCase))
      for (const { test } of claimants) addTo(runs, test, { testCase, claimants: claimants.length });
  }
  return (test) =>
    runs.has(test) ? outcomeOf({ path: pathOf.get(test)!, test }, runs.get(test)!) : { result: 'not-run' };
}
