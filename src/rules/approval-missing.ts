import type { ChangeSet } from '../change/change-set.js';
import { isSpec } from '../graph/components.js';
import type { ChangedNode, GraphDiff } from '../change/diff.js';
import { textOf } from '../queries/export.js';
import { groupBy } from '../model/collections.js';
import { digest } from '../model/digest.js';
import { quoted, type Problem } from '../model/finding.js';
import { isApproved, type Node } from '../model/graph.js';
import type { Rule } from './rule.js';
import { recordsApproval } from './spec-not-approved.js';

/** A task that is a file with a status of its own, such as a work package, is approved apart from its spec. */
const isApprovedApart = (node: Node): boolean =>
  node.type === 'task' && node.status !== undefined && recordsApproval(node);

const takesApproval = (node: Node): boolean =>
  node.type === 'adr' || (isSpec(node) && recordsApproval(node)) || isApprovedApart(node);

/** The specs that count as changed only because such a task did. */
function changedOnlyApart({ added, removed, changed }: GraphDiff): Set<ChangedNode> {
  const partsOf = groupBy([...added, ...removed, ...changed.map(({ after }) => after)], ({ parent }) => parent);
  return new Set(
    changed.filter(({ after, sections }) => sections.length === 0 && partsOf.get(after.id)?.every(isApprovedApart)),
  );
}

/** Edits to approved specs and decisions. Marking one as implemented is progress, and no edit. */
export function approvedEdits(diff: GraphDiff): ChangedNode[] {
  const apart = changedOnlyApart(diff);
  return diff.changed.filter((change) => {
    const { before, after, isStatusOnly } = change;
    return takesApproval(before) && isApproved(before) && !((isStatusOnly || apart.has(change)) && isApproved(after));
  });
}

function needingApproval({ diff }: ChangeSet): { node: Node; deed: string }[] {
  const newlyApproved = [
    ...diff.added,
    ...diff.changed.filter(({ before }) => !isApproved(before)).map(({ after }) => after),
  ];
  const isApprovedDocument = (node: Node): boolean => takesApproval(node) && isApproved(node);
  return [
    ...newlyApproved
      .filter(isApprovedDocument)
      .map((node) => ({ node, deed: `sets ${quoted(node.id)} to ${node.status}` })),
    ...approvedEdits(diff).map(({ after: node }) => ({ node, deed: `edits the approved ${quoted(node.id)}` })),
    ...diff.removed
      .filter(isApprovedDocument)
      .map((node) => ({ node, deed: `removes the approved ${quoted(node.id)}` })),
  ];
}

export const approvalMissing: Rule = {
  name: 'approval-missing',
  firesWhen:
    "A spec, ADR or work package is set to approved, or an approved one is edited or removed, with no owner's approval. Only on GitHub.",
  why: 'A status that any author can set is no approval.',
  level: 'warn',
  group: 'drift',
  async onChange(change) {
    const { approvals } = change;
    if (!approvals) return [];
    const problems: Problem[] = [];
    for (const { node, deed } of needingApproval(change)) {
      const subject = change.subject(node.path, node.id);
      if ((await approvals.approversOf(subject)).length > 0) continue;
      problems.push({
        message: `This pull request ${deed}, and no owner has approved this version.`,
        fix: `Ask ${await approvals.ownersOf(subject)} for an approving review.`,
        path: node.path,
        line: node.line,
        node: node.id,
        key: digest([node.id, node.status, [node, ...change.head.graph.partsOf(node.id)].map(textOf)]),
      });
    }
    return problems;
  },
};
