import { currentOf, isMerged } from '../change/deltas.js';
import type { Graph } from '../graph/graph.js';
import { groupBy, uniqueBy } from '../model/collections.js';
import { quoted, quotedList, type Problem } from '../model/finding.js';
import type { Delta, Node } from '../model/graph.js';
import { nearest } from '../model/words.js';
import type { Rule } from './rule.js';

interface Edit {
  proposal: Node;
  delta: Delta;
}

// Each guess reads every requirement of a spec.
const MOST_GUESSES = 200;
const MOST_RIVALS_NAMED = 4;

const nameOf = (id: string): string => id.slice(id.indexOf(':') + 1);
const placeOf = ({ proposal, delta: { path, line } }: Edit) => ({ path, line, node: proposal.id });

/** OpenSpec can copy a proposal's deltas into the main specs and leave it open. Then it edits nothing any more. */
function isSynced(graph: Graph, deltas: Delta[]): boolean {
  return deltas.some(({ operation }) => operation !== 'removed') && deltas.every((delta) => isMerged(graph, delta));
}

function rivalries(edits: Edit[]): Problem[] {
  // A proposal may build on what another one adds.
  const groups = groupBy(edits, ({ delta }) => `${delta.operation === 'added'} ${delta.target}`);
  return [...groups].flatMap(([cause, group]) => {
    const rivals = uniqueBy(group, ({ proposal }) => proposal);
    return (rivals.length > 1 ? rivals : []).map((edit) => {
      const others = rivals
        .slice(0, MOST_RIVALS_NAMED)
        .filter((other) => other !== edit)
        .map(({ proposal }) => nameOf(proposal.id));
      return {
        message: `${quoted(nameOf(edit.proposal.id))} edits ${quoted(edit.delta.title)}, and so ${others.length > 1 ? 'do' : 'does'} the open ${quotedList(others)}.`,
        fix: 'The one that is archived last overwrites the other. Join them, or archive one and write the other against the result.',
        ...placeOf(edit),
        key: `${edit.proposal.id} ${cause}`,
        cause,
      };
    });
  });
}

function misfits(graph: Graph, edits: Edit[]): Problem[] {
  const coming = new Set(
    edits.flatMap(({ delta }) => (delta.operation === 'added' ? delta.target : (delta.renamedTo ?? []))),
  );
  const fits = ({ proposal, delta }: Edit): boolean =>
    delta.operation === 'added'
      ? !graph.get(delta.target) || isMerged(graph, delta)
      : coming.has(delta.target) || currentOf(graph, proposal, delta) !== undefined;

  return edits
    .filter((edit) => !fits(edit))
    .map((edit, index) => {
      const { operation, target, title } = edit.delta;
      const spec = target.slice(0, -title.length - 1);
      const marked = `${quoted(title)} is marked ${operation.toUpperCase()}, but ${quoted(nameOf(spec))}`;
      const place = { ...placeOf(edit), key: `${edit.proposal.id} ${operation} ${target}` };
      if (operation === 'added')
        return {
          message: `${marked} already has it.`,
          fix: 'Put it under MODIFIED, or give it another name.',
          ...place,
        };
      const guess =
        index < MOST_GUESSES
          ? nearest(
              title,
              graph.partsOf(spec).map((part) => part.title),
            )
          : undefined;
      const fix = guess
        ? `Did you mean ${quoted(guess)}?`
        : 'Use its heading exactly as the main spec has it, or put a new requirement under ADDED.';
      return { message: `${marked} has no such requirement.`, fix, ...place };
    });
}

export const conflictingChange: Rule = {
  name: 'conflicting-change',
  firesWhen: 'Two open proposals edit one requirement, or a delta names none that exists.',
  why: 'The proposal that is archived last would overwrite the other, or fail to apply.',
  level: 'warn',
  group: 'graph',
  holdsAfterMerge: true,
  onTree({ graph }) {
    const open = graph.ofType('spec').filter(({ deltas }) => deltas && !isSynced(graph, deltas));
    const edits = open.flatMap((proposal) => proposal.deltas!.map((delta) => ({ proposal, delta })));
    return [...rivalries(edits), ...misfits(graph, edits)];
  },
};
