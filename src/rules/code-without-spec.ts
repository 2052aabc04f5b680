import type { FileChange } from '../git/changes.js';
import { governedCode, withRealChanges } from '../trace/governed-code.js';
import { quotedList } from '../model/finding.js';
import type { Rule } from './rule.js';

export const codeWithoutSpec: Rule = {
  name: 'code-without-spec',
  firesWhen:
    "Governed code changes, and the pull request neither cites nor changes a spec that governs it. Until the config names this rule, only a declared component's code counts.",
  why: 'A spec stays true only if those who change its code look at it.',
  level: 'warn',
  group: 'drift',
  async onChange(change) {
    // A plan that names a file does not own it, unless the team has asked for this rule.
    const isAskedFor = change.policy.config.rules['code-without-spec'] !== undefined;
    if (!isAskedFor && change.sides.every(({ graph }) => graph.ofType('component').length === 0)) return [];
    const counts = ({ path }: FileChange): boolean => isAskedFor || change.componentsAt(path).length > 0;
    const unclaimed = (await governedCode(change))
      .filter((group) => group.claimed.length === 0)
      .map((group) => ({ ...group, files: group.files.filter(counts) }));
    return (await withRealChanges(change, unclaimed)).map(({ files, specs }) => {
      const paths = files.map((file) => file.path);
      const names = quotedList(
        specs.map((spec) => spec.id),
        3,
        'or',
      );
      return {
        message: `${quotedList(paths, 2)} changed, and this pull request neither cites nor changes a spec that governs ${paths.length === 1 ? 'it' : 'them'}.`,
        fix: `Name ${names} in the title, the description or a commit message, or update the spec to match.`,
        path: paths[0]!,
        line: 1,
        node: change.componentsAt(paths[0]!)[0]?.id ?? specs[0]!.id,
        key: paths.join('\n'),
      };
    });
  },
};
