import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setFailed } from '@actions/core';
import { gitOrNothing } from '../git/run.js';
import { detailForLog, reasonForUsers } from '../github/client/errors.js';
import { workOf, type Work } from '../github/events/work.js';
import { IssuesRefused, syncSpec, type Origin } from '../github/issues/sync.js';
import { IssuesStopped } from '../github/issues/stopped.js';
import { changeOfPush, specsOfMergedPull, specsOfPush } from '../github/issues/triggers.js';
import { runCommentCommands } from '../github/events/comment-commands.js';
import { failedReview, type RenderedReview } from '../analysis/rendered-review.js';
import { findMergedPull, isFromFork } from '../github/pulls/pulls.js';
import { pullSchema, repoSchema, type Repo } from '../github/client/schemas.js';
import { Session } from '../github/client/session.js';
import { tokenAccess } from '../github/client/token-access.js';
import { isUpkeep, type WorkflowJob } from '../github/workflow/read.js';
import { CannotJudge } from '../model/errors.js';
import { quoted } from '../model/finding.js';
import { oneLine, prose } from '../render/escape.js';
import { gateGroup, gatePull, pullToGate } from './gate.js';
import { readInputs, type Inputs } from './inputs.js';
import { adviseOnWorkflow, readOwnJob } from './own-job.js';
import { recheck } from './recheck.js';
import { addToSummary, finish, printInert, scratchDir, warn } from './runner.js';
import { analyseAndKeep, saveViewer } from './viewer.js';

/** What the event leaves out comes from the job. The checkout may be of a fork, so the event's address comes first. */
async function repoOfJob(payload: Inputs['payload'], workspace: string): Promise<Repo> {
  const { GITHUB_REPOSITORY: name, GITHUB_REPOSITORY_ID: id = 0, GITHUB_SERVER_URL: server } = process.env;
  const fields: Partial<Repo> = { id: Number(id), full_name: name, ...(payload.repository as object | undefined) };
  fields.clone_url ??= await gitOrNothing(workspace, ['remote', 'get-url', 'origin']);
  fields.clone_url ??= `${server}/${fields.full_name}.git`;
  return repoSchema.parse(fields);
}

async function openSession({ token, payload, runCommands, viewer, junit }: Inputs): Promise<Session> {
  const { GITHUB_API_URL: apiUrl, GITHUB_WORKSPACE: workspace = '.', INTENT_CACHE_DIR } = process.env;
  const workTree = runCommands && existsSync(join(workspace, '.git')) ? workspace : undefined;
  const cacheDir = join(INTENT_CACHE_DIR || scratchDir(), 'intent-action');
  const access = await tokenAccess({ token, apiUrl, door: 'action', cacheDir, workTree, warn });
  access.junit = { patterns: junit, dir: workspace };
  if (viewer) access.analyst = analyseAndKeep;
  return (await Session.open(access, await repoOfJob(payload, workspace)))!;
}

async function writeIssues(session: Session, specs: string[], origin: Origin): Promise<void> {
  for (const spec of specs) {
    try {
      const steps = await syncSpec(session, spec, origin);
      const lines = steps.map(({ action, number }) => `- #${number}: ${action}`);
      addToSummary([prose(`The issues of ${quoted(spec)} are in step.`), '', ...lines, ''].join('\n'));
      printInert([spec, ...lines].join('\n'));
    } catch (error) {
      if (!(error instanceof IssuesRefused || error instanceof IssuesStopped)) throw error;
      addToSummary(prose(error.message));
      if (error instanceof IssuesStopped && error.onlyLinksAreLeft) warn(error.message);
      else setFailed(oneLine(error.message));
    }
  }
}

/** What an event asks for beside a verdict. */
async function follow(session: Session, work: Work, inputs: Inputs, job?: WorkflowJob): Promise<void> {
  const { event, issues } = inputs;
  if (work.kind === 'pull' && event === 'issue_comment') {
    await recheck(session, work.number, inputs, job);
  } else if (work.kind === 'comment') {
    const { review, specs } = await runCommentCommands(session, work.number, work.id);
    if (review) await recheck(session, work.number, inputs, job);
    if (issues) await writeIssues(session, specs, { number: work.number });
  } else if (work.kind === 'merged' && issues) {
    await writeIssues(session, await specsOfMergedPull(session, work.number), { number: work.number });
  } else if (work.kind === 'push' && issues && work.branch === session.repo.default_branch) {
    const change = await changeOfPush(session, work);
    if (change) await writeIssues(session, await specsOfPush(session, change, work.after), { commit: work.after });
    // The job of a fork's pull request cannot write, even after the merge, so the push acts on its label.
    const pull = await findMergedPull(session, work.after);
    if (pull && isFromFork(session, pull)) await follow(session, { kind: 'merged', number: pull.number }, inputs);
  }
}

async function run(): Promise<void> {
  const inputs = readInputs();
  const { event, payload } = inputs;
  const isPullEvent = ['pull_request', 'pull_request_target', 'pull_request_review'].includes(event);
  if (!isPullEvent && !['merge_group', 'push', 'issue_comment'].includes(event)) {
    throw new CannotJudge(`There is nothing to do on ${quoted(event)}. Run this Action on \`pull_request\`.`);
  }
  const work = workOf(event.replace('_target', ''), payload);
  const pull = isPullEvent ? pullSchema.parse(payload.pull_request) : undefined;
  if (!pull && work.length === 0) return printInert('This event asks nothing of Intent Gate.');

  const session = await openSession(inputs);
  const conclude = async (outcome: RenderedReview): Promise<void> => {
    await finish(outcome);
    await saveViewer(outcome, session.repo.full_name);
  };
  const job = pull || event === 'issue_comment' ? await readOwnJob(session) : undefined;
  const isReview = event === 'pull_request_review';
  const judgesNothing = isReview && job !== undefined && isUpkeep(job, event);
  // Every other event of a pull request gets a verdict, even a label or its closing: the last job of an event counts.
  const gated = pull && !judgesNothing && (await pullToGate(session, pull));
  if (gated) await conclude(await gatePull(session, gated, inputs));
  if (job) adviseOnWorkflow(job);
  if (pull && isReview && work.length > 0) {
    await recheck(session, pull.number, inputs, job).catch((error: unknown) => {
      if (judgesNothing) throw error;
      warn(`The pull request's own job was not started again. ${detailForLog(error)}`);
    });
  }
  const isReadOnly = pull && isFromFork(session, pull) && event !== 'pull_request_target';
  for (const each of work) {
    if (each.kind === 'group') await conclude(await gateGroup(session, each, inputs));
    else if (!isReadOnly) await follow(session, each, inputs, job);
  }
}

try {
  await run();
} catch (error) {
  process.exitCode = 1;
  if (!(error instanceof CannotJudge)) printInert(detailForLog(error));
  await finish(failedReview({ reason: reasonForUsers(error), error }));
}
