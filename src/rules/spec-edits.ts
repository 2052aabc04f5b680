// What a pull request does to the specs, for the rules that ask whether they follow its code.
import type { ChangeSet } from '../change/change-set.js';
import { oncePer } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import { deltasOfChange } from '../trace/inferred/change-links.js';
import { unarchivedDeltas, type Target } from '../trace/inferred/targets.js';

const textsOf = ({ text, sections = [], deltas = [] }: Node): string[] => [
  text ?? '',
  ...[...sections, ...deltas].map((each) => each.text),
];

/** All that the pull request writes or rewrites in specs, plans and tasks. */
export const newSpecText = oncePer(({ diff }: ChangeSet): string => {
  const rewritten = diff.changed.flatMap(({ sections }) => sections.map(({ after }) => after));
  return [...diff.added.flatMap(textsOf), ...rewritten, ...diff.ticked.flatMap(textsOf)].join('\n');
});

const proposedHere = oncePer((change: ChangeSet) => new Set(deltasOfChange(change).map(({ target }) => target)));

/** A requirement that the pull request leaves as it was, and brings or cites no proposal for. */
export function isUnchanged(change: ChangeSet, { id, text }: Target): boolean {
  const { graph } = change.base;
  const before = graph.get(change.idAtBase(id));
  const isOld =
    (before?.type === 'requirement' && before.text === text) ||
    unarchivedDeltas(graph).some((delta) => delta.text === text);
  return isOld && !proposedHere(change).has(id);
}
