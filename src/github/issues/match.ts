import type { IssuePlan, PlannedIssue, TaskIdentity } from '../../model/issue-plan.js';
import type { OurIssue } from './tracker.js';

type Task = TaskIdentity & Partial<Pick<PlannedIssue, 'title'>>;

const LIKENESS_OF_AN_EDIT = 0.6;

/** A title may start with the spec's name, which tells nothing. */
const wordsOf = (title: string): Set<string> =>
  new Set(
    title
      .replace(/^.*?: /, '')
      .toLowerCase()
      .match(/\p{L}+/gu),
  );

function likeness(a: Set<string>, b: Set<string>): number {
  return [...a].filter((word) => b.has(word)).length / Math.max(1, a.size, b.size);
}

/** The plan in the shape that the spec's issues have, so that a change of `per` opens nothing twice. */
export function inShapeOf(plan: IssuePlan, issues: OurIssue[]): IssuePlan {
  const child = issues.find(({ ours }) => ours.marker.key !== plan.spec);
  const per = child ? (child.ours.marker.per ?? 'task') : plan.per;
  return per === plan.otherShape?.per ? plan.otherShape : plan;
}

/** Finds the issue of each open or finished task, by the task's key. An issue follows its text, not its position. */
export function matchIssues(plan: IssuePlan, issues: OurIssue[]): { byKey: Map<string, OurIssue>; gone: OurIssue[] } {
  const tasks: Task[] = [...plan.issues.filter(({ parent }) => parent !== null), ...plan.finished, ...plan.built];
  const keys = new Set(tasks.map(({ key }) => key));
  const free = new Set(issues.filter(({ ours }) => ours.marker.key !== plan.spec || ours.marker.spec !== plan.spec));
  const byKey = new Map<string, OurIssue>();

  const unmatched = () => tasks.filter(({ key }) => !byKey.has(key));
  function pair(task: Task, issue: OurIssue | undefined): void {
    if (issue && !byKey.has(task.key) && free.delete(issue)) byKey.set(task.key, issue);
  }
  function pairWhere(fits: (task: Task, issue: OurIssue) => boolean): void {
    for (const task of unmatched()) {
      const issue = [...free].find((each) => fits(task, each));
      pair(task, issue);
    }
  }
  const sameKey = (task: Task, issue: OurIssue) => issue.ours.marker.key === task.key;
  const sameText = (task: Task, issue: OurIssue) => issue.ours.marker.fingerprint === task.fingerprint;

  pairWhere((task, issue) => sameKey(task, issue) && sameText(task, issue));
  // A new task may repeat the words of one that was done and removed long ago.
  const isHistory = (issue: OurIssue) => issue.state !== 'open' && !keys.has(issue.ours.marker.key);
  pairWhere((task, issue) => sameText(task, issue) && (task.positional || !isHistory(issue)));
  pairWhere((task, issue) => !task.positional && sameKey(task, issue));

  // What is left was edited, and has only a position for a key.
  const hasShifted = [...byKey].some(([key, issue]) => issue.ours.marker.key !== key);
  const leftOver = [...free].map((issue) => ({ issue, words: wordsOf(issue.title) }));
  const candidates = unmatched()
    .filter(({ positional }) => positional)
    .flatMap((task) => {
      const words = wordsOf(task.title ?? '');
      return leftOver.map((other) => ({ task, issue: other.issue, score: likeness(words, other.words) }));
    })
    // Taking a closed issue for a new task would lose the task, so that needs the same place too.
    .filter(
      ({ task, issue, score }) => score >= LIKENESS_OF_AN_EDIT && (issue.state === 'open' || sameKey(task, issue)),
    );
  for (const { task, issue } of candidates.sort((a, b) => b.score - a.score)) pair(task, issue);

  const isSameLength = unmatched().length === [...free].filter(({ state }) => state === 'open').length;
  if (!hasShifted && isSameLength) pairWhere((task, issue) => sameKey(task, issue) && issue.state === 'open');
  return { byKey, gone: [...free] };
}
