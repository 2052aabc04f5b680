import type { ChangeSet } from '../change/change-set.js';
import { componentsOf, declaredDependencies, includesId } from '../graph/components.js';
import { newCrossings } from '../change/new-imports.js';
import { uniqueBy } from '../model/collections.js';
import { quoted } from '../model/finding.js';
import { isApproved } from '../model/graph.js';
import type { RiskFlag } from '../model/report.js';
import { approvedEdits } from '../rules/approval-missing.js';
import { RULE_BOOK } from '../rules/index.js';
import { policyLosses } from '../rules/policy-weakened.js';
import { breakingChangeFlags } from './contracts.js';

function dependencyFlag(from: string, to: string): RiskFlag {
  return {
    kind: 'new-cross-component-dep',
    node: from,
    detail: `${quoted(from)} now depends on ${quoted(to)}.`,
    severity: 'medium',
  };
}

function declaredDependencyFlags({ base, head: { graph }, diff }: ChangeSet): RiskFlag[] {
  return diff.edgesAdded.flatMap(({ src, type, dst }) => {
    const [source, target] = [graph.get(src), graph.get(dst)];
    if (!source || !target || (type !== 'depends_on' && type !== 'consumes')) return [];
    const [from] = componentsOf(graph, source);
    const providers = componentsOf(graph, target);
    if (!from || providers.some(({ id }) => id === from.id)) return [];
    const known = declaredDependencies(base.graph, from.id);
    return providers.filter(({ id }) => !includesId(known, id)).map(({ id }) => dependencyFlag(from.id, id));
  });
}

function approvedSpecFlags({ diff }: ChangeSet): RiskFlag[] {
  const flag = (node: string, deed: string): RiskFlag => {
    return {
      kind: 'approved-spec-changed',
      node,
      detail: `${quoted(node)} was approved, and is ${deed} here.`,
      severity: 'medium',
    };
  };
  const removed = diff.removed.filter((node) => (node.type === 'spec' || node.type === 'adr') && isApproved(node));
  return [
    ...approvedEdits(diff).map(({ after }) => flag(after.id, 'changed')),
    ...removed.map(({ id }) => flag(id, 'removed')),
  ];
}

/** What a reviewer should look at. Flags never block. */
export async function riskFlags(change: ChangeSet): Promise<RiskFlag[]> {
  const losses = await policyLosses(change, RULE_BOOK);
  const imported = (await newCrossings(change)).map(({ from, into }) => dependencyFlag(from!.id, into[0]!.id));
  return [
    ...(await breakingChangeFlags(change)),
    ...losses.map(({ node, path, message }): RiskFlag => ({
      kind: 'policy-weakened',
      node: node ?? path,
      detail: message,
      severity: 'high',
    })),
    ...uniqueBy([...declaredDependencyFlags(change), ...imported], ({ detail }) => detail),
    ...approvedSpecFlags(change),
  ];
}
