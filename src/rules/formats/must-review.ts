import { CODD } from '../../formats/codd/document.js';
import { unique } from '../../model/collections.js';
import { quoted, quotedList } from '../../model/finding.js';
import type { Rule } from '../rule.js';

/** A convention ties a document to others, and to code and data, that must be read when it or its basis changes. */
export const mustReview: Rule = {
  name: `${CODD}/must-review`,
  firesWhen: 'A document changes, and it or a direct dependant has convention targets.',
  why: 'The team has named these targets as what to review after such a change.',
  level: 'info',
  group: 'graph',
  onChange({ head: { graph }, diff }) {
    const changed = diff.changed
      .filter(({ after, sections }) => after.format === CODD && sections.length > 0)
      .map(({ after }) => after);
    if (changed.length === 0) return [];
    const inThisChange = new Set([...changed, ...diff.added].map(({ id }) => id));
    // Code and data are no nodes, so the links to them dangle.
    const conventions = [...graph.edges, ...graph.dangling].filter(
      ({ type, src, dst }) => type === 'relates_to' && src.startsWith(`${CODD}:`) && !inThisChange.has(dst),
    );
    return changed.flatMap(({ id, label, path, line }) => {
      const holders = new Set([id, ...graph.to(id, 'depends_on', 'implements').map(({ src }) => src)]);
      const root = id.slice(0, -label!.length);
      const targets = unique(
        conventions.filter(({ src }) => holders.has(src)).map(({ dst }) => dst.slice(root.length)),
      );
      if (targets.length === 0) return [];
      return {
        message: `${quoted(label!)} changed, so its conventions and those of its dependants ask for a review of ${quotedList(targets, 6)}.`,
        fix: 'Check that each convention still holds.',
        path,
        line,
        node: id,
      };
    });
  },
};
