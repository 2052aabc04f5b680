import type { TraceFacts } from '../code/trace/index.js';
import { isPhaseMarker } from '../code/trace/scaffolding.js';
import { touchedFacts } from '../trace/stated/changed-tags.js';
import { alreadyThere } from '../model/existing.js';
import { quoted } from '../model/finding.js';
import type { Rule } from './rule.js';

const markersOf = (files: Map<string, TraceFacts>) =>
  [...files].flatMap(([path, { markers = [] }]) => markers.map((marker) => ({ ...marker, path })));

export const leftoverMarker: Rule = {
  name: 'leftover-marker',
  firesWhen: 'A phase marker such as `TODO(green-phase)` is added and left.',
  why: 'The marker stands for work that was to be finished before the merge.',
  level: 'warn',
  group: 'drift',
  async onChange(change) {
    const { before, after } = await touchedFacts(change);
    const markers = markersOf(after);
    const existing = alreadyThere(markersOf(before), markers, ({ name, text }) => `${name} ${text}`);
    const added = markers.filter((marker) => !existing.has(marker));
    for (const { path, line, text } of added.filter(({ name }) => name === 'BLOCKED_BY'))
      change.notes.add(`${quoted(`${path}:${line}`)} is blocked by ${quoted(text)}.`);

    return added.filter(isPhaseMarker).map(({ name, text, path, line }) => ({
      message: `${quoted(text ? `${name}: ${text}` : name)} was added and is still here.`,
      fix: 'Finish that phase and delete the comment, or mark future work with `EXTEND(name)`.',
      path,
      line,
      // The code under it works, so it is no reason to block.
      atMost: name.startsWith('REFACTOR') ? 'warn' : undefined,
    }));
  },
};
