import { masker } from '../code/sensitive/mask.js';
import type { Runtime } from '../gates/check.js';
import type { Repository } from '../git/repository.js';
import type { Snapshot } from '../git/snapshot.js';
import { isBrokenLink } from '../git/symbolic-links.js';
import { ChangeSet } from '../change/change-set.js';
import { impactOf } from '../queries/impact.js';
import { coverageMovement } from '../queries/coverage-movement.js';
import { previewIssues } from '../issues/preview.js';
import type { Config } from '../model/config.js';
import { quoted, quotedList } from '../model/finding.js';
import type { PullRequestFacts } from '../model/pull-request.js';
import type { Report } from '../model/report.js';
import { verdictOf } from '../model/verdict.js';
import { startReadingHistory } from '../trace/inferred/change-links.js';
import { approvalsOf } from './approvals.js';
import { Authority } from './authority.js';
import { contractResults } from './contracts.js';
import { describeDiff } from './describe-diff.js';
import { describeTouched } from './describe-touched.js';
import { inReadingOrder } from './findings.js';
import { hubExtension, type Hub } from './hub.js';
import { openCache, type LoadOptions } from './load.js';
import { missingSpecs } from './missing-specs.js';
import { riskFlags } from './risk-flags.js';
import { runGates } from './run-gates.js';
import { runRules } from './run-rules.js';
import { resultsFor, type LoadResults } from './test-results.js';
import { compare, IntentReader, resolveCommits, type Commits } from './compare.js';
import { applyWaivers } from './waivers.js';

export interface ReviewInput extends LoadOptions, Partial<Pick<Runtime, 'commands' | 'model'>> {
  repository: Repository;
  /** The tip of the target branch. Changes are taken from its merge base with the head. */
  base: string;
  /** By default, the work tree. */
  head?: string;
  /** The commit whose config, gates and owners judge. By default, `base`. */
  policy?: string;
  pullRequest?: PullRequestFacts;
  /** Reads the spec hub that the config names. */
  loadHub?: (name: string) => Promise<Hub>;
  loadResults?: LoadResults;
}

export const WORK_TREE = 'work tree';

const NO_PULL_REQUEST: PullRequestFacts = { title: '', body: '', branch: '' };

/** The first half of a review: both sides read and compared, and nothing judged yet. */
export async function openChange(
  input: ReviewInput,
): Promise<{ change: ChangeSet; commits: Commits; reader: IntentReader }> {
  const { repository, pullRequest = NO_PULL_REQUEST, loadHub } = input;
  const commits = await resolveCommits(repository, input);
  const at = (commit: string): Promise<Snapshot> => repository.snapshot(commit);
  const [base, head, target, policy, messages] = await Promise.all([
    at(commits.mergeBase),
    input.head === undefined ? repository.current() : at(commits.head),
    at(commits.target),
    at(commits.policy),
    repository.commitMessages(commits.target, commits.head),
  ]);

  const reader = new IntentReader(openCache(input), input);
  const addHub = async ({ hub }: Config): Promise<void> => {
    if (hub && loadHub) reader.extend = await hubExtension(hub, await loadHub(hub), reader.cache);
  };
  const change = new ChangeSet(await compare(reader, { base, head, target, policy }, addHub), pullRequest, messages);
  change.history = { repository, head: commits.head, target: commits.target, mergeBase: commits.mergeBase };
  const broken = change.files.map(({ path }) => path).filter((path) => isBrokenLink(head, path));
  if (broken.length > 0)
    change.notes.add(
      `Nothing was read at ${quotedList(broken)}: a symbolic link leads outside, nowhere or in a circle.`,
    );
  const { hub } = change.policy.config;
  if (hub && !loadHub)
    change.notes.add(`The specs in ${quoted(hub)} were not read: only the App and the Action can reach a spec hub.`);
  return { change, commits, reader };
}

function withoutSecrets(report: Report, secrets: Set<string>): Report {
  if (secrets.size === 0) return report;
  const mask = masker(secrets);
  return JSON.parse(
    JSON.stringify(report, (_, value: unknown) => (typeof value === 'string' ? mask(value) : value)),
  ) as Report;
}

export interface Reviewed {
  report: Report;
  /** What was judged. Unlike the report, it still holds the values in `change.secrets`. */
  change: ChangeSet;
}

/** The whole review. It knows nothing of GitHub. Throws `CannotJudge` when there can be no verdict. */
export async function review(input: ReviewInput): Promise<Report> {
  return (await reviewChange(input)).report;
}

export async function reviewChange(input: ReviewInput): Promise<Reviewed> {
  const { repository, commands = 'skip', model } = input;
  const { change, commits, reader } = await openChange(input);
  startReadingHistory(change);
  const { people, approvals } = change.pullRequest;
  const authority = people && new Authority(change, people);
  if (authority && approvals) change.approvals = approvalsOf(change, authority, repository, reader);

  const results = await resultsFor(change, input.loadResults);
  const ruleFindings = await runRules(change, reader);
  const flags = await riskFlags(change);
  const headCommit = change.head.snapshot.commit;
  const { gates, findings: gateFindings } = await runGates(change, {
    repository,
    headCommit,
    commands,
    model,
    results,
  });
  const findings = inReadingOrder([...ruleFindings, ...gateFindings]);
  const refusedWaivers = authority ? await applyWaivers({ findings, gates }, change, authority) : [];

  const { diff, changes, progress } = describeDiff(change);
  const { mode, comment } = change.policy.config;
  const seeds = [...change.diff.changed.map(({ after }) => after), ...change.diff.removed];
  const report: Report = {
    version: '1.0',
    base: commits.target,
    head: headCommit ?? WORK_TREE,
    merge_base: commits.mergeBase,
    verdict: mode === 'report' ? 'pass' : verdictOf({ findings, gates }),
    mode,
    comment,
    diff: { ...diff, risk_flags: flags },
    changes,
    progress,
    impact: impactOf([change.head.graph, change.base.graph], seeds),
    findings,
    gates,
    ...(await describeTouched(change, results)),
    contracts: await contractResults(change),
    coverage: await coverageMovement(change),
    issues: await previewIssues(change),
    refused_waivers: refusedWaivers,
    no_spec: missingSpecs(change),
    notes: [...change.notes],
  };
  if (!input.cache) reader.cache.save();
  return { report: withoutSecrets(report, change.secrets), change };
}
