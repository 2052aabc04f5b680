// What the files that a pull request touches say about their intent.
import type { CodeFacts } from '../../code/code-facts.js';
import { isManifest } from '../../code/file-roles.js';
import { isSourceFile } from '../../code/languages.js';
import { oncePer } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import type { ChangeSet } from '../../change/change-set.js';
import { trimmedSides } from '../../change/trimmed-sides.js';
import { resolveTags, type ResolvedTag } from './resolve-tags.js';
import { isOwnFile } from './scan.js';
import { hasNumberedIds } from './tag-names.js';

interface Sides<T> {
  before: Map<string, T>;
  after: Map<string, T>;
}

const loadReader = () => import('../../code/code-facts.js');

/** Each touched file is read once, for all the rules. */
export const touchedFacts = oncePer(async (change: ChangeSet): Promise<Sides<CodeFacts>> => {
  const { codeFacts, codeFactsWithoutTestNames, holdsFacts } = await loadReader();
  const parser = change.sides.some(({ graph }) => hasNumberedIds(graph)) ? codeFacts : codeFactsWithoutTestNames;
  const paths = change.files
    .map(({ path }) => path)
    .filter((path) => holdsFacts(path) && isOwnFile(change.policy)(path) && !change.isIntentFile(path));
  const { base, head } = await trimmedSides(change);
  const [before, after] = await Promise.all(
    [base, head].map((snapshot) => change.head.cache.parse(snapshot, paths, parser)),
  );
  for (const [path, { cause }] of after!.failures)
    if (isSourceFile(path)) change.notes.add(`Tags and numbers were not read in ${quoted(path)}: ${cause}.`);
  return { before: before!.values, after: after!.values };
});

export const touchedTags = oncePer(async (change: ChangeSet): Promise<Sides<ResolvedTag[]>> => {
  const { before, after } = await touchedFacts(change);
  const resolved = (side: 'base' | 'head', facts: Map<string, CodeFacts>): Map<string, ResolvedTag[]> =>
    new Map([...facts].map(([path, { tags }]) => [path, resolveTags(change[side], path, tags)]));
  return { before: resolved('base', before), after: resolved('head', after) };
});

/** Source or settings change, in more than comments and white space. */
export const changesCode = oncePer(async (change: ChangeSet): Promise<boolean> => {
  const { mayHoldValues } = await loadReader();
  const files = change
    .codeFiles()
    .filter(({ path }) => (isSourceFile(path) && !isManifest(path)) || mayHoldValues(path));
  for (const file of files) if ((await change.withChangedCode([file])).length > 0) return true;
  return false;
});
