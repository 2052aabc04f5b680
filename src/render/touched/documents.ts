// The intent diff of a review: the edited requirements, and the rest, which does not repeat them.
import { groupBy, unique } from '../../model/collections.js';
import type { NodeChange, Progress, Report } from '../../model/report.js';
import { listed, plural } from '../../model/words.js';
import { changeEntries, shortName, type ChangeEntry, type DiffView } from '../change-tree.js';
import { requirementEdits, type RequirementEdit } from './edits.js';

export interface IntentEdits {
  edits: RequirementEdit[];
  documents: ChangeEntry[];
  /** Of the documents that are not new. */
  progress: Progress[];
}

function withoutTold(changes: NodeChange[], told: Set<string>): NodeChange[] {
  // A document that comes or goes whole has its parts counted.
  const isWhole = new Set(changes.filter(({ change }) => change !== 'changed').map(({ id }) => id));
  return changes
    .filter(({ id, parent, merged_from: proposal }) => !proposal && (!told.has(id) || isWhole.has(parent!)))
    .map((change) => ({
      ...change,
      deltas: change.deltas?.filter(
        ({ target, operation, withdrawn }) => withdrawn || operation === 'renamed' || !told.has(target),
      ),
    }));
}

function mergeRemark(merged: NodeChange[] = []): string[] {
  const parts = merged.filter(({ parent }) => parent);
  const specs = unique(parts.map(({ parent }) => shortName({ id: parent! })));
  return parts.length > 0 ? [`${plural(parts.length, 'requirement')} merged into ${listed(specs)}`] : [];
}

export function intentEdits(report: DiffView & Pick<Report, 'touched'>): IntentEdits {
  const edits = requirementEdits(report);
  const changes = withoutTold(report.changes, new Set(edits.map(({ entry }) => entry.node)));
  const hasToldParts = new Set(edits.map(({ entry }) => entry.edit!.proposal ?? entry.spec));
  const merges = groupBy(report.changes, (change) => change.merged_from);
  const isNew = new Set(changes.filter(({ change }) => change === 'added').map(({ id }) => id));
  const ofNew = groupBy(report.progress, ({ spec }) => (isNew.has(spec) ? spec : undefined));
  const doneRemarks = (id: string): string[] =>
    (ofNew.get(id) ?? []).map(
      ({ of, done, total }) => `${done === total ? 'all' : done} ${of === 'task' ? 'done' : 'met'}`,
    );
  const documents = changeEntries({ ...report, changes })
    .map((entry) => ({
      ...entry,
      remarks: [...entry.remarks, ...mergeRemark(merges.get(entry.node.id)), ...doneRemarks(entry.node.id)],
    }))
    .filter(
      ({ node, remarks, details }) =>
        node.change !== 'changed' || remarks.length + details.length > 0 || !hasToldParts.has(node.id),
    );
  return { edits, documents, progress: ofNew.get(undefined) ?? [] };
}
