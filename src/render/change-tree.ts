// The intent diff as a reader wants it: a line for each document, with its details below. Text and Markdown share it.
import { OWN_TEXT } from '../graph/diff-meaning.js';
import { groupBy } from '../model/collections.js';
import { quoted } from '../model/finding.js';
import type { NodeChange, Progress, Report } from '../model/report.js';
import { countByType, nounOf } from './census.js';
import { wordDiff, type WordRun } from './word-diff.js';

export type DiffView = Pick<Report, 'changes' | 'progress'> & {
  diff: Pick<Report['diff'], 'edges_added' | 'edges_removed'>;
};

export interface Detail {
  /** Plain text with names in backticks. */
  lead: string;
  words?: WordRun[];
  /** Where the lead links to. */
  node?: NodeChange;
}

export interface ChangeEntry {
  node: NodeChange;
  /** "Changed spec". */
  verb: string;
  /** What follows the title, such as a new status or a count of parts. */
  remarks: string[];
  details: Detail[];
}

const VERBS = { added: 'New', changed: 'Changed', removed: 'Removed', archived: 'Archived' };

/** What the team calls a node: `FR-004`, and not `spec-kit:001-login#FR-004`. */
export const shortName = ({ id, label }: { id: string; label?: string }): string =>
  label ?? id.replace(/^[a-z-]+:/, '');

export const edgeWords = (type: string): string => type.replace('_', ' ');

function partDetails(part: NodeChange): Detail[] {
  const lead = `${quoted(shortName(part))} ${part.change}`;
  if (part.sections.length === 0)
    return [{ lead: part.status ? `${lead}, now ${quoted(part.status.to ?? 'no status')}` : lead, node: part }];
  return part.sections.map(({ name, before, after }) => ({
    lead: name === OWN_TEXT ? lead : `${lead} (${name})`,
    words: wordDiff(before, after),
    node: part,
  }));
}

function linkDetails({ diff }: DiffView, node: NodeChange): Detail[] {
  const describe = (edges: typeof diff.edges_added, prefix: string): Detail[] =>
    [
      ...groupBy(
        edges.filter(({ src }) => src === node.id),
        ({ type }) => type,
      ),
    ].map(([type, group]) => ({
      lead: `${prefix} ${edgeWords(type)} ${group.map(({ dst }) => quoted(shortName({ id: dst }))).join(', ')}`,
    }));
  if (node.change === 'removed') return [];
  return [
    ...describe(diff.edges_added, node.change === 'added' ? 'It' : 'Now'),
    ...describe(diff.edges_removed, 'No longer'),
  ];
}

function entryOf(view: DiffView, node: NodeChange, parts: NodeChange[]): ChangeEntry {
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
    verb: `${VERBS[node.change]} ${nounOf(node.type)}`,
    remarks: [status ?? '', isWhole ? countByType(parts) : ''].filter(Boolean),
    details: [
      ...(isWhole ? [] : parts.flatMap(partDetails)),
      ...sections.map(({ name, before, after }) => ({ lead: name, words: wordDiff(before, after) })),
      ...links,
    ],
  };
}

/** A document that is added or removed whole gets a count of its parts, and no row for each. */
export function changeEntries(view: DiffView): ChangeEntry[] {
  const ids = new Set(view.changes.map(({ id }) => id));
  const byParent = groupBy(view.changes, ({ parent }) =>
    parent !== undefined && ids.has(parent) ? parent : undefined,
  );
  return (byParent.get(undefined) ?? []).map((node) => entryOf(view, node, byParent.get(node.id) ?? []));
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
