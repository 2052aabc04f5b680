import { readRemoteFile } from '../github/client/files.js';
import type { Session } from '../github/client/session.js';
import { doublesOnReview, permissionOf, readWorkflow, renamingOf, type WorkflowJob } from '../github/workflow/read.js';
import { quoted } from '../model/finding.js';
import { codeBlock, prose } from '../render/escape.js';
import { addToSummary, warn } from './runner.js';

/** This job in its workflow file. Undefined when that cannot be read, and then the job is taken for a verdict. */
export async function readOwnJob({ access }: Session): Promise<WorkflowJob | undefined> {
  const { GITHUB_WORKFLOW_REF: ref = '', GITHUB_WORKFLOW_SHA: commit, GITHUB_JOB: id = '' } = process.env;
  const [, name, path] = /^([\w.-]+\/[\w.-]+)\/(.+?\.ya?ml)@/.exec(ref) ?? [];
  if (!name || !path) return undefined;
  const workflow = readWorkflow((await readRemoteFile(access.api, name, path, commit).catch(() => '')) ?? '');
  // In a reusable workflow, the file is the caller's and the id is not.
  return workflow?.jobs[id]?.steps.length ? { path, workflow, id } : undefined;
}

export function adviseOnWorkflow(job: WorkflowJob): void {
  if (!doublesOnReview(job)) return;
  const { old, line } = renamingOf(job);
  const why =
    'This job has the same name on a review as on the pull request. GitHub keeps both results, and an old failure still blocks.';
  const needsPermission = permissionOf(job, 'actions') !== 'write';
  const parts = [
    '### Update this workflow',
    prose(`${why} In ${quoted(job.path)}, give the job ${quoted(job.id)} this name:`),
    codeBlock([...(old ? [`- ${old}`] : []), `+ ${line}`].join('\n'), 'diff'),
    needsPermission && 'Also add `actions: write` to its `permissions`, so that a review can start the job again.',
  ];
  addToSummary(`\n${parts.filter(Boolean).join('\n\n')}\n`);
  warn(`${job.path} needs a change, which this job's summary shows.`);
}
