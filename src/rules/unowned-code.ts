import { isSourceFile } from '../code/languages.js';
import { quoted } from '../model/finding.js';
import type { Rule } from './rule.js';

export const unownedCode: Rule = {
  name: 'unowned-code',
  firesWhen: 'A new source file belongs to no component.',
  why: "No component's specs, owners or gates apply to it.",
  level: 'info',
  group: 'drift',
  onChange(change) {
    // Where no component has code, every file would be reported.
    if (!change.head.graph.ofType('component').some((component) => component.codePaths?.length)) return [];
    return change
      .codeFiles()
      .filter(({ path, status }) => status === 'added' && isSourceFile(path) && change.componentsAt(path).length === 0)
      .map(({ path }) => ({
        message: `The new file ${quoted(path)} belongs to no component.`,
        fix: "Move it into a component's folder, or add it to a component's `paths`.",
        path,
        line: 1,
      }));
  },
};
