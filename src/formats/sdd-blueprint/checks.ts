// The rules that SDD Blueprint gives its agents in prose.
import { quoted } from '../../model/finding.js';
import { isApproved, type Node } from '../../model/graph.js';
import { Draft } from '../shared/draft.js';
import type { Reading } from '../format.js';
import { BLUEPRINT, type Artifact } from './artifact.js';

export interface Feature extends Reading {
  artifacts: Artifact[];
  workspaces: Node[];
  /** The labels of the work packages that are in progress or done. */
  started: Set<string>;
  /** The labels that `status.yaml` has a status for. A document's own header is often out of date. */
  tracked: Set<string>;
}

const APPROVED_BEFORE: Record<string, string[]> = { FS: ['PRD'], IA: ['PRD'], TS: ['FS', 'IA'], WP: ['FS', 'IA'] };

function checkOrder(draft: Draft, documents: Node[], { started, tracked }: Feature): void {
  const isWaiting = (node: Node): boolean => tracked.has(node.label!) && !isApproved(node);
  const waiting = documents.filter(isWaiting);
  const firstWaiting = new Map(waiting.toReversed().map((node) => [node.kind, node]));
  for (const node of documents) {
    const [earlier] = (APPROVED_BEFORE[node.kind!] ?? []).flatMap((kind) => firstWaiting.get(kind) ?? []);
    if (earlier && isApproved(node)) {
      const message = `${quoted(node.label!)} is approved before ${quoted(earlier.label!)}.`;
      draft.report('approval-order', node, message, 'Approve them in order.');
    }
    const unapproved = isWaiting(node) ? node : firstWaiting.get('TS');
    if (unapproved && started.has(node.label!)) {
      const message = `Work on ${quoted(node.label!)} has begun before ${quoted(unapproved.label!)} is approved.`;
      draft.report('approval-order', node, message, 'Have it approved first.');
    }
  }
}

function checkCoverage(draft: Draft, { nodes, edges, artifacts }: Feature): void {
  for (const [kind, type, what] of [
    ['TS', 'verifies', 'test scenario'],
    ['WP', 'implements', 'work package'],
  ] as const) {
    const covered = new Set(edges.filter((edge) => edge.type === type).map((edge) => edge.dst));
    for (const node of artifacts.some((each) => each.kind === kind) ? nodes : []) {
      if (node.kind === 'AC' && !covered.has(node.id))
        draft.report('uncovered-criterion', node, `${quoted(node.label!)} has no ${what}.`, `Cover it in a ${what}.`);
    }
  }
}

export function checkFeature(feature: Feature): Reading {
  const draft = new Draft(BLUEPRINT);
  const documents = feature.nodes.filter(({ kind }) => kind !== 'AC');
  const approved = new Set(documents.filter(isApproved).map(({ path }) => path));
  const known = new Set(feature.workspaces.flatMap((node) => [node.label, ...(node.aliases ?? [])]));
  for (const { label, path, workspace, blockers } of feature.artifacts) {
    if (workspace && known.size > 0 && !known.has(workspace.path)) {
      const message = `${quoted(workspace.path)} is not in \`routes.yaml\`.`;
      draft.report(
        'unknown-workspace',
        { path, line: workspace.line },
        message,
        'Add it there, or correct the target.',
      );
    }
    if (approved.has(path) && blockers.length > 0) {
      const message = `${quoted(label)} is approved while a question that blocks approval is open.`;
      draft.report('blocking-question', { path, line: blockers[0]! }, message, 'Answer it and tick it.');
    }
  }
  checkOrder(draft, documents, feature);
  checkCoverage(draft, feature);
  return draft.reading;
}
