// Each trigger decides which specs' issues are due. `syncSpec` then writes them, one spec at a time.
import * as z from 'zod';
import { gitOrNothing } from '../../git/run.js';
import { unique } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import { plural } from '../../model/words.js';
import { codeSpan, prose } from '../../render/escape.js';
import type { BranchChange, Planned } from '../../analysis/specs.js';
import { sayOnce } from '../pulls/comments.js';
import { nothingOn } from '../client/errors.js';
import { canWrite } from '../client/people.js';
import { findPull, isMerged } from '../pulls/pulls.js';
import { userSchema, type Pull } from '../client/schemas.js';
import type { Session } from '../client/session.js';
import { textDigest } from './marker.js';
import { inShapeOf, matchIssues } from './match.js';
import { followMove } from './moves.js';
import { currentPlans, IssuesRefused, tellApprover, writingIssues } from './sync.js';
import { bodyFor, planDigest } from './text.js';
import { Overtaken, Tracker } from './tracker.js';

export const APPROVAL_LABEL = 'intent:approved';
/** A push that would open more than this asks first. */
const MOST_ISSUES_UNASKED = 100;
const NO_COMMIT = /^0+$/;

export interface Push {
  branch: string;
  before: string;
  after: string;
}

/** Undefined when the old tip is gone, as it can be after a force-push, for then nothing is known to be new. */
export async function changeOfPush(
  session: Session,
  { branch, before, after }: Push,
): Promise<BranchChange | undefined> {
  const known = NO_COMMIT.test(before) ? undefined : before;
  await session.mirror.fetchBranches([branch]);
  const gone = await session.mirror.fetchCommits(known ? [known, after] : [after]);
  return gone.length > 0 ? undefined : session.analyse('branchChange', { before: known, after });
}

function issuesToOpen(tracker: Tracker, { spec, plan }: Planned): number {
  if (!plan) return 0;
  const { byKey } = matchIssues(plan, tracker.of(spec));
  const children = plan.issues.filter(({ key, parent }) => parent !== null && !byKey.has(key)).length;
  return children + Number(children > 0 && !tracker.parentOf(spec));
}

/** Names a spec in one state, so that a request for approval holds back just that. */
const holdKey = ({ spec, plan }: Planned): string => textDigest(`${spec} ${plan && planDigest(plan)}`).slice(0, 8);

async function askForApproval(tracker: Tracker, specs: Planned[], total: number): Promise<void> {
  const lines = specs.map(
    (each) => `- ${codeSpan(`/intent approve ${each.spec}`)}: ${plural(issuesToOpen(tracker, each), 'issue')}`,
  );
  const opening =
    `A push would open ${total} issues, and more than ${MOST_ISSUES_UNASKED} need a person's word. ` +
    'Someone with write permission can answer here with any of these lines.';
  const held = specs.map(holdKey);
  const key = `approval-${textDigest(held.join())}`;
  const title = `Approve the issues of ${plural(specs.length, 'spec')}`;
  const request = { key, title, body: [opening, '', ...lines].join('\n'), fingerprint: key, labels: [] };
  const body = bodyFor('', request, tracker.session.identity.login);
  await tracker.create({ title, labels: [] }, { ...body, marker: { ...body.marker, held: held.slice(0, 700) } });
}

/** Specs that a push approved, and changed or moved ones that have issues. */
export async function specsOfPush(session: Session, change: BranchChange, commit: string): Promise<string[]> {
  const names = unique([...change.approved, ...change.changed, ...change.moved]);
  if (names.length === 0) return [];
  const { enabled, planned, commit: tip } = await currentPlans(session, names);
  if (!enabled) return [];
  const approved = planned.filter((each) => each.approved && change.approved.includes(each.spec));
  const tracker = await Tracker.read(session, planned.find(({ plan }) => plan)?.plan).catch(nothingOn(403, 410));
  // Writing them fails in the same way, and tells the approver.
  if (!tracker) return approved.map(({ spec }) => spec);
  for (const each of planned) {
    if (!each.plan) continue;
    await followMove(tracker, each.plan, tip);
    each.plan = inShapeOf(each.plan, tracker.of(each.spec));
  }

  const held = new Set(tracker.issues.flatMap(({ ours }) => ours.marker.held ?? []));
  const due = planned.filter((each) => {
    const parent = tracker.parentOf(each.spec);
    const isApplied = each.plan !== undefined && parent?.ours.marker.applied === planDigest(each.plan);
    return (parent ? each.inForce && !isApplied : approved.includes(each)) && !held.has(holdKey(each));
  });
  const opening = due.filter((each) => issuesToOpen(tracker, each) > 0);
  const total = opening.reduce((sum, each) => sum + issuesToOpen(tracker, each), 0);
  if (total <= MOST_ISSUES_UNASKED) return due.map(({ spec }) => spec);
  try {
    await writingIssues(() => askForApproval(tracker, opening, total));
  } catch (error) {
    if (error instanceof IssuesRefused)
      await tellApprover(session, { commit }, `No issues were opened. ${error.message}`);
    else if (!(error instanceof Overtaken)) throw error;
  }
  return due.filter((each) => !opening.includes(each)).map(({ spec }) => spec);
}

const eventSchema = z.object({
  event: z.string().optional(),
  actor: userSchema,
  commit_id: z.string().nullish(),
  label: z.object({ name: z.string() }).nullish(),
});

const isApprovalLabel = (name = ''): boolean => name.toLowerCase() === APPROVAL_LABEL;

export const isApprovedByLabel = (pull: Pull): boolean => isMerged(pull) && pull.labels.some(isApprovalLabel);

/** Specs that a merged pull request with the approval label added or changed. */
export async function specsOfMergedPull(session: Session, number: number): Promise<string[]> {
  const pull = await findPull(session, number);
  if (!pull || !isApprovedByLabel(pull) || pull.base.ref !== session.repo.default_branch) return [];
  const history = (route: string) => session.api.list(eventSchema, `/issues/${number}/${route}`).catch(nothingOn(404));
  const events = (await history('events')) ?? (await history('timeline'));
  // Triage rights are enough to set a label, and not enough to approve. With no history, whoever merged answers for it.
  const labelling = events?.findLast(({ event, label }) => event === 'labeled' && isApprovalLabel(label?.name));
  const labeller = events ? labelling?.actor : pull.merged_by;
  if (!labeller || !(await canWrite(session.people, labeller.login))) {
    const why = `The label ${quoted(APPROVAL_LABEL)} opens no issues here: it counts only from someone with write permission.`;
    await sayOnce(session, number, 'label-refused', prose(why));
    return [];
  }

  const after = pull.head.sha;
  await session.mirror.fetchBranches([pull.base.ref], [number]);
  const merge = events?.findLast(({ event }) => event === 'merged')?.commit_id;
  const mergedBy = merge && merge !== after ? merge : undefined;
  if ((await session.mirror.fetchCommits([after, mergedBy ?? pull.base.sha])).length > 0) return [];
  const target = mergedBy ? `${mergedBy}^` : pull.base.sha;
  const before = await gitOrNothing(session.mirror.dir, ['merge-base', target, after]);
  if (!before) return [];
  const { approved, changed } = await session.analyse('branchChange', { before, after });
  return unique([...approved, ...changed]);
}
