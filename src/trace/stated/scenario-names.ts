// Which scenario a test is named after.
import { addTo, oncePer, unique } from '../../model/collections.js';
import { isPrintableAscii } from '../../model/words.js';
import { shownName, type DeclaredTest } from '../../code/tests/declared-test.js';
import type { Requirement } from './requirements.js';

export interface NamedScenario {
  requirement: Requirement;
  scenario: string;
}

/** `Book arrives`, `book_arrives` and `BookArrives` have one key. */
function keyOf(name: string): string {
  if (isPrintableAscii(name)) return name.toLowerCase().replace(/[^a-z\d]+/g, '');
  return name
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '');
}

const LEADS = ['test', 'scenario', 'it', 'should'];

/** The key, and what is left of it after each word that test names open with. */
function keysOf(name: string): string[] {
  const keys = [keyOf(name)];
  for (const lead of LEADS) if (keys.at(-1)!.startsWith(lead)) keys.push(keys.at(-1)!.slice(lead.length));
  return keys.filter(Boolean);
}

/** One word, such as "Success", could be the name of any test. Scripts without spaces have no letter case either. */
const isTelling = (name: string): boolean => /\S\s+\S|\p{Lo}{4}/u.test(name);

const scenariosByKey = oncePer((requirements: Requirement[]) => {
  const index = new Map<string, NamedScenario[]>();
  for (const requirement of requirements) {
    const title = keyOf(requirement.title);
    for (const scenario of requirement.scenarioNames) {
      const key = keyOf(scenario);
      addTo(index, key, { requirement, scenario });
      addTo(index, title + key, { requirement, scenario });
    }
  }
  return index;
});

/** A name that is short, or that several requirements use, needs the requirement or its spec named around the test. */
export function scenarioNamedBy(
  requirements: Requirement[],
  test: DeclaredTest,
  path: string,
): NamedScenario | undefined {
  const index = scenariosByKey(requirements);
  if (index.size === 0) return undefined;
  const found = unique([shownName(test), test.name])
    .flatMap(keysOf)
    .map((key) => index.get(key))
    .find(Boolean);
  if (!found) return undefined;
  if (found.length === 1 && isTelling(found[0]!.scenario)) return found[0];
  const around = keyOf([path, ...test.groups, shownName(test)].join(' '));
  const byTitle = found.filter(({ requirement }) => around.includes(keyOf(requirement.title)));
  const bySpec = (byTitle.length > 0 ? byTitle : found).filter(({ requirement }) =>
    around.includes(keyOf(requirement.spec.split(/[:/]/).at(-1)!)),
  );
  return [byTitle, bySpec].find((fitting) => fitting.length === 1)?.[0];
}
