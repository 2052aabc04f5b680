import { oncePer } from '../model/collections.js';
import type { ChangeSet } from '../change/change-set.js';
import { quotedList, type Problem } from '../model/finding.js';
import { bufLosses } from './policy/buf.js';
import { componentLosses } from './policy/components.js';
import { configLosses } from './policy/config.js';
import { gateLosses } from './policy/gates.js';
import { LevelsInForce, type Loss } from './policy/loss.js';
import { ownerLosses } from './policy/owners.js';
import type { Rule, RuleBook } from './rule.js';

const lossesByChange = oncePer((_: ChangeSet) => ({}) as { losses?: Promise<Loss[]> });

async function findLosses(change: ChangeSet, rules: RuleBook): Promise<Loss[]> {
  const forces = new LevelsInForce(change, rules);
  const losses = [
    ...configLosses(forces),
    ...gateLosses(forces),
    ...componentLosses(forces),
    ...(await bufLosses(forces)),
    ...(await ownerLosses(forces)),
  ];
  return losses.filter((loss) => loss.level === 'block' || loss.level === 'warn');
}

/** The ways in which a pull request takes force from a gate or a rule. The risk flag shows them too. */
export function policyLosses(change: ChangeSet, rules: RuleBook): Promise<Loss[]> {
  return (lossesByChange(change).losses ??= findLosses(change, rules));
}

export const policyWeakened: Rule = {
  name: 'policy-weakened',
  firesWhen: 'A gate or a rule loses force.',
  why: 'Otherwise one pull request could remove a check, and the next could do what it forbade.',
  level: 'block',
  group: 'graph',
  async onChange(change, rules) {
    const problems: Problem[] = [];
    for (const { level, message, path, line, node, detail } of await policyLosses(change, rules)) {
      const subject = change.subject(path, node);
      const approvers = (await change.approvals?.approversOf(subject)) ?? [];
      const owners = (await change.approvals?.ownersOf(subject)) ?? 'an owner';
      const problem = { message, path, line, node, key: `${message} ${detail ?? ''}` };
      if (approvers.length > 0)
        problems.push({ ...problem, fix: `Approved by ${quotedList(approvers)}.`, atMost: 'info' });
      else problems.push({ ...problem, fix: `Undo it, or ask ${owners} for an approving review.`, atMost: level });
    }
    return problems;
  },
};
