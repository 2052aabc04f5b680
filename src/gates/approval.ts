import * as z from 'zod';
import { documentMoves } from '../change/change-set.js';
import { movedAcross } from '../change/gate-crossings.js';
import { coversNode } from '../graph/gate-scope.js';
import { componentsAround, ownerSources, type OwnedFile } from '../graph/owners.js';
import { uniqueBy } from '../model/collections.js';
import { digest } from '../model/digest.js';
import { quoted, type Problem } from '../model/finding.js';
import { plural } from '../model/words.js';
import { settingsOf, type Check, type GateContext, type DescribedCheck } from './check.js';
import { contentKey } from './content-key.js';

/** A ticked box or a re-wrapped line needs no approval. */
function subjectsOf({ gate, change, nodes, files }: GateContext): OwnedFile[] {
  const removed = change.diff.removed.filter((node) => !node.parent && coversNode(gate, change.base.graph, node));
  return [
    ...[...nodes, ...removed, ...movedAcross(gate, change).outOf].map((node) => change.subject(node.path, node.id)),
    ...files.filter(({ path }) => !change.isIntentFile(path)).map(({ path }) => change.subject(path)),
  ];
}

/** A covered document that passes to other owners needs the word of the old ones and of the new. */
async function handovers({ gate, change }: GateContext): Promise<OwnedFile[]> {
  const ownersOf = async (subject: OwnedFile): Promise<string> => {
    const [source] = await ownerSources(change.policy, subject);
    return source?.owners.toSorted().join() ?? '';
  };
  const subjects: OwnedFile[] = [];
  for (const { after } of documentMoves(change)) {
    if (!coversNode(gate, change.head.graph, after)) continue;
    const from = change.subject(after.path, after.id);
    const to = { path: after.path, components: componentsAround(change.head, after.path, after.id) };
    if ((await ownersOf(from)) !== (await ownersOf(to))) subjects.push(from, to);
  }
  return subjects;
}

const runApproval: Check = async (context) => {
  const { count } = settingsOf(context, z.object({ count: z.number().int().min(1).default(1) }));
  const subjects = [...subjectsOf(context), ...(await handovers(context))];
  const { approvals } = context.change;
  if (subjects.length === 0) return { problems: [] };
  if (!approvals)
    return {
      problems: [],
      pending: { reason: 'It needs the reviews of a pull request, which only the App and the Action can see.' },
    };

  const problems: Problem[] = [];
  for (const subject of subjects) {
    const given = (await approvals.approversOf(subject)).length;
    if (given >= count) continue;
    const owners = await approvals.ownersOf(subject);
    problems.push({
      message: `The change to ${quoted(subject.path)} needs ${plural(count, 'approval')} from its owners, and this version has ${given || 'none'}.`,
      fix: `Ask ${owners} for an approving review.`,
      path: subject.path,
      line: 1,
      node: subject.components[0]?.id,
      key: digest([owners, contentKey(context)]),
    });
  }
  return { problems: uniqueBy(problems, ({ key }) => key) };
};

export const approval: DescribedCheck = {
  failsWhen: 'A covered change has fewer approving reviews from its owners than required.',
  why: 'Some decisions belong to certain people.',
  run: runApproval,
};
