// The numbers that contradict the specs once a pull request is merged.
import { codeFacts, type CodeFacts } from '../../code/code-facts.js';
import { groupBy, uniqueBy } from '../../model/collections.js';
import { anyGlob } from '../../model/globs.js';
import { agrees } from '../../model/units.js';
import type { ChangeSet } from '../../change/change-set.js';
import { componentsOf } from '../../graph/components.js';
import { nodesNaming } from '../../graph/governance.js';
import { changesCode, touchedFacts } from '../../trace/stated/changed-tags.js';
import { resolveTags } from '../../trace/stated/resolve-tags.js';
import { wordsOfValue } from './affinity.js';
import { editedValues, placedValues, type ValueEdit } from './edits.js';
import { currentForm, ValueMatcher, type Match } from './matcher.js';
import { filesNear, newDemands, speaksOf } from './new-demands.js';
import type { Quantity } from './quantities.js';
import { statementsOf, type Statement } from './statements.js';
import { wordsOfNames } from './words.js';

/** The untouched files that are searched for the number that a requirement used to state. */
const MOST_FILES_SEARCHED = 1000;

interface Dropped {
  statement: Statement;
  quantities: Quantity[];
}

/** The quantities that requirements stated at the merge base, and no longer do. */
function droppedQuantities(change: ChangeSet): Dropped[] {
  const { base, head, diff } = change;
  const [before, after] = [statementsOf(base.graph), statementsOf(head.graph)];
  const isSameDelta = (a: Statement, b: Statement): boolean => a.id === b.id && a.proposal === b.proposal;
  const byDeltas = after.deltas().flatMap((delta) => {
    const earlier = before.deltas().find((each) => isSameDelta(each, delta));
    const main = base.graph.get(delta.id);
    return earlier?.text === delta.text ? [] : [...(earlier ? [earlier] : []), ...(main ? before.of(main) : [])];
  });
  return [...diff.changed.flatMap((changed) => before.of(changed.before)), ...byDeltas].flatMap((statement) => {
    const now = currentForm(change, statement)?.quantities() ?? [];
    const isKept = (old: Quantity): boolean =>
      now.some((each) => each.sentence === old.sentence || (each.isExample === old.isExample && agrees(each, old)));
    const quantities = statement.quantities().filter((quantity) => !isKept(quantity));
    return quantities.length > 0 && now.length > 0 ? [{ statement, quantities }] : [];
  });
}

/** In a large tree: the files that the specs name, then their components' files, then those with a word in common. */
function filesToSearch({ head }: ChangeSet, dropped: Dropped[], isJudged: (path: string) => boolean): string[] {
  const { graph, snapshot } = head;
  const all = [...snapshot.files.keys()];
  if (all.length <= MOST_FILES_SEARCHED) return all.filter(isJudged);
  const documents = dropped.flatMap(({ statement }) => graph.get(statement.id.split('#')[0]!) ?? []);
  const covers = documents.flatMap((each) => componentsOf(graph, each)).map(({ codePaths = [] }) => anyGlob(codePaths));
  const named = all.filter((path) =>
    nodesNaming(head, path).some((node) => documents.includes(graph.documentOf(node))),
  );
  const sharesWord = (path: string): boolean =>
    /config|constants|settings|limits/i.test(path) ||
    wordsOfNames([path]).some((word) => dropped.some(({ statement }) => statement.words().has(word)));
  const near = all.filter((path) => (covers.length > 0 ? covers.some((test) => test(path)) : sharesWord(path)));
  return [...named, ...near].filter(isJudged).slice(0, MOST_FILES_SEARCHED);
}

export async function valueMismatches(change: ChangeSet, isJudged: (path: string) => boolean): Promise<Match[]> {
  const { head } = change;
  const touched = await touchedFacts(change);
  const valuesOf = (facts: Map<string, CodeFacts>) =>
    [...facts].flatMap(([path, each]) => (isJudged(path) ? placedValues(path, each) : []));
  const edits = editedValues(valuesOf(touched.before), valuesOf(touched.after));
  const edited = edits.map(({ after }) => after);

  const facts = new Map(touched.after);
  const dropped = droppedQuantities(change);
  if (dropped.length > 0 && (await changesCode(change))) {
    const searched = await head.cache.parse(head.snapshot, filesToSearch(change, dropped, isJudged), codeFacts);
    for (const [path, each] of searched.values) facts.set(path, each);
    const isEdited = new Set(edited.map(({ path, line }) => `${line} ${path}`));
    const quantities = dropped.flatMap((each) => each.quantities);
    const leftBehind = valuesOf(facts).filter(
      (value) => !isEdited.has(`${value.line} ${value.path}`) && quantities.some((quantity) => agrees(value, quantity)),
    );
    edits.push(...leftBehind.map((value): ValueEdit => ({ before: value, after: value })));
  }

  const demands = newDemands(change);
  const standing = new Set<ValueEdit>();
  if (demands.length > 0 && (await changesCode(change))) {
    const near = await head.cache.parse(head.snapshot, filesNear(change, demands, isJudged), codeFacts);
    for (const [path, each] of near.values) facts.set(path, each);
    const isTaken = new Set(edits.map(({ after }) => `${after.line} ${after.path}`));
    for (const value of valuesOf(facts)) {
      const isFree = value.role === 'definition' && !isTaken.has(`${value.line} ${value.path}`);
      if (isFree && speaksOf(demands, wordsOfValue(value).own)) standing.add({ after: value });
    }
  }
  // A number that the pull request leaves alone answers only to what the pull request newly asks for.
  const isNewlyAsked = (match: Match): boolean => demands.some(({ quantities }) => quantities.includes(match.quantity));

  const editsByPath = groupBy([...edits, ...standing], ({ after }) => after.path);
  const contradictionsIn = (path: string, known: Map<string, CodeFacts>): Match[] => {
    const read = known.get(path);
    const tags = resolveTags(head, path, read?.tags);
    const matcher = new ValueMatcher(path, { change, tags, rivals: [...placedValues(path, read), ...edited] });
    return editsByPath.get(path)!.flatMap((edit) => {
      const match = matcher.contradiction(edit);
      return match && (!standing.has(edit) || isNewlyAsked(match)) ? [match] : [];
    });
  };
  const suspects = [...editsByPath.keys()].filter((path) => contradictionsIn(path, facts).length > 0);
  // Of a large file only the edited functions were read, and a number in another may answer the requirement.
  const { values: whole } = await head.cache.parse(head.snapshot, suspects, codeFacts);
  const matches = suspects.flatMap((path) => contradictionsIn(path, whole));
  // A constant and those worked out from it are one fault.
  return uniqueBy(
    matches.sort((a, b) => a.value.line - b.value.line),
    ({ value, statement, quantity }) => `${value.path} ${statement.id} ${quantity.written}`,
  );
}
