import type { ChangeSet } from '../../change/change-set.js';
import type { ChangedNode } from '../../change/diff.js';
import type { Graph } from '../../graph/graph.js';
import { quoted, quotedList, type Problem } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import { listed } from '../../model/words.js';
import type { Rule } from '../rule.js';

const citedBy = (graph: Graph, id: string): string[] =>
  graph.from(id, 'implements', 'depends_on').map((edge) => edge.dst);
const labelIn = (id: string): string => id.slice(id.indexOf('#') + 1);

function wordsFor(
  who: string,
  stale: string[],
  meantNow: (id: string) => string | undefined,
): Pick<Problem, 'message' | 'fix'> {
  const moves = stale.map(
    (id) => `${quoted(labelIn(id))} ${meantNow(id) ? `is now ${quoted(labelIn(meantNow(id)!))}` : 'is gone'}`,
  );
  return {
    message: `${who} still cites ${quotedList(stale.map(labelIn))}, which now ${stale.length > 1 ? 'mean' : 'means'} something else.`,
    fix: `Correct the citation: what was ${listed(moves, 6)}.`,
  };
}

function problemsOf({ base, head, diff }: ChangeSet, earlier: Node, gone: Set<string>): Problem[] {
  const citing = head.graph.get(diff.renumbered.get(earlier.id) ?? earlier.id);
  if (!citing || gone.has(earlier.id)) return [];
  // A citation that stays as it is written follows its document to a new id.
  const asWritten = (id: string): string => id.replace(/^[^#]+(?=#)/, (spec) => diff.renumbered.get(spec) ?? spec);
  const meanings = new Map(
    citedBy(base.graph, earlier.id).map((id) => [
      asWritten(id),
      gone.has(id) ? undefined : (diff.renumbered.get(id) ?? asWritten(id)),
    ]),
  );
  const [before, after] = [[...meanings.keys()], new Set(citedBy(head.graph, citing.id))];
  const meantNow = (id: string): string | undefined => meanings.get(id);
  const intended = new Set(before.map(meantNow));
  const isUntouched = before.length === after.size && before.every((id) => after.has(id));
  const stale = before.filter((id) => after.has(id) && meantNow(id) !== id && (isUntouched || !intended.has(id)));
  // Where all that it meant is still cited, the numbers only changed places, or its author has seen to them.
  if (stale.every((id) => after.has(meantNow(id) ?? ''))) return [];

  return [
    { ...wordsFor(quoted(citing.label!), stale, meantNow), path: citing.path, line: citing.line, node: citing.id },
  ];
}

/** The passages of a design that are as they were, though a number in them has moved. */
function problemsInProse({ head, diff }: ChangeSet, { before, after }: ChangedNode, gone: Set<string>): Problem[] {
  const earlier = new Set(before.citations?.map(({ passage }) => passage));
  const meantNow = (id: string): string | undefined => (gone.has(id) ? undefined : (diff.renumbered.get(id) ?? id));
  return (after.citations ?? []).flatMap(({ passage, labels, path, line }) => {
    const stale = labels
      .filter((label) => earlier.has(passage) && head.graph.get(`${after.id}#${label}`))
      .map((label) => `${before.id}#${label}`)
      .filter((id) => labelIn(meantNow(id) ?? '') !== labelIn(id));
    if (stale.every((id) => labels.includes(labelIn(meantNow(id) ?? '')))) return [];
    return [{ ...wordsFor('The design', stale, meantNow), path, line, node: after.id }];
  });
}

/** A criterion is cited by its place in a list, so one that is inserted or removed repoints the citations after it. */
export const repointedCitation = (format: string): Rule => ({
  name: `${format}/repointed-citation`,
  firesWhen: 'A task or a design still cites a number that an insertion or removal has given to another criterion.',
  why: 'The citation still resolves, so nobody sees that it now means something else.',
  level: 'warn',
  group: 'graph',
  onChange(change) {
    const { base, diff } = change;
    const gone = new Set(diff.removed.map(({ id }) => id));
    const moved = [...diff.renumbered.keys()].filter((id) => id.startsWith(`${format}:`));
    const citing = new Set(
      [...moved, ...(moved.length > 0 ? gone : [])].flatMap((id) => base.graph.sources(id, 'implements', 'depends_on')),
    );
    return [
      ...[...citing].filter((node) => node.format === format).flatMap((node) => problemsOf(change, node, gone)),
      ...diff.changed
        .filter(({ after }) => after.format === format)
        .flatMap((spec) => problemsInProse(change, spec, gone)),
    ];
  },
});
