import { declarationDigest } from '../code/declarations.js';
import { tokenize } from '../code/tokens.js';
import type { ProtectedCode } from '../code/trace/scaffolding.js';
import { readText } from '../git/snapshot.js';
import type { ChangeSet } from '../change/change-set.js';
import { touchedFacts } from '../trace/stated/changed-tags.js';
import { quoted, type Problem } from '../model/finding.js';
import type { Rule } from './rule.js';

/** Taking the comment away lifts the protection, provided that the code stays as it is in that pull request. */
async function standsUnmarked(
  { head }: ChangeSet,
  path: string,
  { firstToken, digest }: ProtectedCode,
): Promise<boolean> {
  const code = tokenize((await readText(head.snapshot, path)) ?? '', path).filter(({ kind }) => kind !== 'comment');
  return code.some(
    ({ kind, text, indent }, at) =>
      indent !== undefined &&
      (kind === 'string' ? '' : text) === firstToken &&
      declarationDigest(code, at, path) === digest,
  );
}

export const protectedCode: Rule = {
  name: 'protected-code',
  firesWhen: 'Code under `LEAVE_ALONE` changes.',
  why: 'Someone marked this code as not to be changed, for a reason that a diff does not show.',
  level: 'warn',
  group: 'drift',
  async onChange(change) {
    const { before, after } = await touchedFacts(change);
    const intact = new Set(
      [...after.values()].flatMap((facts) => facts.protectedCode ?? []).map(({ digest }) => digest),
    );
    const problems: Problem[] = [];
    for (const [path, facts] of before) {
      for (const region of facts.protectedCode ?? []) {
        if (intact.has(region.digest) || (after.has(path) && (await standsUnmarked(change, path, region)))) continue;
        const { name, reason } = region;
        const alike = after.get(path)?.protectedCode?.filter((each) => each.reason === reason) ?? [];
        const now = alike.find((each) => each.name === name) ?? alike[0];
        problems.push({
          message: `${name ? quoted(name) : 'Code'} is marked \`LEAVE_ALONE\`${reason && ` (${quoted(reason)})`}, and this pull request changes or removes it.`,
          fix: 'Undo the edit, or first remove the marker in a pull request of its own.',
          path,
          line: now?.line ?? 1,
          key: `${path} ${region.digest} ${now?.digest}`,
        });
      }
    }
    return problems;
  },
};
