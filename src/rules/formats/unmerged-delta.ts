import { archivedProposals, isMerged } from '../../change/deltas.js';
import { quotedList } from '../../model/finding.js';
import type { Rule } from '../rule.js';

/** Only for information: a team may archive without merging on purpose, or improve the words as it merges. */
export const unmergedDelta: Rule = {
  name: 'openspec/unmerged-delta',
  firesWhen: 'A change is archived, and one of its deltas is not in the main spec.',
  why: 'The main spec no longer says what was built.',
  level: 'info',
  group: 'graph',
  onChange: ({ head, diff }) =>
    archivedProposals(diff).flatMap(({ before, after }) => {
      const titles = before.deltas!.filter((delta) => !isMerged(head.graph, delta)).map((delta) => delta.title);
      if (titles.length === 0) return [];
      const message = `This change is archived, but the main specs do not say what it says about ${quotedList(titles)}.`;
      return [
        {
          message,
          fix: 'Archive it with `openspec archive`, which merges its deltas.',
          path: after.path,
          line: after.line,
          node: after.id,
        },
      ];
    }),
};
