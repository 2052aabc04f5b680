import type { Repository } from '../../git/repository.js';
import { CannotJudge } from '../../model/errors.js';
import { quoted } from '../../model/finding.js';
import { RateLimited } from '../client/errors.js';
import { repoSchema } from '../client/schemas.js';
import { Session } from '../client/session.js';
import { tokenAccess } from '../client/token-access.js';
import type { Step } from './apply.js';
import { IssuesStopped } from './stopped.js';
import { currentPlans, writePlan, writingIssues } from './sync.js';

export interface Target {
  /** `owner/name`. */
  name: string;
  token: string;
  apiUrl?: string;
  cacheDir: string;
}

/** The `owner/name` of a clone's `origin`. */
export async function originOf(repository: Repository): Promise<string> {
  if (repository.kind === 'folder') throw new CannotJudge('This folder is no clone. Add --github OWNER/NAME.');
  const url = await repository.git(['remote', 'get-url', 'origin']).catch(() => '');
  const name = /^[^/].*[/:]([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/.exec(url.trim())?.[1];
  if (name) return name;
  throw new CannotJudge('The remote `origin` does not name a repository on GitHub. Add --github OWNER/NAME.');
}

/** Writes a spec's issues as the App would: from the default branch on GitHub, to which their links point. */
export async function writeIssuesFromCli(spec: string, { name, ...options }: Target, warn: (text: string) => void) {
  if (!/^[\w.-]+\/[\w.-]+$/.test(name)) throw new CannotJudge(`${quoted(name)} is not of the form OWNER/NAME.`);
  const access = await tokenAccess({ ...options, door: 'cli', warn });
  const repo = await access.api.find(repoSchema, `/repos/${name}`);
  if (!repo) throw new CannotJudge(`${quoted(name)} does not exist, or the token cannot read it.`);
  const session = (await Session.open(access, repo))!;
  const { enabled, planned, commit } = await currentPlans(session, [spec]);
  const { plan, problem } = planned[0]!;
  if (!enabled) throw new CannotJudge('Issues are switched off by `issues.enabled` in the config.');
  if (!plan) throw new CannotJudge(`On ${quoted(repo.default_branch)} of ${name}: ${problem}`);
  warn(`Writing the issues of ${plan.spec} in ${name}, one change a second. It is safe to stop and run this again.`);
  const steps = await writingIssues(() => writePlan(session, plan, commit)).catch((error: unknown) => {
    throw error instanceof RateLimited ? new IssuesStopped(error, 'run this again') : error;
  });
  return steps.map((step): Step & { url: string } => ({ ...step, url: `${repo.html_url}/issues/${step.number}` }));
}
