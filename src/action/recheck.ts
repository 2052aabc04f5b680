import { setFailed } from '@actions/core';
import * as z from 'zod';
import { nothingOn } from '../github/client/errors.js';
import { userSchema } from '../github/client/schemas.js';
import type { Session } from '../github/client/session.js';
import { sayOnce } from '../github/pulls/comments.js';
import { findPull, isFromFork } from '../github/pulls/pulls.js';
import { doublesOnReview, isUpkeep, type WorkflowJob } from '../github/workflow/read.js';
import { oneLine, prose } from '../render/escape.js';
import type { Inputs } from './inputs.js';
import { rerunGate, type Refusal } from './rerun.js';
import { addToSummary, printInert, warn } from './runner.js';

const FORK: Refusal = {
  reason: "A review's job on a fork's pull request may start nothing. Comment `/intent recheck`.",
};

const reviewSchema = z.object({ user: userSchema, state: z.string().toLowerCase() });

async function withdrawsApproval({ api }: Session, number: number, payload: Inputs['payload']): Promise<boolean> {
  const { user, state } = reviewSchema.parse(payload.review);
  if (state !== 'changes_requested') return state === 'dismissed';
  const reviews = await api.list(reviewSchema, `/pulls/${number}/reviews`);
  return reviews.some((each) => each.user.login === user.login && each.state === 'approved');
}

/** Has a pull request judged again after a review or a command. When that cannot be done, it says so there. */
export async function recheck(
  session: Session,
  number: number,
  { event, payload }: Inputs,
  job?: WorkflowJob,
): Promise<void> {
  const pull = await findPull(session, number);
  if (pull?.state !== 'open') return;
  const isReview = event === 'pull_request_review';
  const isReadOnly = isReview && isFromFork(session, pull);
  const withReviews = !isReview && job !== undefined && doublesOnReview(job);
  const refusal = isReadOnly ? FORK : await rerunGate(session, pull, withReviews);
  if (!refusal) return printInert(`Started the review of #${number} again.`);

  const message = `The review was not started again, so its result may be out of date. ${refusal.reason}`;
  const link = refusal.run ? ` [Open the run](${session.repo.html_url}/actions/runs/${refusal.run}).` : '';
  const text = prose(message) + link;
  addToSummary(text);
  // A review's job that gives a verdict of its own has said enough, and its result must stay that verdict.
  if (isReview && !(job && isUpkeep(job, event))) return warn(message);
  const topic = `rerun-${Number(process.env.GITHUB_RUN_ID)}`;
  // With no comment, a failed job is the only sign on the pull request. A pass that may be stale needs one.
  const needsSign = isReadOnly
    ? await withdrawsApproval(session, number, payload)
    : (await sayOnce(session, number, topic, text).catch(nothingOn(403, 404))) === undefined;
  if (needsSign) setFailed(oneLine(message));
  else warn(message);
}
