import { AD_SDLC } from '../../formats/ad-sdlc/document.js';
import { SYNC_POINTS, syncPoints } from '../../formats/ad-sdlc/sync-points.js';
import { folderOf, inFolder } from '../../model/paths.js';
import type { Snapshot } from '../../git/snapshot.js';
import { groupBy } from '../../model/collections.js';
import { quoted, quotedList, type Problem } from '../../model/finding.js';
import type { Rule } from '../rule.js';

/** The nearest one above a document, or else the one that the root would have. */
function syncPointsFor({ files }: Snapshot, path: string): string {
  let folder = folderOf(path);
  while (folder !== '' && !files.has(inFolder(folder, SYNC_POINTS))) folder = folderOf(folder);
  return inFolder(folder, SYNC_POINTS);
}

/** The team's own list of which documents should change together. */
export const cascade: Rule = {
  name: `${AD_SDLC}/cascade`,
  firesWhen: 'A document changes, and those that the nearest `doc-sync-points.yaml` ties to it do not.',
  why: 'The team has said that these documents change together.',
  level: 'info',
  group: 'graph',
  async onChange({ policy, diff }) {
    // An approval asks nothing of the other documents.
    const edited = diff.changed.filter(({ isStatusOnly }) => !isStatusOnly).map(({ after }) => after);
    const documents = [...edited, ...diff.added].filter((node) => node.format === AD_SDLC && node.type === 'spec');
    const problems: Problem[] = [];
    for (const [file, touched] of groupBy(documents, ({ path }) => syncPointsFor(policy.snapshot, path))) {
      const { values } = await policy.cache.parse(policy.snapshot, [file], syncPoints);
      const byLabel = new Map(touched.map((node) => [node.label, node]));
      for (const { trigger, review_required: required } of values.get(file)?.cascades ?? []) {
        const node = byLabel.get(trigger);
        const untouched = required.filter((label) => !byLabel.has(label));
        if (!node || !edited.includes(node) || untouched.length === 0) continue;
        problems.push({
          message: `${quoted(trigger)} changed, and ${quotedList(untouched)} did not.`,
          fix: `${quoted(file)} asks for a review of them.`,
          path: node.path,
          line: node.line,
          node: node.id,
        });
      }
    }
    return problems;
  },
};
