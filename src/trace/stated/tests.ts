// The tests that somebody tied to a requirement: by a tag, by an id in the name, or by the name of a scenario.
import type { DeclaredTest } from '../../code/tests/declared-test.js';
import { mayHoldTests, testFile, type TestFile } from '../../code/tests/index.js';
import type { Intent } from '../../graph/intent.js';
import { oncePer, uniqueBy } from '../../model/collections.js';
import { isInIgnoredFolder } from '../../parsing/file-index.js';
import type { Requirement } from './requirements.js';
import { resolveTags, type ResolvedTag } from './resolve-tags.js';
import { scenarioNamedBy } from './scenario-names.js';
import { keyOfName } from './tag-names.js';

export interface StatedTest {
  /** The requirement. */
  id: string;
  path: string;
  test: DeclaredTest;
  /** The scenario that it is named after. */
  scenario?: string;
}

/** That a test with a scenario's name is that scenario's test. */
export const BY_SCENARIO = 0.9;

export type TestFiles = Map<string, TestFile>;

/** The config's `ignore` hides no test, since a gate relies on them. */
export const testPathsOf = oncePer((intent: Intent): string[] =>
  [...intent.snapshot.files.keys()].filter((path) => mayHoldTests(path) && !isInIgnoredFolder(path)),
);

export async function readTestFiles(intent: Intent, paths: string[]): Promise<TestFiles> {
  return (await intent.cache.parse(intent.snapshot, paths, testFile)).values;
}

export const allTestFiles = oncePer((intent: Intent) => readTestFiles(intent, testPathsOf(intent)));

/** A task stands for the requirements that it serves, and a proposal for the one that the tag names. */
export function idsCitedBy({ graph }: Intent, { node, id, phrase = id }: ResolvedTag): string[] {
  if (!node) return [];
  if (node.type === 'task') return graph.targets(node.id, 'implements').map((served) => served.id);
  const keys = [id, phrase].map((name) => keyOfName(name.slice(name.indexOf('#') + 1)));
  const delta = node.deltas?.find(({ title }) => keys.includes(keyOfName(title)));
  return [delta?.target ?? node.id];
}

/** A test stands for its sub-tests. */
function testsWithin(tests: DeclaredTest[], { line, endLine }: Pick<DeclaredTest, 'line' | 'endLine'>): DeclaredTest[] {
  const found: DeclaredTest[] = [];
  for (const test of tests) {
    const outer = found.at(-1);
    const isSubtest = outer && test.line <= outer.endLine && test.groups.length > outer.groups.length;
    if (!test.isGroup && !isSubtest && line <= test.line && test.line <= endLine) found.push(test);
  }
  return found;
}

function statedIn(intent: Intent, requirements: Requirement[], path: string, { tests, tags }: TestFile): StatedTest[] {
  const named = tests.flatMap((namer) => {
    const { requirement, scenario } = scenarioNamedBy(requirements, namer, path) ?? {};
    // In Gherkin, a scenario of the same name is another requirement.
    if (!requirement || (path.endsWith('.feature') && requirement.node.kind === 'scenario')) return [];
    return (namer.isGroup ? testsWithin(tests, namer) : [namer]).map((test) => ({
      id: requirement.id,
      path,
      test,
      scenario,
    }));
  });
  const own = intent.graph
    .inFile(path)
    .filter(({ type }) => type === 'requirement')
    .flatMap(({ id, line }) => {
      const declared = tests.find((test) => test.line === line);
      return declared ? testsWithin(tests, declared).map((test) => ({ id, path, test })) : [];
    });
  const tagged = resolveTags(intent, path, tags).flatMap((tag, at) =>
    idsCitedBy(intent, tag).flatMap((id) => testsWithin(tests, tags[at]!.about).map((test) => ({ id, path, test }))),
  );
  return uniqueBy<StatedTest>([...named, ...own, ...tagged], ({ id, test }) => `${id} ${test.line} ${test.name}`);
}

export const statedTests = (intent: Intent, requirements: Requirement[], files: TestFiles): StatedTest[] =>
  [...files].flatMap(([path, file]) => (file.tests.length > 0 ? statedIn(intent, requirements, path, file) : []));
