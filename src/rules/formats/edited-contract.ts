import { isDocFile, isTestFile } from '../../code/file-roles.js';
import { BLUEPRINT } from '../../formats/sdd-blueprint/artifact.js';
import type { ChangeSet } from '../../change/change-set.js';
import { quoted, type Problem } from '../../model/finding.js';
import { anyGlob } from '../../model/globs.js';
import type { Rule } from '../rule.js';

/** The generator may run after the code was merged, and bring its output in a pull request of its own. */
function isRegeneration({ pullRequest: { author, title }, commitMessages }: ChangeSet): boolean {
  const subjects = [title, ...commitMessages.map((message) => message.split('\n')[0]!)];
  return author?.endsWith('[bot]') || subjects.some((text) => /\b(?:re|auto)?-?generat(?:e|ed|ion)\b/i.test(text));
}

/** The contracts inside a workspace are generated from its code. One that lies elsewhere is written by hand. */
export const editedContract: Rule = {
  name: `${BLUEPRINT}/edited-contract`,
  firesWhen: "A contract inside a workspace changes, and none of that workspace's code does.",
  why: 'Such contracts are generated, so an edit by hand will be overwritten.',
  level: 'info',
  group: 'drift',
  onChange(change) {
    const { base, files, diff } = change;
    if (diff.editedContracts.size === 0 || isRegeneration(change)) return [];
    const workspaces = base.graph.ofType('component').filter(({ format }) => format === BLUEPRINT);
    return workspaces.flatMap((workspace): Problem[] => {
      const isInside = anyGlob(workspace.codePaths ?? []);
      const changed = files.filter(({ path }) => isInside(path));
      const contracts = new Map(
        base.graph.targets(workspace.id, 'provides').map((node) => [node.contracts?.[0], node]),
      );
      if (changed.some(({ path }) => !contracts.has(path) && !isDocFile(path) && !isTestFile(path))) return [];
      return changed
        .filter(({ path, status }) => status === 'modified' && contracts.has(path) && diff.editedContracts.has(path))
        .map(({ path }) => ({
          message: `${quoted(path)} is generated from the code of ${quoted(workspace.title)}, which did not change.`,
          fix: 'Change the code and generate the contract again. If it is generated, say so in the title.',
          path,
          line: 1,
          node: contracts.get(path)!.id,
        }));
    });
  },
};
