import { quoted } from '../../model/finding.js';
import type { Command } from '../pulls/commands.js';
import { answer, findComment } from '../pulls/comments.js';
import { nothingOn } from '../client/errors.js';
import { sameLogin } from '../client/identity.js';
import { currentPlans } from '../issues/sync.js';
import { canWrite } from '../client/people.js';
import { ordersIn } from '../pulls/orders.js';
import { findPull } from '../pulls/pulls.js';
import type { Session } from '../client/session.js';

export interface CommandEffects {
  /** The pull request is to be reviewed again. */
  review: boolean;
  /** The specs whose issues are to be written. */
  specs: string[];
}

const USAGE = 'The commands are `/intent waive FINGERPRINT reason`, `/intent recheck` and `/intent approve SPEC`.';

async function approvedSpecs(session: Session, author: string, names: string[], refusals: string[]): Promise<string[]> {
  if (!(await canWrite(session.people, author))) {
    refusals.push('Only someone with write permission can approve a spec.');
    return [];
  }
  const { enabled, planned } = await currentPlans(session, names);
  if (!enabled) refusals.push('Issues are switched off by `issues.enabled` in the config.');
  for (const { found, problem } of planned) {
    if (!found)
      refusals.push(`${problem} A spec can be approved once it is on ${quoted(session.repo.default_branch)}.`);
  }
  return planned.filter(({ found }) => found).map(({ spec }) => spec);
}

/** Reads a comment afresh, checks its writer's rights through the API, and answers what is refused. */
export async function runCommentCommands(session: Session, number: number, id: number): Promise<CommandEffects> {
  const comment = await findComment(session, number, id);
  const { given, doubts } = await ordersIn(session, comment ? [comment] : []);
  if (doubts.length > 0) await answer(session, number, doubts).catch(nothingOn(403));
  const commands = given[0]?.commands ?? [];
  const has = (name: Command['name']) => commands.some((command) => command.name === name);
  const orders: CommandEffects = { review: false, specs: [] };
  if (!comment) return orders;
  const author = comment.user.login;
  const refusals = has('unknown') ? [USAGE] : [];

  const names = commands.flatMap((command) => (command.name === 'approve' ? command.spec : []));
  if (names.length > 0) orders.specs = await approvedSpecs(session, author, names, refusals);
  if (has('recheck') || has('waive')) {
    const pull = await findPull(session, number);
    // The review itself judges a waiver.
    const mayAsk = async () => has('waive') || sameLogin(author, pull!.user.login) || canWrite(session.people, author);
    if (pull?.state !== 'open') refusals.push('That command works on an open pull request.');
    else if (await mayAsk()) orders.review = true;
    else refusals.push('Only the author, or someone with write permission, can ask for a new review.');
  }
  if (refusals.length > 0) {
    await answer(session, number, [{ id: String(id), author, reason: refusals.join(' ') }]).catch(nothingOn(403));
  }
  return orders;
}
