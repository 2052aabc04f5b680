import type { ChangeSet } from '../../change/change-set.js';
import { archivedProposals, isMerged } from '../../change/deltas.js';
import { quoted, quotedList, type Problem } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import type { Rule } from '../rule.js';

/** Archiving passes over such a file in silence. Its author may have merged it by hand. */
function strayDeltas({ diff }: ChangeSet, { id, strayDeltaFiles = [], sections = [] }: Node): Problem[] {
  const edited = [...diff.added, ...diff.removed, ...diff.changed.map(({ after }) => after)];
  const titles = edited.filter(({ type }) => type === 'requirement').map(({ title }) => title);
  return strayDeltaFiles
    .filter(
      (path) =>
        !sections.some((section) => section.path === path && titles.some((title) => section.text.includes(title))),
    )
    .map((path) => ({
      message: `This change is archived, but OpenSpec found no delta in ${quoted(path)}, so the main specs lack it.`,
      fix: 'Copy its requirements into the main spec of their capability.',
      path,
      line: 1,
      node: id,
    }));
}

function unmerged({ head }: ChangeSet, before: Node, { id, path, line }: Node): Problem[] {
  const titles = before.deltas!.filter((delta) => !isMerged(head.graph, delta)).map((delta) => delta.title);
  if (titles.length === 0) return [];
  const message = `This change is archived, but the main specs do not say what it says about ${quotedList(titles)}.`;
  return [{ message, fix: 'Archive it with `openspec archive`, which merges its deltas.', path, line, node: id }];
}

/** Only for information: a team may archive without merging on purpose, or improve the words as it merges. */
export const unmergedDelta: Rule = {
  name: 'openspec/unmerged-delta',
  firesWhen: 'A change is archived, and one of its deltas is not in the main spec.',
  why: 'The main spec no longer says what was built.',
  level: 'info',
  group: 'graph',
  onChange(change) {
    const archived = archivedProposals(change.diff);
    const archivedAtOnce = change.diff.added.filter(({ status }) => status === 'archived');
    return [
      ...archived.flatMap(({ before, after }) => unmerged(change, before, after)),
      ...[...archived.map(({ after }) => after), ...archivedAtOnce].flatMap((node) => strayDeltas(change, node)),
    ];
  },
};
