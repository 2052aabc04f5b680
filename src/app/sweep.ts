// GitHub sends no webhook twice, and a crash can lose a job. The sweep looks for what is left undone.
import type { Logger } from 'pino';
import { gitOrNothing } from '../git/run.js';
import { CheckRuns, memoOf } from '../github/pulls/check-runs.js';
import { ordersIn } from '../github/pulls/orders.js';
import { detailForLog, nothingOn } from '../github/client/errors.js';
import { APPROVAL_LABEL } from '../github/issues/triggers.js';
import { listMergeGroups, listOpenPulls } from '../github/pulls/pulls.js';
import { commentSchema, issueSchema, type Pull } from '../github/client/schemas.js';
import type { Context } from './context.js';
import type { Installations } from './installations.js';
import { BranchWatch, type Verdict } from './lost-pushes.js';
import { queueIssues } from './pushes.js';
import type { Queue } from './queue/queue.js';

/** How far back a new process reads labels and comments. */
const LOOK_BACK_MS = 7 * 24 * 3_600_000;

/** What the last sweep of a repository saw in order. It only saves requests, and may be lost. */
export interface SweepMemory {
  at: number;
  pushedAt: unknown;
  tip: string | undefined;
  settled: Map<string, Verdict>;
}

/** `changedAt` is when the pull request last changed. A review, a label or a comment changes it too. */
function needsReview({ main, others, unfinished }: CheckRuns, changedAt = ''): boolean {
  // An open run is stuck, or waits for CI whose webhook may have been lost.
  if (!main || unfinished.length > 0 || main.conclusion === 'cancelled') return true;
  const { causes = ['retry'] } = memoOf(main);
  const hasCiNews = causes.includes('ci') && others.some((run) => run.completed_at > main.completed_at);
  return causes.includes('retry') || hasCiNews || changedAt > main.completed_at;
}

/** Undefined when the pull request needs a review. */
async function standingVerdict({ session }: Context, pull: Pull, branches: BranchWatch): Promise<Verdict | undefined> {
  const runs = await CheckRuns.on(session, pull.head.sha);
  if (needsReview(runs, pull.updated_at)) return undefined;
  const { bases, causes = [] } = memoOf(runs.main!);
  const basis = bases?.find((each) => each.pull === pull.number);
  return branches.carryOver(pull, { basis, readsSpecs: causes.includes('specs') });
}

async function sweepChecks(context: Context, wasPushed: boolean, last?: SweepMemory): Promise<SweepMemory['settled']> {
  const { session } = context;
  const settled: SweepMemory['settled'] = new Map();
  const branches = new BranchWatch(session);
  const pulls = await listOpenPulls(session);
  for (const pull of pulls) {
    const version = `${pull.number} ${pull.head.sha} ${pull.updated_at}`;
    let verdict = last?.settled.get(version);
    if (verdict && wasPushed) verdict = await branches.carryOver(pull, verdict);
    // The push's own webhook may have brought a review since we last looked.
    verdict ??= await standingVerdict(context, pull, branches);
    if (verdict) settled.set(version, verdict);
    else await context.enqueue({ kind: 'pull', number: pull.number });
  }
  for (const group of pulls.length > 0 ? await listMergeGroups(session) : []) {
    if (needsReview(await CheckRuns.on(session, group.sha))) await context.enqueue({ kind: 'group', ...group });
  }
  return settled;
}

/** Treats all that has reached the default branch since `from`, or else since the installation, as one push. */
async function sweepPushes(context: Context, since: string, from: string | undefined): Promise<string | undefined> {
  const { mirror, repo } = context.session;
  const [tip] = await mirror.fetchBranches([repo.default_branch]);
  const history = async (...flags: string[]) =>
    gitOrNothing(mirror.dir, ['rev-list', '--first-parent', ...flags, tip!]);
  const isKnown = from !== undefined && (await mirror.fetchCommits([from])).length === 0;
  const before = isKnown ? from : (await history('-1', `--before=${since}`)) || (await history('--max-parents=0'));
  if (before !== tip)
    await queueIssues(context, await context.session.analyse('branchChange', { before, after: tip! }), tip!);
  return tip;
}

async function sweepApprovals(context: Context, from: number): Promise<void> {
  const { api } = context.session;
  const since = new Date(from).toISOString();
  const labelled = api.list(issueSchema, '/issues', { state: 'closed', labels: APPROVAL_LABEL, since });
  for (const { number, pull_request: pull } of (await labelled.catch(nothingOn(403, 404, 410))) ?? []) {
    if (pull) await context.enqueue({ kind: 'merged', number });
  }
  const comments = await api.list(commentSchema, '/issues/comments', { since }).catch(nothingOn(403, 404, 410));
  for (const { comment, commands } of (await ordersIn(context.session, comments ?? [])).given) {
    const number = Number(comment.issue_url.split('/').at(-1));
    const approves = commands.some(({ name }) => name === 'approve');
    if (approves && number > 0) await context.enqueue({ kind: 'comment', number, id: comment.id });
  }
}

export async function sweepRepository(context: Context, since: string, last?: SweepMemory): Promise<SweepMemory> {
  const at = Date.now();
  const { pushed_at: pushedAt } = context.session.repo;
  const wasPushed = !pushedAt || pushedAt !== last?.pushedAt;
  const settled = await sweepChecks(context, wasPushed, last);
  await sweepApprovals(context, Math.max(Date.parse(since), last ? last.at - 60_000 : at - LOOK_BACK_MS));
  // A repository that nobody has pushed to since the installation holds no approval, and is not even fetched.
  const isUntouched = typeof pushedAt === 'string' && Date.parse(pushedAt) < Date.parse(since);
  const tip = wasPushed && !isUntouched ? await sweepPushes(context, since, last?.tip) : last?.tip;
  await context.session.mirror.tidy();
  return { at, pushedAt, tip, settled };
}

/** Removes caches that are no longer ours to keep, and with `queue`, sweeps every repository. */
export async function sweepAll(installations: Installations, log: Logger, queue?: Queue): Promise<void> {
  const start = Date.now();
  const kept = new Map<number, Set<number> | 'all'>();
  for (const { id, created_at, updated_at, suspended_at } of await installations.list()) {
    kept.set(id, 'all');
    if (suspended_at) continue;
    // Adding a repository updates the installation, and what was approved in it before then opens nothing.
    const since = updated_at ?? created_at ?? new Date(start).toISOString();
    try {
      const repos = await installations.reposOf(id);
      kept.set(id, new Set(repos.map((repo) => repo.id)));
      for (const repo of repos.filter(({ archived }) => !archived)) {
        await queue?.add({ installation: id, delivery: 'sweep', repo, work: { kind: 'sweep', since } });
      }
    } catch (error) {
      log.warn({ installation: id, error: detailForLog(error) }, 'the sweep skipped an installation');
    }
  }
  await installations.prune(kept, start);
}
