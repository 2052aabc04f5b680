import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { parse } from 'yaml';
import { WORKFLOW_PATH, workflowText } from '../../../src/render/workflow.js';
import { PROJECT_ROOT, tempDir, TestRepo } from '../repo.js';
import type { HostedRepo } from './hosted-repo.js';
import { ACTIONS_APP_ID, timestamp, type Permissions } from './http.js';
import type { WorkflowRun } from './records.js';
import type { StandIn } from './stand-in.js';

export const WORKFLOW = workflowText('acme/intent-gate@v0', 'main');
const granted = Object.entries<string>(parse(WORKFLOW).permissions).map(([name, level]) => [
  name.replace('-', '_'),
  level,
]);
/** Those of the workflow that `intent init` writes. Every token can read metadata. */
export const WORKFLOW_PERMISSIONS: Permissions = { metadata: 'read', ...Object.fromEntries(granted) };
export const FORK_PERMISSIONS: Permissions = Object.fromEntries(
  Object.keys(WORKFLOW_PERMISSIONS).map((name) => [name, 'read']),
);

export interface Job {
  /** The newest event of this name starts the job. */
  event?: string;
  /** The name that the job sees, where it differs. */
  as?: string;
  /** The commit that `actions/checkout` leaves, one commit deep. */
  checkout?: string;
  inputs?: Record<string, string>;
  permissions?: Permissions;
  /** Where the Action is. */
  root?: string;
  /** The run of which this is another attempt. */
  rerun?: WorkflowRun;
  /** The Action's pauses take no time, and move its clock on. */
  fastClock?: boolean;
  env?: NodeJS.ProcessEnv;
}

function checkOut(repo: HostedRepo, commit: string): string {
  const workspace = new TestRepo();
  workspace.git('fetch', '--quiet', '--depth=1', `file://${repo.work.dir}`, commit);
  workspace.git('switch', '--quiet', '--detach', commit);
  return workspace.dir;
}

/** The job's name by the repository's workflow. On these strings, GitHub's operators work as JavaScript's do. */
function jobNameOn(repo: HostedRepo, event: string): string {
  const text = repo.work.git('ls-tree', 'main', WORKFLOW_PATH) && repo.work.git('show', `main:${WORKFLOW_PATH}`);
  const name: string = parse(text || WORKFLOW).jobs.intent.name;
  return name.replace(/\$\{\{(.*)\}\}/, (_, source) => runInNewContext(source, { github: { event_name: event } }));
}

function newRun(github: StandIn, repo: HostedRepo, { event = 'pull_request' }: Job, payload: any): WorkflowRun {
  const times = { created_at: timestamp(), run_started_at: timestamp() };
  const run = { id: github.nextId(), workflow_id: 1, event, status: 'queued', conclusion: null, ...times };
  repo.workflowRuns.push({ ...run, head_sha: payload.pull_request?.head.sha ?? '', job: jobNameOn(repo, event) });
  return repo.workflowRuns.at(-1)!;
}

/** Runs the built Action as a runner would. */
export async function runAction(github: StandIn, repo: HostedRepo, job: Job = {}) {
  const { event = 'pull_request', permissions = WORKFLOW_PERMISSIONS, root = PROJECT_ROOT } = job;
  const payload: any = github.deliveries.findLast((each) => each.event === event)!.payload;
  const temp = tempDir();
  const file = (name: string, text = '') => (writeFileSync(join(temp, name), text), join(temp, name));
  const token = github.issueToken({
    login: 'github-actions[bot]',
    appId: ACTIONS_APP_ID,
    owner: repo.owner,
    repoIds: [repo.id],
    permissions,
  });
  const run = job.rerun ?? newRun(github, repo, job, payload);
  run.status = 'in_progress';
  const inputs = Object.entries({ token, ...job.inputs }).map(([name, value]) => [
    `INPUT_${name.toUpperCase()}`,
    value,
  ]);
  const env = {
    ...Object.fromEntries(inputs),
    ...job.env,
    PATH: process.env.PATH,
    RUNNER_TEMP: temp,
    GITHUB_API_URL: github.apiUrl,
    GITHUB_SERVER_URL: github.url,
    GITHUB_REPOSITORY: repo.fullName,
    GITHUB_RUN_ID: String(run.id),
    GITHUB_JOB: 'intent',
    GITHUB_WORKFLOW_REF: `${repo.fullName}/${WORKFLOW_PATH}@refs/heads/main`,
    GITHUB_WORKFLOW_SHA: repo.work.git('rev-parse', 'main'),
    NODE_OPTIONS: job.fastClock ? `--import=${new URL('fast-clock.mjs', import.meta.url).href}` : '',
    GITHUB_WORKSPACE: job.checkout ? checkOut(repo, job.checkout) : tempDir(),
    GITHUB_EVENT_NAME: job.as ?? event,
    GITHUB_EVENT_PATH: file('event.json', JSON.stringify(payload)),
    GITHUB_OUTPUT: file('output'),
    GITHUB_STEP_SUMMARY: file('summary'),
  };
  const { exit, log } = await new Promise<{ exit: number; log: string }>((resolve) => {
    execFile(
      process.execPath,
      [join(root, 'scripts/action.mjs')],
      { env, cwd: env.GITHUB_WORKSPACE },
      (error, stdout, stderr) => resolve({ exit: Number(error?.code ?? 0), log: stdout + stderr }),
    );
  });
  Object.assign(run, { status: 'completed', conclusion: exit === 0 ? 'success' : 'failure' });
  const pairs = readFileSync(env.GITHUB_OUTPUT, 'utf8').matchAll(/^(.+)<<(.+)\n(.*)\n\2$/gm);
  const outputs = Object.fromEntries([...pairs].map(([, name, , value]) => [name, value]));
  const summary = readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8');
  return { exit, log, outputs, summary, token, run, workspace: env.GITHUB_WORKSPACE };
}
