// The workflow on the default branch, against the one that `intent init` writes.
import * as z from 'zod';
import type { Api } from '../../github/client/api.js';
import { nothingOn } from '../../github/client/errors.js';
import { readRemoteFile } from '../../github/client/files.js';
import { ownerOf, repoSchema, type Repo } from '../../github/client/schemas.js';
import {
  doublesOnReview,
  gateEventOf,
  jobName,
  permissionOf,
  readWorkflow,
  renamingOf,
  type WorkflowJob,
} from '../../github/workflow/read.js';
import { WORKFLOW_PATH, workflowText } from '../../render/workflow.js';
import { quoted } from '../../model/finding.js';
import { urlPath } from '../../render/escape.js';
import { covers, ok, orElse, problem, unknown, warning, type Diagnosis } from './diagnosis.js';

export interface OurJob extends WorkflowJob {
  step: WorkflowJob['workflow']['jobs'][string]['steps'][number];
}

const DEFAULT_TYPES = ['opened', 'synchronize', 'reopened'];
const FILTERS = ['paths', 'paths-ignore'];
const WITHOUT_EVENT: Record<string, string> = {
  pull_request_review: 'an approval changes no result',
  issue_comment: 'commands in comments do nothing',
  push: 'an approved spec opens no issues',
  merge_group: 'every entry of the merge queue times out',
};

/** The job that uses the Action. A copy under another name is found in the file that `intent init` writes. */
export async function findJob(api: Api, repo: Repo): Promise<OurJob | undefined> {
  const listing = api.get(
    z.array(z.object({ path: z.string() })),
    `/repos/${repo.full_name}/contents/.github/workflows`,
  );
  const paths = (await listing.catch(nothingOn(403, 404)))?.map(({ path }) => path) ?? [];
  paths.sort((a, b) => Number(b === WORKFLOW_PATH) - Number(a === WORKFLOW_PATH));
  for (const path of paths.filter((each) => /\.ya?ml$/.test(each))) {
    const workflow = readWorkflow((await readRemoteFile(api, repo.full_name, path)) ?? '');
    const steps = Object.entries(workflow?.jobs ?? {}).flatMap(([id, job]) => job.steps.map((step) => ({ id, step })));
    const found =
      steps.find(({ step }) => /\/intent-gate(?:@|$)/i.test(step.uses)) ??
      steps.findLast(({ step }) => path === WORKFLOW_PATH && step.uses && !step.uses.startsWith('actions/'));
    if (workflow && found) return { path, workflow, ...found };
  }
  return undefined;
}

const opensIssues = ({ step }: OurJob): boolean => ![false, 'false'].includes(step.with?.issues as string);

export function checkEvents(job: OurJob, hasMergeQueue: boolean): Diagnosis[] {
  const { on } = job.workflow;
  const gateEvent = gateEventOf(job.workflow);
  if (!gateEvent) return [problem('events', 'The workflow does not run on `pull_request`.', 'Add it under `on`.')];
  const trigger = on[gateEvent]!;
  const isUseful = (event: string) => (event === 'push' ? opensIssues(job) : event !== 'merge_group' || hasMergeQueue);
  const events = Object.entries(WITHOUT_EVENT)
    .filter(([event]) => !(event in on) && isUseful(event))
    .map(([event, effect]) => {
      const found = event === 'merge_group' ? problem : warning;
      return found('events', `The workflow does not run on ${quoted(event)}, so ${effect}.`, 'Add it under `on`.');
    });
  const types = [...DEFAULT_TYPES, 'edited']
    .filter((type) => !(trigger.types ?? DEFAULT_TYPES).includes(type))
    .map((type) => {
      const message = `The workflow does not run when a pull request is ${quoted(type)}, so its result can be missing or stale.`;
      return problem('events', message, `Add it to the \`types\` of ${quoted(gateEvent)}.`);
    });
  const filters = FILTERS.filter((name) => name in trigger).map((name) =>
    problem('events', `With ${quoted(name)}, some pull requests wait for the check for ever.`, 'Remove the filter.'),
  );
  return orElse([...types, ...filters, ...events], ok('events', 'The workflow runs on every event that it needs.'));
}

