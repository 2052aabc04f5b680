import * as z from 'zod';
import { changeOfPush, specsOfPush, type Push } from '../github/issues/triggers.js';
import type { BranchChange } from '../analysis/specs.js';
import { listOpenPulls } from '../github/pulls/pulls.js';
import type { Context } from './context.js';

export async function queueIssues(context: Context, change: BranchChange, commit: string): Promise<void> {
  for (const spec of await specsOfPush(context.session, change, commit)) {
    await context.enqueue({ kind: 'issues', spec, origin: { commit } });
  }
}

async function isTarget({ session }: Context, base: string): Promise<boolean> {
  const pulls = await session.api.find(z.array(z.unknown()), '/pulls', { state: 'open', base, per_page: 1 });
  return Boolean(pulls?.length);
}

/** A push to a branch that pull requests target has no event of theirs, and can change their verdicts. */
export async function followPush(context: Context, push: Push): Promise<void> {
  const { session } = context;
  const isDefault = push.branch === session.repo.default_branch;
  if (!isDefault && !(await isTarget(context, push.branch))) return;

  const change = await changeOfPush(session, push);
  if (!change || change.policyChanged || change.documentsChanged) {
    for (const pull of await listOpenPulls(session)) {
      const isTargeted = pull.base.ref === push.branch;
      // The default branch judges every pull request whose target is unprotected.
      const mayJudge = isTargeted || isDefault || pull.stack?.base.ref === push.branch;
      if (mayJudge && (change?.policyChanged ?? true)) await context.enqueue({ kind: 'pull', number: pull.number });
      else if (isTargeted) await context.enqueue({ kind: 'commit', sha: pull.head.sha, cause: 'specs' });
    }
  }
  if (change && isDefault) await queueIssues(context, change, push.after);
  await session.mirror.tidy();
}
