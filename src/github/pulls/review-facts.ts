import * as z from 'zod';
import { groupBy } from '../../model/collections.js';
import type { Approval, CiCheck, PullRequestFacts } from '../../model/pull-request.js';
import type { CheckRuns } from './check-runs.js';
import { nothingOn } from '../client/errors.js';
import { userSchema, type CheckRun } from '../client/schemas.js';
import type { Session } from '../client/session.js';

const reviewSchema = z.object({ user: userSchema, state: z.string(), commit_id: z.string().nullish() });
const statusSchema = z.object({ context: z.string(), state: z.string() });

/** The people whose last verdict is an approval. A comment after it changes nothing. */
export async function listApprovals(session: Session, number: number): Promise<Approval[]> {
  const reviews =
    (await session.unlessHidden('No approval counts.', session.api.list(reviewSchema, `/pulls/${number}/reviews`))) ??
    [];
  const verdicts = reviews.filter(({ state }) => !['COMMENTED', 'PENDING'].includes(state.toUpperCase()));
  const lastOfEach = new Map(verdicts.map((review) => [review.user.login, review]));
  return [...lastOfEach.values()]
    .filter(({ state }) => state.toUpperCase() === 'APPROVED')
    .map(({ user, commit_id }) => ({ reviewer: user.login, commit: commit_id ?? undefined }));
}

/** GitHub lets a skipped job merge. Here it is no pass, because a job is also skipped when one before it fails. */
function stateOfRun({ status, conclusion }: CheckRun): CiCheck['state'] {
  if (status !== 'completed') return 'pending';
  return ['success', 'neutral'].includes(conclusion) ? 'success' : 'failure';
}

const stateOfStatus = (state: string): CiCheck['state'] =>
  state === 'success' || state === 'pending' ? state : 'failure';

/** Minutes since the commit was first reviewed. An Action has no runs of its own but its job, which is among the others. */
export function waitedMinutes(session: Session, runs: CheckRuns): number {
  const witnesses = session.identity.door === 'app' ? runs.ours : [...runs.ours, ...runs.others];
  const starts = witnesses.map((run) => Date.parse(run.started_at)).filter(Number.isFinite);
  return (Date.now() - Math.min(Date.now(), ...starts)) / 60_000;
}

export async function ciFacts(session: Session, runs: CheckRuns): Promise<PullRequestFacts['ci']> {
  const path = `/commits/${runs.sha}/status`;
  const statuses = await session.api.list(statusSchema, path, {}, 'statuses').catch(nothingOn(403, 404));
  const newestRuns = new Map(runs.others.map((run) => [`${run.app?.id} ${run.name}`, run]));
  const results: CiCheck[] = [
    ...[...newestRuns.values()].map((run) => ({ name: run.name, state: stateOfRun(run) })),
    ...(statuses ?? []).map(({ context, state }) => ({ name: context, state: stateOfStatus(state) })),
  ];
  // Where several sources report under one name, all must pass.
  const checks = [...groupBy(results, ({ name }) => name).values()].map(
    (same) =>
      same.find(({ state }) => state === 'failure') ?? same.find(({ state }) => state === 'pending') ?? same[0]!,
  );
  return { checks, waitedMinutes: waitedMinutes(session, runs) };
}
