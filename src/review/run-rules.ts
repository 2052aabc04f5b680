import { changedFiles } from '../git/changes.js';
import { overlay } from '../git/snapshot.js';
import type { ChangeSet } from '../change/change-set.js';
import type { Intent } from '../graph/intent.js';
import { pathAtBase } from '../change/renames.js';
import { once } from '../model/collections.js';
import { alreadyThere } from '../model/existing.js';
import type { Problem } from '../model/finding.js';
import type { Finding } from '../model/report.js';
import { RULE_BOOK, RULES } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import { inReadingOrder, keyOf, onePerCause, toFindings } from './findings.js';
import type { IntentReader } from './compare.js';

async function problemsOn(intent: Intent, rule: Rule): Promise<Problem[]> {
  const fromReaders = intent.graph.diagnostics.filter((diagnostic) => diagnostic.rule === rule.name);
  return [...fromReaders, ...((await rule.onTree?.(intent, RULE_BOOK)) ?? [])];
}

async function findingsOf(policy: Intent, problemsOf: (rule: Rule) => Promise<Problem[]>): Promise<Finding[]> {
  const findings: Finding[][] = [];
  for (const rule of RULES) {
    const level = RULE_BOOK.levelOf(rule.name, policy);
    if (level !== 'off')
      findings.push(toFindings(await problemsOf(rule), { rule: rule.name, group: rule.group, level }));
  }
  return findings.flat();
}

/** The rules that judge one tree, on the whole of it. */
export async function lint(intent: Intent, isWanted: (rule: Rule) => boolean = () => true): Promise<Finding[]> {
  const problemsOf = async (rule: Rule): Promise<Problem[]> =>
    isWanted(rule) ? onePerCause([...(await problemsOn(intent, rule)), ...((await rule.onLint?.(intent)) ?? [])]) : [];
  return inReadingOrder(await findingsOf(intent, problemsOf));
}

interface Merged {
  intent: Intent;
  /** Files that both sides changed. We take the head's version, which may lack what the target branch did. */
  contested: Set<string>;
}

/** Where the target branch has moved the files that the pull request edits. A merge follows such a move. */
function movedOnTarget({ base, head, target, files }: ChangeSet): string[] {
  return files
    .filter(({ path }) => !target.snapshot.files.has(path))
    .flatMap(({ path }) => base.graph.inFile(path))
    .flatMap((node) => target.graph.get(node.id)?.path ?? [])
    .filter((path) => !head.snapshot.files.has(path));
}

async function mergedTree(change: ChangeSet, reader: IntentReader): Promise<Merged> {
  const { base, head, target, files, policy } = change;
  const paths = [...files.map(({ path }) => path), ...movedOnTarget(change)];
  const movedOn = new Set(changedFiles(base.snapshot, target.snapshot, Infinity).map(({ path }) => path));
  const intent = await reader.underPolicy(overlay(target.snapshot, head.snapshot, paths), policy.config);
  return { intent, contested: new Set(paths.filter((path) => movedOn.has(path))) };
}

/** What the pull request breaks only together with the target branch counts, and what merging mends does not. */
async function afterMerging(atHead: Problem[], rule: Rule, change: ChangeSet, merged: Merged): Promise<Problem[]> {
  const problems = await problemsOn(merged.intent, rule);
  const keys = new Set(problems.map(keyOf));
  const known = new Set([...atHead, ...(await problemsOn(change.target, rule))].map(keyOf));
  const changedPaths = new Set(change.files.map(({ path }) => path));
  const clashes = problems.filter((problem) => {
    // In a contested file, only what the pull request itself wrote is certain to be there after the merge.
    const isOwn = change.diff.edgesAdded.some((edge) => edge.path === problem.path && edge.line === problem.line);
    const isUncertain =
      merged.contested.has(problem.path) && !isOwn && !change.diff.added.some(({ id }) => id === problem.node);
    return !known.has(keyOf(problem)) && !isUncertain;
  });
  return [
    ...atHead.filter((problem) => problem.existing || keys.has(keyOf(problem))),
    ...clashes.map((problem) => ({
      ...problem,
      message: `Once merged with the target branch: ${problem.message}`,
      fix: changedPaths.has(problem.path) ? problem.fix : `Bring in the target branch first. ${problem.fix}`,
      key: keyOf(problem),
    })),
  ];
}

export function runRules(change: ChangeSet, reader: IntentReader): Promise<Finding[]> {
  const changedPaths = new Set(change.files.map(({ path }) => path));
  const merged = once(() => mergedTree(change, reader));
  const changesIntent = change.files.some(({ path }) => change.isIntentFile(path));
  const needsMerge = changesIntent && change.target.snapshot !== change.base.snapshot;

  // A file that only moves brings its old problems along.
  const keyAtBase = (problem: Problem): string => {
    const { path, node = '' } = problem;
    return keyOf(problem)
      .replace(path, () => pathAtBase(change, path))
      .replace(node, () => change.idAtBase(node));
  };

  return findingsOf(change.policy, async (rule) => {
    const after = await problemsOn(change.head, rule);
    const existing = alreadyThere(after.length > 0 ? await problemsOn(change.base, rule) : [], after, keyAtBase);
    let problems: Problem[] = after.map((problem) => ({ ...problem, existing: existing.has(problem) }));
    if (rule.holdsAfterMerge && needsMerge) problems = await afterMerging(problems, rule, change, await merged());
    return onePerCause([...problems, ...((await rule.onChange?.(change, RULE_BOOK)) ?? [])], (path) =>
      changedPaths.has(path),
    );
  });
}
