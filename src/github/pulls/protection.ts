import * as z from 'zod';
import { quoted } from '../../model/finding.js';
import { CHECK_NAMES } from '../../render/checks.js';
import type { Api } from '../client/api.js';
import { nothingOn } from '../client/errors.js';
import type { Session } from '../client/session.js';

const [MAIN_CHECK] = CHECK_NAMES;

const branchSchema = z.object({
  protected: z.boolean().optional(),
  protection: z
    .object({
      enabled: z.boolean().optional(),
      required_status_checks: z
        .object({
          enforcement_level: z.string().optional(),
          contexts: z.array(z.string()).default([]),
          checks: z.array(z.object({ context: z.string(), app_id: z.number().nullish() })).default([]),
        })
        .nullish(),
    })
    .nullish(),
});

const ruleSchema = z.object({
  type: z.string(),
  parameters: z
    .object({
      required_approving_review_count: z.number().optional(),
      require_code_owner_review: z.boolean().optional(),
      workflows: z.array(z.object({ path: z.string() })).optional(),
      required_status_checks: z
        .array(z.object({ context: z.string(), integration_id: z.number().nullish() }))
        .optional(),
    })
    .optional(),
});

/** What guards a branch, as far as a token without `administration: read` can see. */
export interface Protection {
  /** True under any rule at all, even one that only forbids deleting the branch. */
  isProtected: boolean;
  /** Whether classic protection may apply. Only its required checks can be seen. */
  hasClassic: boolean;
  /** From every ruleset that applies. */
  rules: z.infer<typeof ruleSchema>[];
  /** From rulesets and classic protection. `source` is the id of the App that must report it. */
  requiredChecks: { name: string; source?: number }[];
}

export async function protectionOf(api: Api, branch: string): Promise<Protection> {
  const name = encodeURIComponent(branch);
  const found = await api.get(branchSchema, `/branches/${name}`).catch(nothingOn(404));
  if (!found?.protected) return { isProtected: false, hasClassic: false, rules: [], requiredChecks: [] };
  // An older server, and a private repository on a free plan, have no rulesets.
  const rules = (await api.list(ruleSchema, `/rules/branches/${name}`).catch(nothingOn(403, 404))) ?? [];
  const classic = found.protection?.required_status_checks;
  const { contexts = [], checks = [] } = classic?.enforcement_level === 'off' ? {} : (classic ?? {});
  const requiredChecks = [
    ...rules
      .flatMap(({ parameters }) => parameters?.required_status_checks ?? [])
      .map(({ context, integration_id }) => ({ name: context, source: integration_id ?? undefined })),
    // Classic protection writes "any source" as null or -1.
    ...checks.map(({ context, app_id: id }) => ({ name: context, source: id && id > 0 ? id : undefined })),
    ...contexts.filter((each) => !checks.some(({ context }) => context === each)).map((each) => ({ name: each })),
  ];
  return { isProtected: true, hasClassic: found.protection?.enabled !== false, rules, requiredChecks };
}

/** Whether weaker rules can reach the branch only past a reviewer, or past our own check. */
function guardsItsRules({ rules, requiredChecks }: Protection): boolean {
  const needsReview = rules.some(
    ({ type, parameters }) => type === 'pull_request' && parameters?.required_approving_review_count !== 0,
  );
  return needsReview || requiredChecks.some(({ name }) => name === MAIN_CHECK);
}

/** The branch whose rules judge. An author can choose any unguarded branch as the target, and write its rules. */
export async function policyBranch({ api, repo, access }: Session, target: string, trunk?: string): Promise<string> {
  for (const branch of trunk ? [target, trunk] : [target]) {
    if (branch === repo.default_branch) break;
    const protection = await protectionOf(api, branch);
    if (guardsItsRules(protection)) return branch;
    if (protection.isProtected) {
      const why = `it requires neither the check ${quoted(MAIN_CHECK)} nor, in a ruleset, an approving review`;
      access.warn(`The rules on ${quoted(branch)} do not judge, because ${why}.`);
    }
  }
  return repo.default_branch;
}