export function checkJob(job: OurJob): Diagnosis[] {
  const { step, workflow, id, path } = job;
  const gateName = jobName(job, gateEventOf(workflow) ?? 'pull_request');
  const rename = `Give the job ${quoted(id)} this line: ${renamingOf(job).line}`;
  const isConditional = workflow.jobs[id]!.if !== undefined || step.if !== undefined;
  const passesOnPush = gateName !== undefined && 'push' in workflow.on && jobName(job, 'push') === gateName;
  const found = [
    doublesOnReview(job) &&
      problem('workflow', 'An approval adds a second result, and the failed one goes on blocking.', rename),
    passesOnPush && problem('workflow', "A push's job judges nothing, and passes under the gate's name.", rename),
    isConditional &&
      problem('workflow', 'The job or its step has an `if`, and GitHub counts a skip as a pass.', 'Remove it.'),
    Boolean(step['continue-on-error']) &&
      problem('workflow', 'With `continue-on-error` the job always passes.', 'Remove it.'),
  ];
  return orElse(found, ok('workflow', `${quoted(path)} runs the Action, in the job ${quoted(gateName ?? id)}.`));
}

export function checkPermissions(job: OurJob): Diagnosis[] {
  if (job.step.with?.token !== undefined)
    return [
      unknown('permissions', 'The workflow gives the Action a token of its own, which cannot be seen from here.'),
    ];
  if (permissionOf(job, 'contents') === undefined) {
    const fix = 'Copy the `permissions` that `intent init` writes.';
    return [warning('permissions', 'The workflow names no permissions, and by default its token can only read.', fix)];
  }
  const needed = readWorkflow(workflowText('owner/intent-gate@v0', 'main'))!.permissions as Record<string, string>;
  const lacking = Object.entries(needed)
    .filter(([name, level]) => !covers(permissionOf(job, name), level) && (name !== 'issues' || opensIssues(job)))
    .map(([name, level]) =>
      problem('permissions', `The workflow lacks ${quoted(`${name}: ${level}`)}.`, 'Add it under `permissions`.'),
    );
  return orElse(lacking, ok('permissions', 'The workflow has the permissions that it needs.'));
}

/** Whether a runner can get the Action that the workflow names. */
export async function checkAction(api: Api, repo: Repo, { step: { uses } }: OurJob): Promise<Diagnosis> {
  const [, name, ref] = /^([\w-]+\/[\w.-]+)@(.+)$/.exec(uses) ?? [];
  if (!name || !ref) return unknown('action', `The Action comes from ${quoted(uses)}, which was not looked at.`);
  if (name.startsWith('OWNER/'))
    return problem(
      'action',
      'The workflow still says `OWNER`.',
      'Put in the account that holds your copy of the Action.',
    );
  const home = await api.get(repoSchema, `/repos/${name}`).catch(nothingOn(403, 404));
  if (!home)
    return problem('action', `${quoted(name)} does not exist, or this token cannot read it.`, 'Push your copy there.');
  const at = (path: string) =>
    api.get(z.unknown(), `/repos/${name}/contents/${urlPath(path)}`, { ref }).catch(nothingOn(403, 404));
  const release = 'In your copy, run `npm run release`, and push the tags as it says.';
  if (!(await at('action.yml'))) return problem('action', `${quoted(name)} has no Action at ${quoted(ref)}.`, release);
  if (home.private && home.id !== repo.id) {
    if (!repo.private)
      return problem('action', `A public repository cannot use the private ${quoted(name)}.`, 'Make the copy public.');
    const fix = `In ${name}, allow it under Settings → Actions → General → Access.`;
    const path = `/repos/${name}/actions/permissions/access`;
    const level = (await api.get(z.object({ access_level: z.string() }), path).catch(nothingOn(403, 404, 422)))
      ?.access_level;
    if (!level) return unknown('action', `${quoted(name)} is private, and only its admin can see who may use it.`, fix);
    const isShared = level === 'enterprise' || (level !== 'none' && ownerOf(home) === ownerOf(repo));
    if (!isShared) return problem('action', `${quoted(name)} is private, and is not shared with this repository.`, fix);
  }
  if (await at('dist/action.js')) return ok('action', `${quoted(uses)} is a built release.`);
  return warning('action', `${quoted(uses)} is not built, so every job first installs and builds it.`, release);
}
