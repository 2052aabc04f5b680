import type { Logger } from 'pino';
import * as z from 'zod';
import { detailForLog, mayPass, RateLimited } from '../github/client/errors.js';
import { syncSpec } from '../github/issues/sync.js';
import { specsOfMergedPull } from '../github/issues/triggers.js';
import { runCommentCommands } from '../github/events/comment-commands.js';
import { repoSchema, type Repo } from '../github/client/schemas.js';
import { Session, type Access } from '../github/client/session.js';
import { CannotJudge } from '../model/errors.js';
import type { Context } from './context.js';
import type { Installations } from './installations.js';
import type { Job, RepoJob } from './jobs.js';
import type { Metrics } from './metrics.js';
import { followPush } from './pushes.js';
import type { Queue } from './queue/queue.js';
import { followCommit, reviewGroup, reviewPull } from './reviews.js';
import { sweepRepository, type SweepMemory } from './sweep.js';

/** The repository as it is now. It may have been renamed since the job was stored, and its name given to another. */
async function currentRepo({ api }: Access, stored: Repo): Promise<Repo | undefined> {
  const schema = z
    .looseObject({})
    .transform((fields): unknown => ({ ...stored, ...fields }))
    .pipe(repoSchema);
  const named = await api.find(schema, `/repos/${stored.full_name}`);
  const repo = named?.id === stored.id ? named : await api.find(schema, `/repositories/${stored.id}`);
  if (!repo) return named ? undefined : stored;
  return repo.full_name === stored.full_name ? { ...repo, clone_url: stored.clone_url } : repo;
}

/** Does the jobs of the queue. */
export class JobWorker {
  private readonly sweeps = new Map<number, SweepMemory>();

  constructor(
    private readonly installations: Installations,
    private readonly queue: Queue,
    private readonly metrics: Metrics,
    private readonly log: Logger,
  ) {}

  /** Throws when the job is worth another try. */
  readonly handle = async (job: Job): Promise<void> => {
    const { delivery, installation, work } = job;
    const log = this.log.child({
      delivery,
      installation,
      job: work.kind,
      repo: 'repo' in job ? job.repo.full_name : undefined,
    });
    const stopClock = this.metrics.jobs.startTimer({ kind: work.kind });
    try {
      await ('repo' in job ? this.inRepository(job, log) : this.inInstallation(job));
      stopClock({ result: 'done' });
    } catch (error) {
      const isFinal = error instanceof CannotJudge && !mayPass(error) && !(error instanceof RateLimited);
      stopClock({ result: isFinal ? 'refused' : 'failed' });
      log.warn({ error: detailForLog(error) }, isFinal ? 'the job cannot be done' : 'the job failed');
      if (!isFinal) throw error;
    }
  };

  private async inInstallation({ work, ...from }: Exclude<Job, RepoJob>): Promise<void> {
    if (work.kind === 'forget') return this.installations.forget(from.installation, work.repos);
    // Pull requests that are already open need their checks too.
    const sweep = { kind: 'sweep', since: new Date().toISOString() } as const;
    for (const repo of await this.installations.reposOf(from.installation)) {
      if (work.repos?.includes(repo.id) ?? true) await this.queue.add({ ...from, repo, work: sweep });
    }
  }

  private async inRepository(job: RepoJob, log: Logger): Promise<void> {
    const access = await this.installations.access(job.installation, (message) => log.warn(message));
    // Every CI job that ends brings a `commit` job, which writes next to nothing, so it is kept to one request.
    const repo = access && (job.work.kind === 'commit' ? job.repo : await currentRepo(access, job.repo));
    const session = repo && !repo.archived ? await Session.open(access, repo) : undefined;
    if (!session) return log.info('the repository is gone, archived or no longer ours');
    const enqueue: Context['enqueue'] = (work, delayMs) =>
      this.queue.add({ ...job, repo: session.repo, work }, delayMs);
    await this.perform({ session, log, metrics: this.metrics, enqueue, announced: job.pull }, job.work);
  }

  private async perform(context: Context, work: RepoJob['work']): Promise<void> {
    const { session } = context;
    const queueIssues = async (specs: string[], number: number) => {
      for (const spec of specs) await context.enqueue({ kind: 'issues', spec, origin: { number } });
    };
    switch (work.kind) {
      case 'pull':
        return reviewPull(context, work.number);
      case 'group':
        return reviewGroup(context, work);
      case 'commit':
        return followCommit(context, work);
      case 'push':
        return followPush(context, work);
      case 'merged':
        return queueIssues(await specsOfMergedPull(session, work.number), work.number);
      case 'comment': {
        const { review, specs } = await runCommentCommands(session, work.number, work.id);
        if (review) await context.enqueue({ kind: 'pull', number: work.number });
        return queueIssues(specs, work.number);
      }
      case 'issues': {
        const steps = await syncSpec(session, work.spec, work.origin);
        return context.log.info({ changed: steps.length }, 'issues are in step');
      }
      case 'sweep':
        this.sweeps.set(session.repo.id, await sweepRepository(context, work.since, this.sweeps.get(session.repo.id)));
    }
  }
}
