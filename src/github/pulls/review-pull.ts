import { gitOrNothing } from '../../git/run.js';
import { unique } from '../../model/collections.js';
import { CannotJudge } from '../../model/errors.js';
import type { WaiverRequest } from '../../model/pull-request.js';
import { WHOLE_REVIEW } from '../../model/verdict.js';
import type { ReviewRequest } from '../../analysis/review.js';
import { CheckRuns } from './check-runs.js';
import { ordersIn, waiversIn } from './orders.js';
import { answer, listComments, publishComment } from './comments.js';
import { detailForLog, hasStatus, mayPass, RateLimited, reasonForUsers } from '../client/errors.js';
import { ciFacts, listApprovals } from './review-facts.js';
import { failedReview, type Basis, type RenderedReview } from '../../analysis/rendered-review.js';
import { policyBranch } from './protection.js';
import { findPull, listMergeGroups, type MergeGroup } from './pulls.js';
import type { Comment, Pull } from '../client/schemas.js';
import type { Session } from '../client/session.js';

/** Like `Promise.all`, but nothing is still running when it fails. */
async function allOf<T extends unknown[]>(...work: { [K in keyof T]: Promise<T[K]> }): Promise<T> {
  await Promise.allSettled(work);
  return Promise.all(work) as Promise<T>;
}

async function fetchCommits(session: Session, head: string, target: string, pull?: Pull) {
  const rules = await policyBranch(session, target, pull?.stack?.base.ref);
  const [base, policy] = await session.mirror.fetchBranches([target, rules], pull ? [pull.number] : []);
  const gone = await session.mirror.fetchCommits([head]);
  if (gone.length > 0) throw new CannotJudge(`GitHub no longer has the commit ${head}. Push again.`);
  return { base: base!, policy: policy!, head };
}

async function subjectOf(
  session: Session,
  pull: Pull,
  runs: CheckRuns,
  waivers: WaiverRequest[],
): Promise<ReviewRequest> {
  const [commits, approvals, ci] = await allOf(
    fetchCommits(session, pull.head.sha, pull.base.ref, pull),
    listApprovals(session, pull.number),
    ciFacts(session, runs),
    session.defaultConfig(),
  );
  // A force-push leaves reviewed commits on no branch. One that GitHub has dropped voids its approval.
  await session.mirror.fetchCommits(approvals.flatMap(({ commit }) => commit ?? []));
  const { title, body, head, user } = pull;
  return { ...commits, facts: { title, body, branch: head.ref, author: user.login, approvals, waivers, ci } };
}

const readableComments = (session: Session, pull: Pull): Promise<Comment[] | undefined> =>
  session.unlessHidden('No waiver counts.', listComments(session, pull.number));

/** `granted` lifts a review that cannot run. The review itself judges the `others`. */
async function readWaivers(session: Session, comments: Comment[] = []) {
  const orders = await ordersIn(session, comments);
  const others: WaiverRequest[] = [];
  const refused: WaiverRequest[] = [];
  let granted: WaiverRequest | undefined;
  for (const waiver of waiversIn(orders)) {
    if (waiver.fingerprint !== WHOLE_REVIEW) others.push(waiver);
    else if ((await session.people.permission(waiver.author)) === 'admin') granted = waiver;
    else refused.push(waiver);
  }
  const reason = 'Only an admin of the repository can waive a review that could not run.';
  return { granted, others, answers: [...orders.doubts, ...refused.map(({ id, author }) => ({ id, author, reason }))] };
}

function failure(session: Session, error: unknown, waiver?: WaiverRequest): RenderedReview {
  if (error instanceof RateLimited) throw error;
  session.access.warn(`The review could not run: ${detailForLog(error)}`);
  const outcome = failedReview({ reason: reasonForUsers(error), error }, waiver);
  return mayPass(error) ? { ...outcome, causes: [...outcome.causes, 'retry'] } : outcome;
}

export interface Judgement {
  pull: Pull;
  outcome: RenderedReview;
  /** Missing when they could not be read. */
  comments?: Comment[];
}

/** Reviews a pull request. Whatever goes wrong is a failed outcome, except a rate limit, which is thrown. */
export async function judgePull(session: Session, pull: Pull, runs: CheckRuns): Promise<Judgement> {
  let comments: Comment[] | undefined;
  let waivers: Awaited<ReturnType<typeof readWaivers>> | undefined;
  let basis: Basis | undefined;
  let outcome: RenderedReview;
  try {
    comments = await readableComments(session, pull);
    waivers = await readWaivers(session, comments);
    const request = await subjectOf(session, pull, runs, waivers.others);
    basis = { pull: pull.number, base: request.base, policy: request.policy };
    outcome = await session.analyse('review', request);
  } catch (error) {
    outcome = failure(session, error, waivers?.granted);
  }
  const answers = [...outcome.answers, ...(waivers?.answers ?? [])];
  return { pull, comments, outcome: { ...outcome, answers, bases: basis && [basis] } };
}

/** Writes the comment and the answers. Returns false when we may not: on a locked thread, or with a fork's token. */
export async function tellPull(session: Session, { pull, outcome, comments }: Judgement): Promise<boolean> {
  try {
    const known = comments ?? (await listComments(session, pull.number));
    // A draft gets no new comment, but one that it has must not go stale.
    const worthSaying = outcome.worthSaying && !pull.draft;
    await publishComment(session, pull.number, { comment: outcome.comment, worthSaying }, known);
    await answer(session, pull.number, outcome.answers, known);
    return true;
  } catch (error) {
    if (!hasStatus(error, 403, 404, 422)) throw error;
    session.access.warn(`The comment was not written. ${error.message}`);
    return false;
  }
}

/** The pull requests in an entry of the merge queue: its own, and those of the entries that it is built on. */
async function membersOf(session: Session, group: MergeGroup): Promise<Pull[]> {
  const numbers = [group.pull];
  for (const other of await listMergeGroups(session)) {
    if (other.target !== group.target) continue;
    const question = ['merge-base', '--is-ancestor', '--end-of-options', other.sha, group.sha];
    if ((await gitOrNothing(session.mirror.dir, question)) !== undefined) numbers.push(other.pull);
  }
  const pulls = await allOf(
    ...unique(numbers.flatMap((number) => number ?? [])).map((each) => findPull(session, each)),
  );
  return pulls.filter((pull): pull is Pull => pull?.state === 'open');
}

/** Reviews everything that an entry of the merge queue would add to the target branch. */
export async function judgeMergeGroup(session: Session, group: MergeGroup, runs: CheckRuns): Promise<RenderedReview> {
  let waiver: WaiverRequest | undefined;
  try {
    const [commits, ci] = await allOf(fetchCommits(session, group.sha, group.target), ciFacts(session, runs));
    const pulls = await membersOf(session, group);
    const comments = await allOf(...pulls.map((pull) => readableComments(session, pull)));
    const waivers = await allOf(...comments.map((each) => readWaivers(session, each)));
    if (waivers.every(({ granted }) => granted)) waiver = waivers[0]?.granted;
    const members: ReviewRequest[] = [];
    for (const [index, pull] of pulls.entries()) {
      members.push(await subjectOf(session, pull, await CheckRuns.on(session, pull.head.sha), waivers[index]!.others));
    }
    return await session.analyse('reviewGroup', { ...commits, ci, members });
  } catch (error) {
    return failure(session, error, waiver);
  }
}
