// `intent doctor`: what is missing for the bot to work on one repository. It only reads.
import * as z from 'zod';
import { Api } from '../../github/client/api.js';
import { hasStatus, nothingOn, reasonForUsers } from '../../github/client/errors.js';
import { repoSchema, type Repo } from '../../github/client/schemas.js';
import { protectionOf, type Protection } from '../../github/pulls/protection.js';
import { gateEventOf, jobName } from '../../github/workflow/read.js';
import { WORKFLOW_PATH } from '../../render/workflow.js';
import { CannotJudge } from '../../model/errors.js';
import { quoted } from '../../model/finding.js';
import { CHECK_NAMES } from '../../render/checks.js';
import { apiUrlOf, privateKeyOf } from '../settings.js';
import { checkApp, signAsApp, type AppKeys } from './app.js';
import { checkGuard, checkRequired, hasRule } from './branch.js';
import { ok, problem, unknown, warning, type Diagnosis } from './diagnosis.js';
import { checkClock, checkConnection, checkFetch, checkGit } from './machine.js';
import { checkAction, checkEvents, checkJob, checkPermissions, findJob } from './workflow.js';

const [MAIN_CHECK] = CHECK_NAMES;
const repoWithIssues = repoSchema.extend({ has_issues: z.boolean().default(true) });

function credentialsIn(env: NodeJS.ProcessEnv): AppKeys | string {
  const token = (env.GITHUB_TOKEN || env.GH_TOKEN)?.trim();
  if (env.APP_ID?.trim()) {
    if (!/^\d+$/.test(env.APP_ID.trim())) throw new CannotJudge("APP_ID must be the App's number.");
    return { appId: Number(env.APP_ID), privateKey: privateKeyOf(env) };
  }
  if (token) return token;
  throw new CannotJudge('Set GITHUB_TOKEN to check the Action, or APP_ID and PRIVATE_KEY to check the App.');
}

function checkRepository({ full_name: name, archived, has_issues }: z.infer<typeof repoWithIssues>): Diagnosis {
  if (archived) return problem('repository', `${name} is archived, so nothing can be written there.`);
  if (has_issues) return ok('repository', `${name} can be read, and has issues.`);
  const fix = 'Switch them on in its settings, or set `issues: { enabled: false }` in the config.';
  return warning('repository', `Issues are switched off in ${name}, so an approved spec opens none.`, fix);
}

async function* checkActionSetUp(api: Api, repo: Repo, protection: Protection): AsyncGenerator<Diagnosis> {
  const job = await findJob(api, repo);
  const byRuleset = protection.rules.flatMap(({ parameters }) => parameters?.workflows ?? []);
  const required = byRuleset.find(({ path }) => /intent/i.test(path));
  if (required) {
    const message = `A ruleset requires ${quoted(required.path)}, which was not read. Approvals, edits and commands do not start it.`;
    return yield warning('workflow', message, 'Re-run its job by hand after those.');
  }
  const actions = await api.get(z.object({ id: z.number() }), '/apps/github-actions').catch(nothingOn(403, 404));
  if (!job) {
    const message = `No valid workflow on ${quoted(repo.default_branch)} runs the Action.`;
    const isAppsCheck = protection.requiredChecks.some(
      ({ name, source }) => name === MAIN_CHECK && source && source !== actions?.id,
    );
    const forApp = 'check the App, run this with its APP_ID and PRIVATE_KEY.';
    yield isAppsCheck
      ? unknown('workflow', `${message} Another App reports the check.`, `To ${forApp}`)
      : problem('workflow', message, `Run \`intent init\`, and merge ${WORKFLOW_PATH}. Or, to ${forApp}`);
    return yield checkRequired(repo, protection, MAIN_CHECK);
  }
  yield* checkJob(job);
  yield await checkAction(api, repo, job);
  yield* checkPermissions(job);
  yield* checkEvents(job, hasRule(protection, 'merge_queue'));
  const name = jobName(job, gateEventOf(job.workflow) ?? 'pull_request') ?? MAIN_CHECK;
  // With `check-runs`, the check comes from whichever App's token the workflow has.
  const source = job.step.with?.['check-runs'] ? undefined : { id: actions?.id, words: 'GitHub Actions' };
  yield checkRequired(repo, protection, name, source);
  yield await checkGuard(api, repo, protection, job.path);
}

/** It ends early where a problem leaves nothing more to look at. */
async function* examine(name: string, baseUrl: string, credentials: AppKeys | string): AsyncGenerator<Diagnosis> {
  const app = typeof credentials === 'string' ? undefined : credentials;
  const client = (token: () => string) => new Api({ baseUrl, token: async () => token(), patienceMs: 0 });
  const git = await checkGit();
  yield git;
  const { diagnosis: connection, aheadMs } = await checkConnection(baseUrl);
  yield connection;
  if (connection.status !== 'ok') return;
  yield checkClock(aheadMs, app !== undefined);

  const { found = [], token } = app
    ? await checkApp(
        client(() => signAsApp(app, aheadMs)),
        name,
      )
    : { token: credentials as string };
  yield* found;
  if (!token) return;
  const api = client(() => token);
  let repo: z.infer<typeof repoWithIssues>;
  try {
    repo = await api.get(repoWithIssues, `/repos/${name}`);
  } catch (error) {
    if (hasStatus(error, 401))
      return yield problem('credentials', 'GitHub does not accept the token.', 'It may have expired.');
    if (!hasStatus(error, 403, 404)) throw error;
    const why = error.status === 403 ? ` ${reasonForUsers(error)}` : '';
    return yield problem(
      'repository',
      `${name} does not exist, or the token cannot read it.${why}`,
      'Check the name, and what the token may reach.',
    );
  }
  yield checkRepository(repo);
  if (git.status === 'ok') yield await checkFetch({ url: repo.clone_url, token: async () => token });

  const protection = await protectionOf(api.under(`/repos/${repo.full_name}`), repo.default_branch).catch(
    nothingOn(403),
  );
  if (!protection)
    yield problem('permissions', 'The branch and its files cannot be read.', 'That needs `contents: read`.');
  else if (app) yield checkRequired(repo, protection, MAIN_CHECK, { id: app.appId, words: 'this App' });
  else yield* checkActionSetUp(api, repo, protection);
}

/** The App's credentials check the App, and a token checks the Action. */
export async function diagnose(name: string, env: NodeJS.ProcessEnv): Promise<Diagnosis[]> {
  if (!/^[\w-]+\/(?!\.+$)[\w.-]+$/.test(name)) throw new CannotJudge(`${quoted(name)} is not of the form OWNER/NAME.`);
  const found: Diagnosis[] = [];
  const steps = examine(name, apiUrlOf(env), credentialsIn(env));
  try {
    for await (const diagnosis of steps) found.push(diagnosis);
  } catch (error) {
    if (!(error instanceof CannotJudge)) throw error;
    found.push(problem('connection', `The rest could not be looked at. ${reasonForUsers(error)}`));
  }
  return found;
}
