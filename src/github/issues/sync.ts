import * as z from 'zod';
import { CannotJudge } from '../../model/errors.js';
import { quoted } from '../../model/finding.js';
import type { IssuePlan } from '../../model/issue-plan.js';
import { prose } from '../../render/escape.js';
import type { Planned } from '../../analysis/specs.js';
import { CheckRuns } from '../pulls/check-runs.js';
import { sayOnce } from '../pulls/comments.js';
import { hasStatus, nothingOn, RateLimited } from '../client/errors.js';
import { findMergedPull } from '../pulls/pulls.js';
import type { Session } from '../client/session.js';
import { applyPlan, type Step } from './apply.js';
import { textDigest } from './marker.js';
import { followMove } from './moves.js';
import { IssuesStopped } from './stopped.js';
import { Tracker } from './tracker.js';

/** Where the approver acted, and will look: a pull request or issue, or a pushed commit. */
export type Origin = { number: number } | { commit: string };

/** The issues cannot be opened until a person does something. */
export class IssuesRefused extends CannotJudge {}

const ISSUES_CHECK = 'Intent / issues';

/** Plans come from the tip of the default branch, so that a late event never brings back an old text. */
export async function currentPlans(
  session: Session,
  specs: string[],
): Promise<{ enabled: boolean; planned: Planned[]; commit: string }> {
  const [commit] = await session.mirror.fetchBranches([session.repo.default_branch]);
  return { ...(await session.analyse('plans', { commit: commit!, specs })), commit: commit! };
}

export async function writePlan(session: Session, plan: IssuePlan, commit: string): Promise<Step[]> {
  const tracker = await Tracker.read(session, plan);
  // Closed issues get the new id too, or their tasks would be opened again.
  for (const issue of await followMove(tracker, plan, commit)) await tracker.edit(issue, {}, issue.ours);
  return applyPlan(tracker, plan);
}

/** Runs a write to issues, and puts GitHub's two lasting refusals in words that say what to do. */
export async function writingIssues<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (hasStatus(error, 410)) throw new IssuesRefused('Issues are switched off in the settings of this repository.');
    if (hasStatus(error, 403)) throw new IssuesRefused('Intent Gate lacks the permission `issues: write` here.');
    throw error;
  }
}

export async function tellApprover(session: Session, origin: Origin, message: string): Promise<void> {
  const text = prose(message);
  const number = 'number' in origin ? origin.number : (await findMergedPull(session, origin.commit))?.number;
  if (number !== undefined) {
    await sayOnce(session, number, `issues-${textDigest(message)}`, text).catch(nothingOn(403, 404, 410));
  } else if ('commit' in origin && session.identity.door === 'app') {
    const id = `issues-${textDigest(message)}`;
    const look = async () => (await CheckRuns.on(session, origin.commit)).others.find((run) => run.external_id === id);
    const output = { title: 'No issues were opened', summary: text };
    const run = { name: ISSUES_CHECK, head_sha: origin.commit, external_id: id, conclusion: 'failure', output };
    if (!(await look())) await session.api.writeOnce(z.unknown(), ['POST', '/check-runs', run], look);
  }
}

/** Opens a spec's issues, or brings them in step. A refusal or a stop is told to the approver, and then thrown. */
export async function syncSpec(session: Session, spec: string, origin: Origin): Promise<Step[]> {
  const { enabled, planned, commit } = await currentPlans(session, [spec]);
  const { found, plan, problem } = planned[0]!;
  if (!enabled || !found) return [];
  try {
    if (!plan) throw new IssuesRefused(problem);
    return await writingIssues(() => writePlan(session, plan, commit));
  } catch (error) {
    const repeat = `comment ${quoted(`/intent approve ${spec}`)} on any pull request or issue`;
    // The App's queue brings the job back.
    if (error instanceof RateLimited && session.identity.door !== 'app') {
      const stopped = new IssuesStopped(error, repeat);
      // The limit that stopped the issues may refuse this comment too.
      await tellApprover(session, origin, stopped.message).catch((refusal: unknown) => {
        if (!(refusal instanceof RateLimited)) throw refusal;
      });
      throw stopped;
    }
    if (!(error instanceof IssuesRefused)) throw error;
    const next = `Once that is put right, ${repeat}.`;
    const message = `The issues of ${quoted(spec)} cannot be written. ${error.message} ${next}`;
    await tellApprover(session, origin, message);
    throw new IssuesRefused(message);
  }
}
