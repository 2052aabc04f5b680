// Whether the default branch's rules make the verdict count.
import * as z from 'zod';
import { CODEOWNERS_PATHS, parseCodeOwners } from '../../config/codeowners.js';
import type { Api } from '../../github/client/api.js';
import { nothingOn } from '../../github/client/errors.js';
import { readRemoteFile } from '../../github/client/files.js';
import type { Repo } from '../../github/client/schemas.js';
import type { Protection } from '../../github/pulls/protection.js';
import { quoted } from '../../model/finding.js';
import { ok, problem, unknown, warning, type Diagnosis } from './diagnosis.js';

/** Who reports the check. */
export interface Source {
  id?: number;
  words: string;
}

export const hasRule = ({ rules }: Protection, type: string): boolean => rules.some((rule) => rule.type === type);

/** Without `source`, any one that is chosen will do. */
export function checkRequired(repo: Repo, protection: Protection, name: string, source?: Source): Diagnosis {
  const [branch, check] = [quoted(repo.default_branch), quoted(name)];
  const choose = `choose ${source?.words ?? 'the App or GitHub Actions'} as its source`;
  const entries = protection.requiredChecks.filter((each) => each.name === name);
  if (entries.length === 0) {
    const fix = `In Settings → Rules → Rulesets, add "Require status checks to pass" with ${check}, and ${choose}.`;
    const detail = protection.requiredChecks.find((each) => each.name.startsWith(`${name} / `));
    if (detail) return warning('required-check', `${branch} requires ${quoted(detail.name)}, and not ${check}.`, fix);
    return problem('required-check', `${branch} does not require the check ${check}, so it blocks no merge.`, fix);
  }
  const sources = entries.flatMap((each) => each.source ?? []);
  const fix = `In the rule that requires it, ${choose}.`;
  if (sources.length === 0)
    return problem('required-check', `${check} is required from any source, so anyone who can write can pass it.`, fix);
  const other = sources.find((id) => id !== (source?.id ?? id));
  if (other)
    return problem('required-check', `${check} is required from another source, the App with id ${other}.`, fix);
  const from = source?.id ? source.words : `the App with id ${sources[0]}`;
  return ok('required-check', `${branch} requires the check ${check} from ${from}.`);
}

const classicSchema = z.object({
  required_pull_request_reviews: z.object({ require_code_owner_reviews: z.boolean().optional() }).optional(),
});

/** Undefined where classic protection may ask for it, which only an admin can read. */
async function needsOwnerReview(api: Api, repo: Repo, protection: Protection): Promise<boolean | undefined> {
  if (protection.rules.some(({ parameters }) => parameters?.require_code_owner_review)) return true;
  if (!protection.hasClassic) return false;
  const path = `/repos/${repo.full_name}/branches/${encodeURIComponent(repo.default_branch)}/protection`;
  const classic = await api.get(classicSchema, path).catch(nothingOn(403, 404));
  return classic && (classic.required_pull_request_reviews?.require_code_owner_reviews ?? false);
}

/** A pull request runs its own copy of the workflow, so someone must have to approve a change to it. */
export async function checkGuard(api: Api, repo: Repo, protection: Protection, path: string): Promise<Diagnosis> {
  let ownersPath = CODEOWNERS_PATHS[0]!;
  let text: string | undefined;
  for (ownersPath of CODEOWNERS_PATHS) {
    text = await readRemoteFile(api, repo.full_name, ownersPath);
    if (text !== undefined) break;
  }
  const ownersOf = parseCodeOwners(text ?? '');
  const risk = 'A pull request can edit the workflow, and so pass itself';
  const unowned = [path, ownersPath].find((each) => ownersOf(each).length === 0);
  if (unowned) {
    const fix =
      "Put `/.github/ @your/maintainers` in `.github/CODEOWNERS` and require a code owner's review, or use the App.";
    return problem('guard', `${risk}: ${quoted(unowned)} has no code owner.`, fix);
  }
  const isRequired = await needsOwnerReview(api, repo, protection);
  const fix = `In the rules of ${quoted(repo.default_branch)}, turn on "Require review from Code Owners".`;
  if (isRequired === undefined)
    return unknown(
      'guard',
      'The workflow has a code owner. Only an admin can see whether their review is required.',
      fix,
    );
  if (!isRequired) return problem('guard', `${risk}: its code owner's review is not required.`, fix);
  return ok('guard', "A change to the workflow needs a code owner's review.");
}
