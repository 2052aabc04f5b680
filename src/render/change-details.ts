// The rows below one document in the intent diff.
import { OWN_TEXT } from '../change/diff-meaning.js';
import { groupBy, oncePer } from '../model/collections.js';
import { quoted, quotedList } from '../model/finding.js';
import type { NodeChange, Report } from '../model/report.js';
import { countByType } from './specs-found.js';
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

const MOST_PARTS_LISTED = 8;
const DELTA_WORDS = {
  added: ['Adds', 'to'],
  modified: ['Changes', 'in'],
  removed: ['Removes', 'from'],
  renamed: ['Renames', 'in'],
} as const;

/** What the team calls a node: `FR-004`, and not `spec-kit:001-login#FR-004`. */
export const shortName = ({ id, label }: { id: string; label?: string }): string =>
  label ?? id.replace(/^[a-z-]+:/, '');

function splitPartId(id: string): [spec: string, name: string] {
  const [spec = '', ...rest] = shortName({ id }).split('#');
  return [spec, rest.join('#')];
}

export const edgeWords = (type: string): string => type.replace('_', ' ');

/** Emphasis and heading marks are noise in a quotation, unless they are all that changed. */
export function changedWords(before: string, after: string): WordRun[] {
  const [old = '', current = ''] = [before, after].map((text) => text.replace(/\*\*|(?<=^|\s)#{3,6} /g, ''));
  return old === current ? wordDiff(before, after) : wordDiff(old, current);
}

function partDetails(view: DiffView, part: NodeChange, owner: NodeChange): Detail[] {
  const lead = `${quoted(shortName(part))} ${part.change}`;
  if (part.sections.length === 0) {
    const facts = [
      ...(part.status ? [`now ${quoted(part.status.to ?? 'no status')}`] : []),
      ...linkDetails(view, part).map((link) => link.lead.replace(/^./, (first) => first.toLowerCase())),
    ];
    return [{ lead: [lead, ...facts].join(', '), node: part }];
  }
  // What many parts share, such as a feature's Background, is shown once, with their spec.
  const isShared = ({ name, after }: NodeChange['sections'][number]): boolean =>
    owner.sections.some((own) => own.name.toLowerCase() === name && own.after === after);
  return part.sections
    .filter((section) => !isShared(section))
    .map(({ name, before, after }) => ({
      lead: name === OWN_TEXT ? lead : `${lead} (${name})`,
      words: changedWords(before, after),
      node: part,
    }));
}

/** Where the name is the id, as in OpenSpec, a new name removes one part and adds another with the same text. */
export function partsDetails(view: DiffView, parts: NodeChange[], owner: NodeChange): Detail[] {
  const removed = groupBy(
    parts.filter(({ change }) => change === 'removed'),
    ({ sections }) => sections[0]?.before,
  );
  const renames = parts.flatMap((part) => {
    const text = part.change === 'added' ? part.sections[0]?.after : undefined;
    const earlier = text ? removed.get(text)?.shift() : undefined;
    return earlier ? [{ earlier, part }] : [];
  });
  const renamed = new Set(renames.flatMap(({ earlier, part }) => [earlier, part]));
  return [
    ...renames.map(({ earlier, part }) => ({
      lead: `${quoted(shortName(earlier))} renamed to ${quoted(shortName(part))}`,
      node: part,
    })),
    ...groupedDetails(
      view,
      parts.filter((part) => !renamed.has(part)),
      owner,
    ),
  ];
}

/** Many parts that come or go together, as with a new task list, get one row. */
function groupedDetails(view: DiffView, parts: NodeChange[], owner: NodeChange): Detail[] {
  return [...groupBy(parts, ({ change, type }) => `${change} ${type}`).values()].flatMap((group) => {
    const [first, last] = [group[0]!, group.at(-1)!];
    if (first.change === 'changed' || group.length <= MOST_PARTS_LISTED)
      return group.flatMap((part) => partDetails(view, part, owner));
    return [
      {
        lead: `${countByType(group)} ${first.change}, from ${quoted(shortName(first))} to ${quoted(shortName(last))}`,
        node: first,
      },
    ];
  });
}

export function deltaDetails({ deltas = [] }: NodeChange): Detail[] {
  return deltas.map(({ operation, target, renamed_to: renamedTo, before, after, withdrawn }) => {
    const [spec, name] = splitPartId(target);
    const [verb, preposition] = DELTA_WORDS[operation];
    const object = `${quoted(name)}${renamedTo ? ` to ${quoted(splitPartId(renamedTo)[1])}` : ''} ${preposition} ${quoted(spec)}`;
    if (withdrawn) return { lead: `No longer ${verb.toLowerCase()} ${object}` };
    return { lead: `${verb} ${object}`, words: before === after ? undefined : changedWords(before, after) };
  });
}

export function mergeDetails(merged: NodeChange[]): Detail[] {
  const parts = merged.filter(({ parent }) => parent !== undefined);
  return [...groupBy(parts, ({ parent }) => parent!)].map(([id, group]) => {
    const outcomes = [...groupBy(group, ({ change }) => change)].map(
      ([change, nodes]) => `${quotedList(nodes.map(shortName))} ${change}`,
    );
    return { lead: `Merged into ${quoted(shortName({ id }))}: ${outcomes.join('; ')}` };
  });
}

export function fileDetails({ files }: NodeChange): Detail[] {
  return (['added', 'removed'] as const).flatMap((change) =>
    files?.[change].length ? [{ lead: `${quotedList(files[change], 6)} ${change}` }] : [],
  );
}

const bySource = oncePer((edges: DiffView['diff']['edges_added']) => groupBy(edges, ({ src }) => src));

export function linkDetails({ diff }: DiffView, node: NodeChange): Detail[] {
  const describe = (edges: typeof diff.edges_added, prefix: string): Detail[] =>
    [...groupBy(bySource(edges).get(node.id) ?? [], ({ type }) => type)].map(([type, group]) => ({
      lead: `${prefix} ${edgeWords(type)} ${group.map(({ dst }) => quoted(shortName({ id: dst }))).join(', ')}`,
    }));
  // A proposal's deltas say more exactly which specs it relates to.
  if (node.change === 'removed' || node.deltas) return [];
  return [
    ...describe(diff.edges_added, node.change === 'added' ? 'It' : 'Now'),
    ...describe(diff.edges_removed, 'No longer'),
  ];
}
