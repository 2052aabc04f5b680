import type { Context, ContextEntry } from '../queries/context.js';
import { noSuchFile } from '../graph/places.js';
import { percent, plural } from '../model/words.js';
import { oneLine } from './escape.js';

const TITLES: Record<ContextEntry['kind'], string> = {
  task: 'Tasks',
  spec: 'Specs',
  requirement: 'Requirements',
  decision: 'Decisions',
  dependencies: 'Dependencies',
  gate: 'Gates',
};

/** For an agent, which reads it as it is. Each entry is one line, so repository text cannot pose as our headings. */
export function renderContext({ subject, missing, entries, left_out: leftOut }: Context): string {
  const warning = missing ? [oneLine(noSuchFile(subject, missing.nearest))] : [];
  if (entries.length + leftOut === 0) return warning[0] ?? oneLine(`No spec, decision or gate applies to ${subject}.`);
  const sections = Object.entries(TITLES).flatMap(([kind, title]) => {
    const lines = entries
      .filter((entry) => entry.kind === kind)
      .map(({ id, text, path, line, inferred }) => {
        const guess = inferred ? `; a guess, ${percent(inferred.confidence)}: ${inferred.reason}` : '';
        return oneLine(`- ${id} (${path}:${line}${guess}): ${text}`);
      });
    return lines.length > 0 ? [[`## ${title}`, ...lines].join('\n')] : [];
  });
  const closing = leftOut > 0 ? [`${plural(leftOut, 'entry', 'entries')} did not fit the budget.`] : [];
  return [oneLine(`# Context for ${subject}`), ...warning, ...sections, ...closing].join('\n\n');
}
