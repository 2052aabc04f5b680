import { traitsOf } from '../formats/index.js';
import type { ChangeSet } from '../change/change-set.js';
import { governedCode, withRealChanges, type GovernedCode } from '../trace/governed-code.js';
import type { Intent } from '../graph/intent.js';
import { quoted, quotedList } from '../model/finding.js';
import { isApproved, type Node } from '../model/graph.js';
import type { Rule } from './rule.js';

/** Unless its format requires approval, a spec with no status says nothing about approval. */
export function recordsApproval(spec: Node): boolean {
  const traits = traitsOf(spec);
  return traits.recordsApproval === true && (traits.requiresApproval === true || spec.status !== undefined);
}

const onTargetBranch = (change: ChangeSet, { id }: Node): Node | undefined =>
  change.policy.graph.get(id) ?? change.policy.graph.get(change.idAtBase(id));

async function mayBeBuilt(change: ChangeSet, spec: Node): Promise<boolean> {
  const onTarget = onTargetBranch(change, spec);
  if (!recordsApproval(onTarget ?? spec) || isApproved(onTarget)) return true;
  const isInThisChange = change.files.some(({ path }) => path === spec.path || spec.files?.includes(path));
  if (!change.approvals || !isInThisChange) return false;
  return (await change.approvals.approversOf(change.subject(spec.path, spec.id))).length > 0;
}

export const specNotApproved: Rule = {
  name: 'spec-not-approved',
  firesWhen:
    'None of the specs cited or changed for some code is approved or implemented on the target branch, or approved by an owner here. Only in formats that record approval.',
  why: 'Code that merges before its spec is agreed makes the decision for the team.',
  level: 'warn',
  group: 'drift',
  async onChange(change) {
    const hasApprovals = ({ graph }: Intent): boolean =>
      [...graph.ofType('spec'), ...graph.ofType('feature')].some(recordsApproval);
    if (!change.sides.some(hasApprovals)) return [];
    const unapproved: GovernedCode[] = [];
    for (const group of await governedCode(change)) {
      const verdicts = await Promise.all(group.claimed.map((spec) => mayBeBuilt(change, spec)));
      if (verdicts.length > 0 && !verdicts.includes(true)) unapproved.push(group);
    }
    return (await withRealChanges(change, unapproved)).map(({ files, claimed }) => {
      const spec = claimed[0]!;
      const paths = files.map(({ path }) => path);
      const onTarget = onTargetBranch(change, spec);
      const state = onTarget ? `is ${onTarget.status ?? 'not approved'} on` : 'is not yet on';
      return {
        message: `The change to ${quotedList(paths, 2)} builds ${quoted(spec.id)}, which ${state} the target branch.`,
        fix: 'Merge the approved spec first, or set it to approved here and have an owner approve this pull request.',
        path: files[0]!.path,
        line: 1,
        node: spec.id,
        key: [spec.id, ...paths].join('\n'),
      };
    });
  },
};
