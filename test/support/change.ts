// A pull request that exists only in memory, for tests of one rule.
import { ParseCache } from '../../src/parsing/parse-cache.js';
import { changedFiles } from '../../src/git/changes.js';
import { memorySnapshot } from '../../src/git/snapshot.js';
import { ChangeSet } from '../../src/change/change-set.js';
import { diffGraphs } from '../../src/change/diff.js';
import type { Intent } from '../../src/graph/intent.js';
import type { Problem } from '../../src/model/finding.js';
import { loadIntent } from '../../src/review/load.js';
import { RULE_BOOK } from '../../src/rules/index.js';
import type { Rule } from '../../src/rules/rule.js';
import type { Files } from './repo.js';

export type Texts = Record<string, string>;

export const intentOf = (files: Record<string, string | Buffer>, cache = new ParseCache()): Promise<Intent> =>
  loadIntent(memorySnapshot(files), { cache });

export async function changeOf(before: Texts, edits: Files, body = ''): Promise<ChangeSet> {
  const after: Record<string, string | Buffer> = { ...before };
  for (const [path, edit] of Object.entries(edits)) {
    if (edit === null) delete after[path];
    else after[path] = typeof edit === 'function' ? edit(before[path]!) : edit;
  }
  const base = await intentOf(before);
  const head = await intentOf(after, base.cache);
  const [files, diff] = [changedFiles(base.snapshot, head.snapshot), diffGraphs(base.graph, head.graph)];
  const comparison = { base, head, policy: base, target: base, proposed: head, files, diff };
  return new ChangeSet(comparison, { title: '', body, branch: '' }, []);
}

/** What a rule finds that the merge base did not have. */
export async function introducedBy(rule: Rule, before: Texts, edits: Files, body = ''): Promise<Problem[]> {
  const problems = await rule.onChange!(await changeOf(before, edits, body), RULE_BOOK);
  return problems.filter(({ existing }) => !existing);
}
