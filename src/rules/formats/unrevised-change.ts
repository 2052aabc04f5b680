import { OWN_TEXT } from '../../change/diff-meaning.js';
import { quoted } from '../../model/finding.js';
import type { Rule } from '../rule.js';

// An item's links are kept up as other items are revised, which says nothing new about the item.
const statementOf = (text: string): string => text.split(/\b(?:Covers|Needs|Depends|Tags):/)[0]!.trim();

/** Only for information: a fix of the wording rightly keeps the revision. */
export const unrevisedChange: Rule = {
  name: 'openfasttrace/unrevised-change',
  firesWhen: 'An item has new text under its old revision.',
  why: 'Only a new revision tells those who cover the item to look again.',
  level: 'info',
  group: 'graph',
  onChange: ({ diff }) =>
    diff.changed
      .filter(({ before, after }) => after.revision !== undefined && after.revision === before.revision)
      .filter(({ sections }) =>
        sections.some(({ name, before, after }) => name === OWN_TEXT && statementOf(before) !== statementOf(after)),
      )
      .map(({ after: { id, label, revision, path, line } }) => ({
        message: `The text of ${quoted(label!)} changed, and its revision is still ${revision}.`,
        fix: 'If its meaning changed, raise the revision, so that what covers it is looked at again.',
        path,
        line,
        node: id,
      })),
};
