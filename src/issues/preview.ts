import type { ChangeSet } from '../change/change-set.js';
import { CannotJudge } from '../model/errors.js';
import { quoted } from '../model/finding.js';
import type { Report } from '../model/report.js';
import { workInCode } from './built.js';
import { newlyApproved } from './events.js';
import { totalsOf, unitsOf } from './units.js';

/** How many issues merging would open: a parent and its children for each spec that the change approves. */
export async function previewIssues({ diff, head, notes }: ChangeSet): Promise<Report['issues']> {
  const { graph, config } = head;
  const previews: Report['issues'] = [];
  for (const spec of config.issues.enabled ? newlyApproved(diff) : []) {
    try {
      const { built } = await workInCode(head, spec);
      const { issues: count, waves } = totalsOf(graph, spec, unitsOf(graph, spec, config.issues.per, built), built);
      if (count > 0) previews.push({ spec: spec.id, count, waves, built: built.size });
    } catch (error) {
      if (!(error instanceof CannotJudge)) throw error;
      notes.add(`Merging this opens no issues for ${quoted(spec.id)}. ${error.message}`);
    }
  }
  return previews;
}
