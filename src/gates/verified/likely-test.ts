// The test that a requirement's author most likely has in mind, for the words of a fix.
import { shownName } from '../../code/tests/declared-test.js';
import { wordsOfName } from '../../code/tokens.js';
import { bestOf, type PlacedTest } from '../../trace/results/placed-test.js';
import type { Requirement } from '../../trace/stated/requirements.js';
import type { TestFiles } from '../../trace/stated/tests.js';

const FILLER = /^(?:test|should|shall|must|when|then|the|and|for|with|that|can|not|are|has|its)$/;
const STEM_LENGTH = 5;
/** A file that is known to be about the requirement counts as so many shared words. */
const LINKED_FILE = 1.5;
const LEAST_SCORE = 1.5;

const stemsOf = (text: string): Set<string> =>
  new Set(
    wordsOfName(text)
      .filter((word) => word.length > 2 && !FILLER.test(word))
      .map((word) => word.replace(/s$/, '').slice(0, STEM_LENGTH)),
  );

/** `linked` are the files that inference ties to the requirement, and `changed` those of the pull request. */
export function likelyTest(
  { title, scenarioNames }: Requirement,
  files: TestFiles,
  { linked, changed }: { linked: string[]; changed: Set<string> },
): PlacedTest | undefined {
  const wanted = new Set([title, ...scenarioNames].flatMap((text) => [...stemsOf(text)]));
  const all = [...files].flatMap(([path, { tests }]) =>
    tests.filter(({ isGroup }) => !isGroup).map((test) => ({ path, test })),
  );
  const [best] =
    bestOf(all, ({ path, test }) => {
      const shared = [...stemsOf(shownName(test))].filter((stem) => wanted.has(stem)).length;
      const score = shared + (linked.includes(path) ? LINKED_FILE : changed.has(path) ? 0.5 : 0);
      return score >= LEAST_SCORE ? score : 0;
    }) ?? [];
  return best;
}
