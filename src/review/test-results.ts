import type { ChangeSet } from '../change/change-set.js';
import { activeGates, checkNames } from '../graph/gate-scope.js';
import { DEFAULT_ARTIFACT, type Config } from '../model/config.js';
import type { TestResults } from '../model/test-results.js';

/** A door that has the results at hand ignores `source`. It is missing when the repository asks for none. */
export type LoadResults = (source: Config['junit']) => Promise<TestResults | undefined>;

/** The target branch names the artifact, as it sets every rule. */
export async function resultsFor(change: ChangeSet, load?: LoadResults): Promise<TestResults | undefined> {
  const { config, graph } = change.policy;
  const isGated = activeGates(graph).some((gate) => checkNames(gate).includes('verified'));
  const results = await load?.(config.junit ?? (isGated ? { artifact: DEFAULT_ARTIFACT } : undefined));
  if (results?.missing && !isGated)
    change.notes.add(`No test results were read: ${results.missing.reason}. ${results.missing.fix}`);
  return results;
}
