// The intent diff as a reader wants it: a line for each document, with its details below. Text and Markdown share it.
import { groupBy } from '../model/collections.js';
import { quoted } from '../model/finding.js';
import type { NodeChange, Progress } from '../model/report.js';
import { nounOf } from '../model/nouns.js';
import { countByType } from './specs-found.js';
import {
  changedWords,
  deltaDetails,
  fileDetails,
  linkDetails,
  mergeDetails,
  partsDetails,
  shortName,
  type Detail,
  type DiffView,
} from './change-details.js';

export { edgeWords, shortName, type Detail, type DiffView } from './change-details.js';

export interface ChangeEntry {
  node: NodeChange;
  /** "Changed spec". */
  verb: string;
  /** What follows the title, such as a new status or a count of parts. */
  remarks: string[];
  details: Detail[];
}

const VERBS = { added: 'New', changed: 'Changed', removed: 'Removed', archived: 'Archived' };

function entryOf(view: DiffView, node: NodeChange, parts: NodeChange[], merged: NodeChange[]): ChangeEntry {
  const { from, to } = node.status ?? {};
  const status =
    node.change === 'changed' && node.status
      ? `${from ?? 'no status'} → ${to ?? 'no status'}`
      : node.change === 'added'
        ? to
        : undefined;
  const isWhole = node.change === 'added' || node.change === 'removed';
  const links = linkDetails(view, node);
  // The Links section says the same as the edges, and less clearly.
  const sections = node.sections.filter(({ name }) => links.length === 0 || name.toLowerCase() !== 'links');
  return {
    node,
    verb: `${VERBS[node.change]} ${node.kind === 'change' ? 'proposal' : nounOf(node.type)}`,
    remarks: [status ?? '', isWhole ? countByType(parts) : ''].filter(Boolean),
    details: [
      ...mergeDetails(merged),
      ...deltaDetails(node),
      ...fileDetails(node),
      ...(isWhole ? [] : partsDetails(view, parts, node)),
      ...sections.map(({ name, before, after }) => ({ lead: name, words: changedWords(before, after) })),
      ...links,
    ],
  };
}

/** A document that is added or removed whole gets a count of its parts, and no row for each. */
export function changeEntries(view: DiffView): ChangeEntry[] {
  // What archiving a proposal does to the main specs is part of that one event.
  const byProposal = groupBy(view.changes, (node) => node.merged_from);
  const changes = byProposal.get(undefined) ?? [];
  const ids = new Set(changes.map(({ id }) => id));
  const byParent = groupBy(changes, ({ parent }) => (parent !== undefined && ids.has(parent) ? parent : undefined));
  return (byParent.get(undefined) ?? []).map((node) =>
    entryOf(view, node, byParent.get(node.id) ?? [], byProposal.get(node.id) ?? []),
  );
}

/** "3 of 12 tasks done, 2 in this pull request". */
export function progressLine({ spec, of, done, total, ticked, unticked }: Progress): string {
  const boxes = of === 'task' ? 'tasks done' : 'criteria met';
  const moves = [
    ticked.length > 0 && `${ticked.length} in this pull request`,
    unticked.length > 0 && `${unticked.length} reopened`,
  ];
  return `${quoted(shortName({ id: spec }))}: ${[`${done} of ${total} ${boxes}`, ...moves].filter(Boolean).join(', ')}.`;
}
