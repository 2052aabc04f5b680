import { Listing, refuse, timestamp, type Call, type Route } from './http.js';
import type { WorkflowRun } from './records.js';

const runOf = ({ repo, params }: Call) => repo.workflowRuns.find(({ id }) => id === Number(params[0])) ?? refuse(404);
const json = ({ job: _, ...run }: WorkflowRun) => run;

function rerun(call: Call): object {
  const run = runOf(call);
  if (run.status !== 'completed') refuse(403, 'This workflow is already running');
  if (Date.now() - Date.parse(run.created_at) > 30 * 24 * 3_600_000)
    refuse(403, 'Unable to retry this workflow run because it was created over a month ago');
  Object.assign(run, { status: 'queued', conclusion: null, run_started_at: timestamp() });
  return {};
}

function listRuns({ repo, query }: Call): Listing {
  const runs = repo.workflowRuns.filter((run) => run.head_sha === query.get('head_sha'));
  return new Listing(runs.map(json).toReversed(), 'workflow_runs');
}

export const ACTIONS_ROUTES: Route[] = [
  ['GET /actions/runs', 'actions', listRuns],
  ['GET /actions/runs/:id', 'actions', (call) => json(runOf(call))],
  ['POST /actions/runs/:id/rerun', 'actions', rerun],
  ['GET /actions/permissions/access', 'administration', ({ repo }) => ({ access_level: repo.actionAccess })],
];
