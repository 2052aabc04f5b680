import type { ChangeSet } from '../change/change-set.js';
import { CannotJudge } from '../model/errors.js';
import { quoted } from '../model/finding.js';
import type { Report } from '../model/report.js';
import { newlyApproved } from './events.js';
import { stepsOf } from './order.js';

/** How many issues merging would open: a parent and its children for each spec that the change approves. */
export function previewIssues({ diff, head, notes }: ChangeSet): Report['issues'] {
  if (!head.config.issues.enabled) return [];
  return newlyApproved(diff).flatMap((spec) => {
    try {
      const children = stepsOf(head.graph, spec).length;
      return children > 0 ? [{ spec: spec.id, count: children + 1 }] : [];
    } catch (error) {
      if (!(error instanceof CannotJudge)) throw error;
      notes.add(`Merging this opens no issues for ${quoted(spec.id)}. ${error.message}`);
      return [];
    }
  });
}
