import { unreadableFile as diagnosticFor } from '../formats/source.js';
import type { Rule } from './rule.js';

/** Readers report their own files. The config is read before any of them. */
export const unreadableFile: Rule = {
  name: 'unreadable-file',
  firesWhen: 'A spec, component, gate or config file cannot be read.',
  why: 'What cannot be read cannot be checked, and would pass unseen.',
  level: 'block',
  group: 'graph',
  onTree({ configFile: { path, failure } }) {
    return failure
      ? [{ ...diagnosticFor(path, failure), fix: 'Correct the file. No review can run under a broken config.' }]
      : [];
  },
};
