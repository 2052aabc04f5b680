// The requirements that a pull request touches, and the changed code that serves none.
import type { ChangeSet } from '../change/change-set.js';
import { editedCode, type EditedFile } from '../change/edited-code.js';
import { isManifest, isTestFile } from '../code/file-roles.js';
import { isSourceFile } from '../code/languages.js';
import { groupBy, oncePer, uniqueBy } from '../model/collections.js';
import { quoted } from '../model/finding.js';
import type { Report, Touched } from '../model/report.js';
import { editsOf } from './edited.js';
import { callersOf } from './inferred/callers.js';
import {
  changeLinks,
  linksOfFiles,
  targetsOfChange,
  type ChangeLinks,
  type Guess,
  type LinkedLine,
} from './inferred/change-links.js';
import { asConfidence } from './inferred/model.js';
import { isWorthTelling } from './inferred/rank-change.js';
import { targetOf, type Target } from './inferred/targets.js';
import { statedLinks, type StatedLink } from './stated/changed-links.js';

const MOST_INFERRED = 20;
const MOST_HELPERS_FOLLOWED = 2;
const THROUGH_A_CALLER = 0.6;

const VERBS = { added: 'adds', changed: 'edits', removed: 'removes', renamed: 'renames', ticked: 'ticks' };

const targetsById = oncePer((change: ChangeSet) => {
  const byId = new Map<string, Target>();
  targetsOfChange(change).forEach((target) => byId.set(target.id, target));
  return byId;
});

/** Why each requirement counts as edited. What archiving merges was reviewed as a proposal, but is an edit all the same. */
function editedTargets(change: ChangeSet): Map<string, { target: Target; reason: string }> {
  const targets = targetsById(change);
  const edited = new Map<string, { target: Target; reason: string }>();
  for (const [id, { kind, node, delta }] of editsOf(change)) {
    const target = targets.get(id) ?? (node.type === 'requirement' ? targetOf(node) : undefined);
    const reason = delta ? `${quoted(node.id)} proposes to change it` : `this pull request ${VERBS[kind]} it`;
    if (target) edited.set(id, { target, reason });
  }
  return edited;
}

/** The likeliest targets, and those that are known to be touched, by their ids. */
function guessesOf(links: ChangeLinks | undefined, isKnown: (id: string) => boolean): Map<string, Guess> {
  const guesses = new Map<string, Guess>();
  let inferred = 0;
  for (const candidate of links?.candidates.filter(isWorthTelling) ?? []) {
    const { id } = links!.index.targets[candidate.target]!;
    if (!isKnown(id) && inferred >= MOST_INFERRED) continue;
    const guess = links!.guessFor(candidate);
    if (guess) guesses.set(id, guess);
    if (guess && !isKnown(id)) inferred++;
  }
  return guesses;
}

async function guessesThroughCallers(change: ChangeSet, helper: EditedFile): Promise<[string, Guess][]> {
  const callers = await callersOf(change, helper);
  if (callers.length === 0) return [];
  const place = { path: helper.path, line: helper.added[0]?.line ?? helper.removed[0]!.lineNow, isTest: false };
  return [...guessesOf(await linksOfFiles(change, callers), () => false)].slice(0, 2).map(([id, guess]) => {
    const chance = guess.chance * THROUGH_A_CALLER;
    const reason = `${quoted(guess.places[0]!.path)} uses this code, and there ${guess.reason}`;
    return [id, { chance, reason, places: [place] }];
  });
}

function entryOf(
  target: Target,
  editedFor: string | undefined,
  stated: StatedLink[],
  guess: Guess | undefined,
): Touched {
  const [strongest] = stated.toSorted((a, b) => b.confidence - a.confidence);
  const guessed = guess?.places ?? [];
  const placesOf = (isTest: boolean): Touched['code'] => {
    const tagged = (places: LinkedLine[], strength: Touched['strength']) =>
      places.filter((place) => place.isTest === isTest).map(({ path, line }) => ({ path, line, strength }));
    return uniqueBy([...tagged(stated, 'stated'), ...tagged(guessed, 'inferred')], ({ path }) => path);
  };
  const confidence = Math.max(Math.round((strongest?.confidence ?? 0) * 100) / 100, asConfidence(guess?.chance ?? 0));
  const [code, tests] = [placesOf(false), placesOf(true)];
  const hasGuess = [...code, ...tests].some(({ strength }) => strength === 'inferred');
  return {
    node: target.id,
    spec: target.spec,
    title: target.title,
    path: target.path,
    line: target.line,
    edited: editedFor !== undefined,
    strength: editedFor || strongest ? 'stated' : 'inferred',
    confidence: editedFor ? 1 : confidence,
    reason: editedFor ?? strongest?.reason ?? guess!.reason,
    guess: hasGuess && (editedFor || strongest) ? guess?.reason : undefined,
    code,
    tests,
  };
}

export const touchedBy = oncePer(async (change: ChangeSet): Promise<Pick<Report, 'touched' | 'unlinked'>> => {
  const edited = editedTargets(change);
  const links = await changeLinks(change);
  const files = links ? await editedCode(change) : [];
  const targetCalled = (id: string): Target | undefined => edited.get(id)?.target ?? targetsById(change).get(id);

  const written = files.length > 0 ? await statedLinks(change, files) : [];
  const stated = groupBy(
    written.filter(({ id }) => targetCalled(id)),
    ({ id }) => id,
  );
  const guesses = guessesOf(links, (id) => edited.has(id) || stated.has(id));
  const isLinked = new Set(
    [...written, ...[...guesses.values()].flatMap(({ places }) => places)].map(({ path }) => path),
  );
  const loose = files.filter(
    (file) =>
      isSourceFile(file.path) &&
      !isTestFile(file.path) &&
      !isManifest(file.path) &&
      !file.isRemoved &&
      !isLinked.has(file.path) &&
      !links!.fitsAnything(file),
  );
  for (const helper of isLinked.size === 0 ? loose.slice(0, MOST_HELPERS_FOLLOWED) : []) {
    for (const [id, guess] of await guessesThroughCallers(change, helper)) {
      guesses.set(id, guess);
      isLinked.add(helper.path);
    }
  }

  const ids = new Set([...guesses.keys(), ...stated.keys(), ...edited.keys()]);
  const touched = [...ids].map((id) =>
    entryOf(targetCalled(id)!, edited.get(id)?.reason, stated.get(id) ?? [], guesses.get(id)),
  );
  return {
    touched: touched.sort((a, b) => b.confidence - a.confidence),
    unlinked: loose.map(({ path }) => path).filter((path) => !isLinked.has(path)),
  };
});
