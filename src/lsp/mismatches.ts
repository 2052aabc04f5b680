// Where what has been typed contradicts a spec. It takes a comparison with the branch's start, so it has a slower round.
import { ChangeSet } from '../change/change-set.js';
import { changedFiles } from '../git/changes.js';
import type { Repository } from '../git/repository.js';
import { nothingIfLacking } from '../model/errors.js';
import type { Finding } from '../model/report.js';
import { diffIntents } from '../review/compare.js';
import { toFindings } from '../review/findings.js';
import { loadIntent } from '../review/load.js';
import { RULE_BOOK } from '../rules/index.js';
import { nameMismatch } from '../rules/name-mismatch/index.js';
import { valueMismatch } from '../rules/value-mismatch/index.js';
import type { Workspace } from './workspace.js';

async function startOfBranch(repository: Repository): Promise<string> {
  const trunk = await repository.defaultBranch().catch(nothingIfLacking);
  return (trunk && (await repository.findFork(trunk, 'HEAD'))?.mergeBase) ?? 'HEAD';
}

/** Nothing in a plain folder, or before the first commit. */
export async function mismatchFindings(workspace: Workspace): Promise<Finding[]> {
  const { repository } = workspace;
  const snapshot = await startOfBranch(repository)
    .then((start) => repository.snapshot(start))
    .catch(nothingIfLacking);
  if (!snapshot) return [];
  const head = await workspace.withTypedCode();
  const base = await loadIntent(snapshot, { cache: head.cache });
  const files = changedFiles(base.snapshot, head.snapshot);
  const comparison = {
    base,
    head,
    policy: base,
    target: base,
    proposed: head,
    files,
    diff: await diffIntents(base, head, files),
  };
  const change = new ChangeSet(comparison, { title: '', body: '', branch: await repository.currentBranch() }, []);

  const findings: Finding[] = [];
  for (const rule of [valueMismatch, nameMismatch]) {
    const level = RULE_BOOK.levelOf(rule.name, base);
    if (level !== 'off')
      findings.push(
        ...toFindings(await rule.onChange!(change, RULE_BOOK), { rule: rule.name, group: rule.group, level }),
      );
  }
  return findings;
}
