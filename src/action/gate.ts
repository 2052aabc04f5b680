import { setTimeout as sleep } from 'node:timers/promises';
import { CheckRuns } from '../github/pulls/check-runs.js';
import { detailForLog } from '../github/client/errors.js';
import { ciFacts } from '../github/pulls/review-facts.js';
import { judgeMergeGroup, judgePull, tellPull } from '../github/pulls/review-pull.js';
import { sharedReview, type RenderedReview } from '../analysis/rendered-review.js';
import { findPull, isMerged, openPullsOn, type MergeGroup } from '../github/pulls/pulls.js';
import type { Pull } from '../github/client/schemas.js';
import type { Session } from '../github/client/session.js';
import type { Inputs } from './inputs.js';
import { warn } from './runner.js';

/** A look costs two requests or more, of the 1,000 an hour that all of a repository's jobs share. */
const POLL_MS = { first: 15_000, longest: 120_000 };

/** A job cannot be woken by another's result, so it looks until the gates have their answers or its time is up. */
async function judgedWhenCiEnds(
  session: Session,
  sha: string,
  { waitMinutes }: Inputs,
  judge: (runs: CheckRuns) => Promise<RenderedReview>,
): Promise<RenderedReview> {
  const deadline = Date.now() + waitMinutes * 60_000;
  let outcome = await judge(await CheckRuns.on(session, sha));
  let pause = POLL_MS.first;
  while (outcome.waitsForCi && outcome.verdict === 'pending' && Date.now() < deadline) {
    await sleep(Math.min(pause, deadline - Date.now()));
    pause = Math.min(pause * 2, POLL_MS.longest);
    const runs = await CheckRuns.on(session, sha);
    const awaited = new Set(outcome.report?.gates.map((gate) => gate.status === 'pending' && gate.waiting_for));
    const checks = (await ciFacts(session, runs))?.checks ?? [];
    const hasNews = checks.some(({ name, state }) => awaited.has(name) && state !== 'pending');
    if (hasNews || Date.now() >= deadline) outcome = await judge(runs);
  }
  return outcome;
}

async function publishRuns(session: Session, sha: string, outcome: RenderedReview, pulls: number[]): Promise<void> {
  try {
    // Nobody would come back to end a run that was left open.
    await (await CheckRuns.on(session, sha)).publish({ ...outcome, waitsForCi: false }, pulls);
  } catch (error) {
    warn(`The check runs were not written. ${detailForLog(error)}`);
  }
}

/** The job's result belongs to the event's commit, so that is the one to judge, whatever was pushed since. */
export async function gatePull(session: Session, fromEvent: Pull, inputs: Inputs): Promise<RenderedReview> {
  const current = await findPull(session, fromEvent.number);
  const pull = { ...(current ?? fromEvent), head: fromEvent.head };
  let numbers = [pull.number];
  const outcome = await judgedWhenCiEnds(session, pull.head.sha, inputs, async (runs) => {
    const own = await judgePull(session, pull, runs);
    const outcomes = new Map([[pull.number, own.outcome]]);
    for (const other of await openPullsOn(session, runs)) {
      if (other.number !== pull.number) outcomes.set(other.number, (await judgePull(session, other, runs)).outcome);
    }
    numbers = [...outcomes.keys()];
    const now = (await findPull(session, pull.number)) ?? pull;
    if (now.state === 'open' && now.head.sha === pull.head.sha) {
      // The result reflects the gate, and never the comment.
      await tellPull(session, own).catch((error: unknown) =>
        warn(`The comment was not written. ${detailForLog(error)}`),
      );
    }
    return sharedReview(outcomes);
  });
  if (inputs.checkRuns) await publishRuns(session, pull.head.sha, outcome, numbers);
  return outcome;
}

/** A merged pull request needs no verdict, but its job's result also stands for any open one with the same head. */
export async function pullToGate(session: Session, pull: Pull): Promise<Pull | undefined> {
  if (!isMerged(pull)) return pull;
  const sharing = await openPullsOn(session, await CheckRuns.on(session, pull.head.sha));
  return sharing.find(({ number }) => number !== pull.number);
}

export async function gateGroup(session: Session, group: MergeGroup, inputs: Inputs): Promise<RenderedReview> {
  const outcome = await judgedWhenCiEnds(session, group.sha, inputs, (runs) => judgeMergeGroup(session, group, runs));
  if (inputs.checkRuns) await publishRuns(session, group.sha, outcome, []);
  return outcome;
}
