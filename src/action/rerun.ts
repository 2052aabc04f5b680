// GitHub keeps one result for each event, and only the pull request's own is the gate. So other events start that again.
import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import { hasStatus } from '../github/client/errors.js';
import type { Pull } from '../github/client/schemas.js';
import type { Session } from '../github/client/session.js';
import { plural } from '../model/words.js';

const GATE_EVENTS = ['pull_request', 'pull_request_target'];
const PATIENCE_MINUTES = 3;
const LONGEST_PAUSE_MS = 30_000;
const RERUN_DAYS = 30;

const runSchema = z.object({
  id: z.number(),
  workflow_id: z.number(),
  event: z.string(),
  status: z.string().nullish(),
  conclusion: z.string().nullish(),
  created_at: z.string().default(''),
  run_started_at: z.string().default(''),
});

type Run = z.infer<typeof runSchema>;

/** Why the gate was not started again, and what to do. */
export interface Refusal {
  reason: string;
  run?: number;
}

const NO_PERMISSION = 'The workflow lacks the permission `actions: write`. Re-run the job by hand.';
const isRunning = ({ status }: Run): boolean => (status ?? 'completed') !== 'completed';

async function restart({ api }: Session, run: Run, own: Run): Promise<string | undefined> {
  const current = () => api.get(runSchema, `/actions/runs/${run.id}`);
  // An attempt that began after this job's event reads the news by itself.
  const knowsAlready = (each: Run) => each.run_started_at > own.run_started_at;
  const deadline = Date.now() + PATIENCE_MINUTES * 60_000;
  for (let pause = 2000; isRunning(run); pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    if (knowsAlready(run)) return undefined;
    if (Date.now() >= deadline) {
      return `Its job was still running after ${plural(PATIENCE_MINUTES, 'minute')}. When it has ended, comment \`/intent recheck\`.`;
    }
    await sleep(pause);
    run = await current();
  }
  // A fork's run that waits for a maintainer's approval is not for a comment to start.
  if (run.conclusion === 'action_required') return 'Its run waits for a maintainer to approve it.';
  try {
    await api.write(z.unknown(), 'POST', `/actions/runs/${run.id}/rerun`);
    return undefined;
  } catch (error) {
    if (!hasStatus(error, 403, 404)) throw error;
    // Another job, or a request of ours whose answer was lost, has just started it.
    if (isRunning(await current())) return undefined;
    if (Date.now() - Date.parse(run.created_at) > RERUN_DAYS * 24 * 3_600_000) {
      return `GitHub re-runs no job after ${RERUN_DAYS} days. Push a commit, or close and reopen the pull request.`;
    }
    return /not accessible/i.test(error.message) ? NO_PERMISSION : `${error.message.replace(/\.$/, '')}.`;
  }
}

/**
 * Starts this workflow's last run on the pull request again. With `withReviews`, a failed run of a review is a result
 * that blocks too, and is started as well.
 */
export async function rerunGate(session: Session, pull: Pull, withReviews: boolean): Promise<Refusal | undefined> {
  const { api } = session;
  let own: Run;
  let runs: Run[];
  try {
    own = await api.get(runSchema, `/actions/runs/${Number(process.env.GITHUB_RUN_ID)}`);
    runs = await api.list(runSchema, '/actions/runs', { head_sha: pull.head.sha }, 'workflow_runs');
  } catch (error) {
    if (!hasStatus(error, 403, 404)) throw error;
    return { reason: NO_PERMISSION };
  }
  const lastOn = (events: string[]) =>
    runs.find(({ workflow_id, event }) => workflow_id === own.workflow_id && events.includes(event));
  const gate = lastOn(GATE_EVENTS);
  if (!gate) {
    const causes = 'A pull request with conflicts gets none, and one that a ruleset requires must be re-run by hand.';
    return { reason: `This workflow has no run on the last commit. ${causes}` };
  }
  const review = withReviews ? lastOn(['pull_request_review']) : undefined;
  for (const run of review?.conclusion === 'failure' ? [gate, review] : [gate]) {
    const reason = await restart(session, run, own);
    if (reason) return { reason, run: run.id };
  }
  return undefined;
}
