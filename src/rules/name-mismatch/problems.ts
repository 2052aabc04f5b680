import type { ChangeSet } from '../../change/change-set.js';
import { quoted, type Problem } from '../../model/finding.js';
import type { Target } from '../../trace/inferred/targets.js';
import { requirementQuote } from '../requirement-quote.js';
import { deletedFiles } from './deleted-files.js';
import { droppedNames } from './dropped-names.js';
import { namesLeftBehind } from './left-behind.js';
import type { StatedName } from './stated-names.js';

export async function nameProblems(change: ChangeSet): Promise<Problem[]> {
  const says = async (requirement: Target, { sentence, written }: StatedName): Promise<string> =>
    `${quoted(requirement.id)} says ${await requirementQuote(change.head, requirement, sentence, written)}`;
  const problems: Problem[] = [];
  const add = (requirement: Target, { core }: StatedName, problem: Problem): void => {
    problems.push({
      ...problem,
      node: requirement.id,
      subject: core,
      key: [problem.path, requirement.id, core].join(' '),
    });
  };

  const deleted = deletedFiles(change);
  for (const { path, requirement, name } of deleted) {
    const message = `This file is deleted, and ${await says(requirement, name)}.`;
    add(requirement, name, {
      message,
      fix: 'Keep the file, or change the requirement in this pull request.',
      path,
      line: 1,
    });
  }
  for (const { name, requirement, path, line, isGone } of await droppedNames(change)) {
    if (deleted.some((file) => file.path === path)) continue;
    add(requirement, name, {
      message: `The code drops ${quoted(name.core)}, and ${await says(requirement, name)}.`,
      fix: `Keep ${quoted(name.core)}, or change the requirement in this pull request.`,
      path,
      line,
      // That this line served the requirement is a guess.
      atMost: isGone ? undefined : 'warn',
    });
  }
  for (const { from, to, requirement, path, line } of await namesLeftBehind(change)) {
    add(requirement, from, {
      message: `The code still has ${quoted(from.core)}, and now ${await says(requirement, to)}.`,
      fix: `Change the code to ${quoted(to.core)}, or keep the old name in the requirement.`,
      path,
      line,
    });
  }
  return problems;
}
