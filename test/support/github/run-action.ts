import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT, tempDir, TestRepo } from '../repo.js';
import type { HostedRepo } from './hosted-repo.js';
import type { Permissions } from './http.js';
import type { StandIn } from './stand-in.js';

const READ = { metadata: 'read', contents: 'read', checks: 'read', statuses: 'read', pull_requests: 'read' };
export const FORK_PERMISSIONS: Permissions = READ;
export const WORKFLOW_PERMISSIONS: Permissions = { ...READ, pull_requests: 'write', issues: 'write', actions: 'write' };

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
}

function checkOut(repo: HostedRepo, commit: string): string {
  const workspace = new TestRepo();
  workspace.git('fetch', '--quiet', '--depth=1', `file://${repo.work.dir}`, commit);
  workspace.git('switch', '--quiet', '--detach', commit);
  return workspace.dir;
}

/** Runs the built Action as a runner would. */
export async function runAction(github: StandIn, repo: HostedRepo, job: Job = {}) {
  const { event = 'pull_request', permissions = WORKFLOW_PERMISSIONS, root = PROJECT_ROOT } = job;
  const payload: any = github.deliveries.findLast((each) => each.event === event)!.payload;
  const temp = tempDir();
  const file = (name: string, text = '') => (writeFileSync(join(temp, name), text), join(temp, name));
  const token = github.issueToken({
    login: 'github-actions[bot]',
    appId: 15_368,
    owner: repo.owner,
    repoIds: [repo.id],
    permissions,
  });
  const run = {
    id: github.nextId(),
    workflow_id: 1,
    event,
    head_sha: payload.pull_request?.head.sha,
  };
  repo.workflowRuns.push(run);
  const inputs = Object.entries({ token, ...job.inputs }).map(([name, value]) => [
    `INPUT_${name.toUpperCase()}`,
    value,
  ]);
  const env = {
    ...Object.fromEntries(inputs),
    PATH: process.env.PATH,
    RUNNER_TEMP: temp,
    GITHUB_API_URL: github.apiUrl,
    GITHUB_SERVER_URL: github.url,
    GITHUB_REPOSITORY: repo.fullName,
    GITHUB_RUN_ID: String(run.id),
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
  const pairs = readFileSync(env.GITHUB_OUTPUT, 'utf8').matchAll(/^(.+)<<(.+)\n(.*)\n\2$/gm);
  const outputs = Object.fromEntries([...pairs].map(([, name, , value]) => [name, value]));
  const summary = readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8');
  return { exit, log, outputs, summary, token, runId: run.id, workspace: env.GITHUB_WORKSPACE };
}
