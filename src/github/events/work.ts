import * as z from 'zod';
import { isOurExternalId } from '../pulls/check-runs.js';
import { commandsIn } from '../pulls/commands.js';
import { isBot } from '../client/identity.js';
import { isApprovedByLabel } from '../issues/triggers.js';
import { mergeGroupOf } from '../pulls/pulls.js';
import { commentSchema, pullSchema, shaSchema } from '../client/schemas.js';

const number = z.number().int();

/** A piece of work on one repository. It names its subject and no more, and the facts are read when it runs. */
export const workSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('pull'), number }),
  /** Whatever has this commit as its head. With a `cause`, only if that could change its verdict. */
  z.object({ kind: z.literal('commit'), sha: shaSchema, cause: z.enum(['ci', 'specs', 'timeout']).optional() }),
  z.object({ kind: z.literal('group'), sha: shaSchema, target: z.string(), pull: number.optional() }),
  z.object({ kind: z.literal('comment'), number, id: z.number() }),
  z.object({ kind: z.literal('push'), branch: z.string(), before: shaSchema, after: shaSchema }),
  z.object({ kind: z.literal('merged'), number }),
]);

export type Work = z.infer<typeof workSchema>;

const REVIEWED_ACTIONS = ['opened', 'reopened', 'synchronize', 'edited', 'ready_for_review', 'stacked'];

function pullWork(action: string, payload: unknown): Work[] {
  const { pull_request: pull, before } = z
    .object({ pull_request: pullSchema, before: shaSchema.optional() })
    .parse(payload);
  const work: Work[] = [];
  if (REVIEWED_ACTIONS.includes(action)) work.push({ kind: 'pull', number: pull.number });
  // The commit that it leaves may have a run to end, or another pull request that shared its verdict.
  const left = action === 'closed' ? pull.head.sha : before;
  if (left) work.push({ kind: 'commit', sha: left });
  if (['closed', 'labeled'].includes(action) && isApprovedByLabel(pull))
    work.push({ kind: 'merged', number: pull.number });
  return work;
}

function reviewWork(_action: string, payload: unknown): Work[] {
  const schema = z.object({ pull_request: z.object({ number }), review: z.object({ state: z.string() }) });
  const { pull_request: pull, review } = schema.parse(payload);
  return review.state.toLowerCase() === 'commented' ? [] : [{ kind: 'pull', number: pull.number }];
}

function commentWork(action: string, payload: unknown): Work[] {
  const { issue, comment, changes } = z
    .object({
      issue: z.object({ number, pull_request: z.unknown().optional() }),
      comment: commentSchema,
      changes: z.object({ body: z.object({ from: z.string() }).optional() }).nullish(),
    })
    .parse(payload);
  const commands = isBot(comment.user) ? [] : commandsIn(changes?.body?.from ?? comment.body);
  if (action === 'created')
    return commands.length > 0 ? [{ kind: 'comment', number: issue.number, id: comment.id }] : [];
  // An edit or a deletion takes a waiver back.
  const heldWaiver = issue.pull_request && commands.some(({ name }) => name === 'waive');
  return heldWaiver ? [{ kind: 'pull', number: issue.number }] : [];
}

function checkRunWork(action: string, payload: unknown): Work[] {
  const schema = z.object({ check_run: z.object({ head_sha: shaSchema, external_id: z.string().nullish() }) });
  const { head_sha: sha, external_id: id } = schema.parse(payload).check_run;
  if (action === 'rerequested') return [{ kind: 'commit', sha }];
  return action === 'completed' && !isOurExternalId(id ?? '') ? [{ kind: 'commit', sha, cause: 'ci' }] : [];
}

function checkSuiteWork(action: string, payload: unknown): Work[] {
  const { head_sha: sha } = z.object({ check_suite: z.object({ head_sha: shaSchema }) }).parse(payload).check_suite;
  return action === 'rerequested' ? [{ kind: 'commit', sha }] : [];
}

function statusWork(_action: string, payload: unknown): Work[] {
  const { sha, state } = z.object({ sha: shaSchema, state: z.string() }).parse(payload);
  return state === 'pending' ? [] : [{ kind: 'commit', sha, cause: 'ci' }];
}

function workflowRunWork(action: string, payload: unknown): Work[] {
  const { head_sha: sha } = z.object({ workflow_run: z.object({ head_sha: shaSchema }) }).parse(payload).workflow_run;
  return action === 'completed' ? [{ kind: 'commit', sha, cause: 'ci' }] : [];
}

function groupWork(action: string, payload: unknown): Work[] {
  const schema = z.object({
    merge_group: z.object({ head_sha: shaSchema, head_ref: z.string().default(''), base_ref: z.string() }),
  });
  const { head_sha: sha, head_ref: ref, base_ref: base } = schema.parse(payload).merge_group;
  if (action === 'destroyed') return [{ kind: 'commit', sha, cause: 'timeout' }];
  return [{ kind: 'group', sha, target: base.replace(/^refs\/heads\//, ''), pull: mergeGroupOf(ref, sha)?.pull }];
}

function pushWork(_action: string, payload: unknown): Work[] {
  const { ref, before, after } = z.object({ ref: z.string(), before: shaSchema, after: shaSchema }).parse(payload);
  const branch = /^refs\/heads\/(?!gh-readonly-queue\/)(.+)$/.exec(ref)?.[1];
  return branch && !/^0+$/.test(after) ? [{ kind: 'push', branch, before, after }] : [];
}

const EVENTS = new Map([
  ['pull_request', pullWork],
  ['pull_request_review', reviewWork],
  ['issue_comment', commentWork],
  ['check_run', checkRunWork],
  ['check_suite', checkSuiteWork],
  ['status', statusWork],
  ['workflow_run', workflowRunWork],
  ['merge_group', groupWork],
  ['push', pushWork],
]);

/** What an event asks for. Throws a `ZodError` for a payload that is not what its name says. */
export function workOf(event: string, payload: unknown): Work[] {
  const { action = '' } = z.object({ action: z.string().optional() }).parse(payload);
  return EVENTS.get(event)?.(action, payload) ?? [];
}
