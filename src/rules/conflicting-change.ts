import type { ChangeSet } from '../change/change-set.js';
import { currentOf, isMerged } from '../change/deltas.js';
import { comparable } from '../change/diff-meaning.js';
import type { Graph } from '../graph/graph.js';
import { groupBy, unique, uniqueBy } from '../model/collections.js';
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

/** OpenSpec renames first, one after the other, and refuses a name that is in use at that moment. */
function takenNames(graph: Graph, proposal: Node): Problem[] {
  const isInUse = new Map<string, boolean>();
  const renames = proposal.deltas!.filter((delta) => delta.renamedTo && !isMerged(graph, delta));
  const added = new Set(proposal.deltas!.filter(({ operation }) => operation === 'added').map(({ target }) => target));
  return renames.flatMap((delta) => {
    const name = delta.renamedTo!;
    const isTaken = name !== delta.target && (added.has(name) || (isInUse.get(name) ?? graph.get(name) !== undefined));
    isInUse.set(delta.target, false).set(name, true);
    if (!isTaken) return [];
    const message = `${quoted(delta.title)} is renamed to ${quoted(name.slice(name.indexOf('#') + 1))}, and another requirement has that name.`;
    return { message, fix: 'Choose a name that is free.', ...placeOf({ proposal, delta }) };
  });
}

/** A delta was written against the merge base. Archiving it would undo what the target branch has done since. */
function overtaken({ base, head, target, files }: ChangeSet): Problem[] {
  if (target.snapshot === base.snapshot) return [];
  const proposals = unique(files.flatMap(({ path }) => head.graph.inFile(path))).filter(({ deltas }) => deltas);
  return proposals.flatMap((proposal) =>
    proposal.deltas!.flatMap((delta) => {
      if (delta.operation !== 'modified' && delta.operation !== 'removed') return [];
      const [was, is] = [base, target].map(({ graph }) => currentOf(graph, proposal, delta)?.text);
      if (was === undefined || is === undefined) return [];
      const [before, now] = [comparable(was), comparable(is)];
      // A scenario that is only added has a check of its own.
      const onlyGained = delta.operation === 'modified' && now.startsWith(`${before} #### `);
      if (before === now || onlyGained || comparable(delta.text).includes(now)) return [];
      return {
        message: `${quoted(nameOf(proposal.id))} edits ${quoted(delta.title)}, which the target branch has changed since the fork.`,
        fix: 'Bring in the target branch, and write the delta against the new text. Archiving it as it is would undo that change.',
        ...placeOf({ proposal, delta }),
      };
    }),
  );
}

export const conflictingChange: Rule = {
  name: 'conflicting-change',
  firesWhen:
    'Two open proposals edit one requirement, or a delta does not fit the main spec: it names none that exists, takes a name that is in use, or was overtaken on the target branch.',
  why: 'The proposal that is archived last would overwrite the other, or fail to apply.',
  level: 'warn',
  group: 'graph',
  holdsAfterMerge: true,
  onTree({ graph }) {
    const open = graph.ofType('spec').filter(({ deltas }) => deltas && !isSynced(graph, deltas));
    const edits = open.flatMap((proposal) => proposal.deltas!.map((delta) => ({ proposal, delta })));
    return [...rivalries(edits), ...misfits(graph, edits), ...open.flatMap((proposal) => takenNames(graph, proposal))];
  },
  onChange: overtaken,
};
