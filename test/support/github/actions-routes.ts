import { createHash } from 'node:crypto';
import { zipSync } from 'fflate';
import type { HostedRepo } from './hosted-repo.js';
import { Listing, Refusal, refuse, timestamp, type Call, type Route } from './http.js';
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

function listArtifacts(call: Call): Listing {
  const artifacts = call.repo.artifacts.filter(({ runId }) => runId === runOf(call).id);
  const described = artifacts.map(({ id, name, bytes, expired = false }) => {
    const digest = `sha256:${createHash('sha256').update(bytes).digest('hex')}`;
    return { id, name, expired, digest, size_in_bytes: bytes.length };
  });
  return new Listing(described, 'artifacts');
}

function downloadArtifact({ github, repo, params }: Call): never {
  const { id, expired } = repo.artifacts.find((artifact) => artifact.id === Number(params[0])) ?? refuse(404);
  if (expired) refuse(410, 'Artifact has expired');
  throw new Refusal(302, 'Found', { location: `${github.url}/storage/${id}` });
}

/** Starts a workflow on a commit. The function that it returns uploads files by their artifact's name, and ends it. */
export function startWorkflow(repo: HostedRepo, sha: string, path = '.github/workflows/test.yml') {
  const times = { created_at: timestamp(), run_started_at: timestamp() };
  const run: WorkflowRun = {
    ...{ id: repo.github.nextId(), workflow_id: 7, event: 'pull_request', head_sha: sha, job: 'test', path },
    ...{ status: 'in_progress', conclusion: null, ...times },
  };
  repo.workflowRuns.push(run);
  return (uploads: Record<string, string> = {}, expired = false): void => {
    for (const [name, xml] of Object.entries(uploads)) {
      const bytes = Buffer.from(zipSync({ 'junit.xml': Buffer.from(xml) }));
      repo.artifacts.push({ id: repo.github.nextId(), runId: run.id, name, bytes, expired });
    }
    Object.assign(run, { status: 'completed', conclusion: 'success' });
    repo.emit('workflow_run', { action: 'completed', workflow_run: json(run) });
  };
}

export const ACTIONS_ROUTES: Route[] = [
  ['GET /actions/runs', 'actions', listRuns],
  ['GET /actions/runs/:id', 'actions', (call) => json(runOf(call))],
  ['GET /actions/runs/:id/artifacts', 'actions', listArtifacts],
  ['GET /actions/artifacts/:id/zip', 'actions', downloadArtifact],
  ['POST /actions/runs/:id/rerun', 'actions', rerun],
  ['GET /actions/permissions/access', 'administration', ({ repo }) => ({ access_level: repo.actionAccess })],
];
