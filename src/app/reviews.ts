import { CheckRuns, memoOf } from '../github/pulls/check-runs.js';
import { detailForLog, GitHubError, mayPass, RateLimited } from '../github/client/errors.js';
import type { Work } from '../github/events/work.js';
import { waitedMinutes } from '../github/pulls/review-facts.js';
import { judgeMergeGroup, judgePull, tellPull, type Judgement } from '../github/pulls/review-pull.js';
import { sharedReview, type RenderedReview } from '../analysis/rendered-review.js';
import { findPull, listMergeGroups, openPullsOn, type MergeGroup } from '../github/pulls/pulls.js';
import { CHECK_WAIT_MINUTES } from '../gates/ci-check.js';
import type { Context } from './context.js';

const SECOND_LOOK_MS = 30_000;

const finishedCi = ({ others }: CheckRuns): string =>
  others.flatMap(({ id, conclusion }) => (conclusion ? `${id} ${conclusion}` : [])).join();

/** Publishes the verdict. Then it throws what is worth another try, for a failed check must not be the last word on an outage. */
async function conclude(
  context: Context,
  runs: CheckRuns,
  outcome: RenderedReview,
  pulls: number[],
  troubles: unknown[],
) {
  const { session, log, metrics } = context;
  const retry = troubles.find((error) => mayPass(error) || error instanceof RateLimited);
  await runs.publish(retry ? { ...outcome, causes: [...outcome.causes, 'retry'] } : outcome, pulls);
  const verdict = outcome.failure ? 'error' : outcome.verdict;
  metrics.reviews.inc({ verdict });
  log.info({ sha: runs.sha, pulls, verdict }, 'reviewed');
  // A check that ended just before our run began found nothing of ours to wake.
  if (outcome.causes.includes('ci') && finishedCi(await CheckRuns.on(session, runs.sha)) !== finishedCi(runs)) {
    await context.enqueue({ kind: 'commit', sha: runs.sha, cause: 'ci' });
  }
  if (outcome.waitsForCi) {
    const minutesLeft = Math.max(0, CHECK_WAIT_MINUTES - waitedMinutes(session, runs));
    await context.enqueue({ kind: 'commit', sha: runs.sha, cause: 'timeout' }, minutesLeft * 60_000 + 2000);
  }
  if (retry) throw retry;
}

export async function reviewPull(context: Context, number: number): Promise<void> {
  const { session, announced } = context;
  // Right after it is opened, the API may not know a pull request yet.
  const pull = (await findPull(session, number)) ?? (announced?.number === number ? announced : undefined);
  if (pull?.state !== 'open') return;
  const runs = await CheckRuns.on(session, pull.head.sha);
  const pulls = await openPullsOn(session, runs, pull);
  // Pull requests with one head share their checks. The oldest one's job writes for all, so that there is one writer.
  if (pulls[0]!.number !== number) {
    const first = await findPull(session, pulls[0]!.number);
    if (first?.state === 'open' && first.head.sha === runs.sha)
      return context.enqueue({ kind: 'pull', number: first.number });
  }

  const numbers = pulls.map((each) => each.number);
  await runs.begin(numbers);
  const judgements: Judgement[] = [];
  for (const each of pulls) judgements.push(await judgePull(session, each, runs));

  const now = (await findPull(session, number)) ?? pull;
  if (now.head.sha !== runs.sha || now.base.ref !== pull.base.ref) {
    await runs.abandon();
    await context.enqueue({ kind: 'commit', sha: runs.sha });
    return context.enqueue({ kind: 'pull', number });
  }

  const troubles = judgements.map(({ outcome }) => outcome.failure?.error);
  for (const judgement of judgements) {
    await tellPull(session, judgement).catch((error: unknown) => {
      context.log.warn({ error: detailForLog(error) }, 'the comment was not written');
      troubles.push(error);
    });
  }
  // Right after a push the API can still name the old head. Git knows better.
  if (((await session.mirror.pullHead(number)) ?? runs.sha) !== runs.sha) {
    troubles.push(new GitHubError(503, 'The API and git name different heads.'));
  }
  const outcome = sharedReview(new Map(judgements.map((each) => [each.pull.number, each.outcome])));
  await conclude(context, runs, outcome, numbers, troubles);
}

export async function reviewGroup(context: Context, group: MergeGroup): Promise<void> {
  const runs = await CheckRuns.on(context.session, group.sha);
  await runs.begin([]);
  const outcome = await judgeMergeGroup(context.session, group, runs);
  await conclude(context, runs, outcome, [], [outcome.failure?.error]);
}

/** Passes an event about a commit on to whatever has it as its head. */
export async function followCommit(context: Context, { sha, cause }: Extract<Work, { kind: 'commit' }>): Promise<void> {
  const { session } = context;
  const runs = await CheckRuns.on(session, sha);
  if (cause === 'timeout' && runs.unfinished.length === 0) return;
  if (cause === 'ci' || cause === 'specs') {
    // A review that has not begun will see the news by itself. One that is running may have missed it.
    const causes = runs.main ? memoOf(runs.main).causes : [];
    if (causes && !causes.includes(cause)) return;
  }

  const [pull] = await openPullsOn(session, runs);
  if (pull) return context.enqueue({ kind: 'pull', number: pull.number });
  const mayBeGroup = !runs.main || memoOf(runs.main).pulls.length === 0;
  const group = mayBeGroup ? (await listMergeGroups(session)).find((each) => each.sha === sha) : undefined;
  if (group) return context.enqueue({ kind: 'group', ...group });
  await runs.abandon();
  // A review may be about to begin here, and its worker may die before it sees that the head has moved.
  if (!cause) await context.enqueue({ kind: 'commit', sha, cause: 'timeout' }, SECOND_LOOK_MS);
}
