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
  // Some readers know their files by content, and so would take a damaged one for somebody else's.
  async onChange({ base, head, files }) {
    const reported = new Set(head.graph.diagnostics.map(({ path }) => path));
    const lost = files
      .map(({ path }) => path)
      .filter((path) => base.graph.inFile(path).some((node) => node.path === path && !node.contracts))
      .filter((path) => head.graph.inFile(path).length === 0 && !reported.has(path));
    const { failures } = await head.cache.parse(head.snapshot, lost, { name: 'readable', parse: () => true });
    return [...failures].map(([path, failure]) => {
      const isGated = base.graph.inFile(path).some((node) => base.graph.isGated(node));
      return { ...diagnosticFor(path, failure), atMost: isGated ? undefined : 'warn' };
    });
  },
};
