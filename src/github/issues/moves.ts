// A spec whose id comes from its path gets another when it moves. Its issues go with it.
import type { IssuePlan } from '../../model/issue-plan.js';
import type { OurIssue, Tracker } from './tracker.js';

const PERMANENT_LINK = /\]\((\S*?\/blob\/([0-9a-f]{40})\/[^\s?]+)\?/;

/** The id under which the plan's issues were opened, if it is another. `commit` is where the plan comes from. */
async function formerSpec(tracker: Tracker, plan: IssuePlan, commit: string): Promise<string | undefined> {
  if (tracker.parentOf(plan.spec)) return undefined;
  const tasks = [plan, plan.otherShape ?? plan].flatMap(({ issues, finished, built }) => [
    ...issues,
    ...finished,
    ...built,
  ]);
  const fingerprints = new Set(tasks.map(({ fingerprint }) => fingerprint));
  const isInterrupted = tracker.of(plan.spec).length > 0;
  const alike = tracker.issues.filter(({ ours }) => isInterrupted || fingerprints.has(ours.marker.fingerprint));

  // Unrelated specs share tasks such as "Write the tests". So the version that the parent links to decides.
  const parents = [...new Set(alike.map(({ ours }) => ours.marker.spec))].flatMap((spec) => {
    const [, link, written] = PERMANENT_LINK.exec(tracker.parentOf(spec)?.ours.text ?? '') ?? [];
    return link && written ? [{ spec, link, commit: written }] : [];
  });
  if (parents.length === 0) return undefined;
  const { session } = tracker;
  const gone = await session.mirror.fetchCommits(parents.map((parent) => parent.commit));
  const candidates = parents.filter((parent) => !gone.includes(parent.commit));
  return session.analyse('movedFrom', { commit, spec: plan.spec, candidates });
}

/** Gives a moved spec its issues, in the tracker alone. Returns them with the parent last. */
export async function followMove(tracker: Tracker, plan: IssuePlan, commit: string): Promise<OurIssue[]> {
  const former = await formerSpec(tracker, plan, commit);
  if (former === undefined) return [];
  const parent = tracker.parentOf(former)!;
  const issues = [...tracker.of(former).filter((issue) => issue !== parent), parent];
  for (const { ours } of issues) {
    const { key } = ours.marker;
    const movedKey = key.startsWith(former) ? plan.spec + key.slice(former.length) : key;
    ours.marker = { ...ours.marker, spec: plan.spec, key: movedKey };
  }
  return issues;
}
