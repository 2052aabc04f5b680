import { modelFromEnv } from '../gates/model-settings.js';
import type { PullRequestFacts } from '../model/pull-request.js';
import type { Finding, GateResult, Report } from '../model/report.js';
import { blocks, holdsUp, verdictOf } from '../model/verdict.js';
import { renderChecks } from '../render/checks.js';
import { hasSomethingToSay, renderComment } from '../render/comment.js';
import { reviewChange } from '../review/review.js';
import { resultsOnDisk } from '../trace/results/files.js';
import { resultsIn } from './artifacts.js';
import type { Cause, RenderedReview } from './rendered-review.js';
import { linkTo, openMirror } from './mirror.js';
import type { Host, MirrorSetup } from './tasks.js';

/** GitHub takes 65,536 characters. This leaves room for our marker. */
const RENDERED_BYTES = 63_000;
const APPROVAL_RULES = ['approval-missing', 'spec-not-approved', 'policy-weakened'];
const NO_JUNIT_INPUT = {
  reason: 'none were given',
  fix: "Run the tests earlier in this job, and name their files in the Action's `junit` input.",
  isFinal: false,
};

/** One thing to review. */
export interface ReviewRequest {
  base: string;
  head: string;
  policy: string;
  facts: Omit<PullRequestFacts, 'people'>;
}

async function run({ facts, ...commits }: ReviewRequest, setup: MirrorSetup, host: Host) {
  let readsCi = false;
  const { ci } = facts;
  // Few reviews look at CI, and only those are worth repeating when a check completes.
  const watchedCi = ci && {
    waitedMinutes: ci.waitedMinutes,
    get checks() {
      readsCi = true;
      return ci.checks;
    },
  };
  const repository = await openMirror(setup, host);
  const reviewed = await reviewChange({
    ...commits,
    repository,
    pullRequest: { ...facts, people: host, ci: watchedCi },
    commands: setup.workTree ? 'run' : 'await-check',
    cacheDir: setup.cacheDir,
    readsArchives: host.onReview !== undefined,
    defaultConfig: setup.defaultConfig,
    model: modelFromEnv(process.env),
    async loadResults(source) {
      if (setup.junit?.patterns.length) return resultsOnDisk(setup.junit.patterns, setup.junit.dir);
      if (!source) return undefined;
      if (setup.junit) return { missing: NO_JUNIT_INPUT };
      readsCi = true;
      const wish = { ...source, sha: commits.head };
      return resultsIn(await host.artifacts(wish), wish, ci?.waitedMinutes);
    },
    async loadHub(name) {
      const { dir, commit, quotable } = await host.hub(name);
      return { snapshot: await (await openMirror({ dir }, host)).snapshot(commit), quotable };
    },
  });
  host.onReview?.(reviewed, repository);
  return { report: reviewed.report, readsCi };
}

function outcomeOf({ report, readsCi }: { report: Report; readsCi: boolean }, { webUrl }: MirrorSetup): RenderedReview {
  const fileUrl = (path: string, line: number, commit: string) => linkTo(webUrl, commit, path, line);
  const options = { fileUrl: webUrl ? fileUrl : undefined, maxBytes: RENDERED_BYTES };
  const causes: Cause[] = readsCi ? ['ci'] : [];
  if (report.verdict !== 'pass' || report.changes.length > 0) causes.push('specs');
  return {
    report,
    verdict: report.verdict,
    comment: renderComment(report, options),
    worthSaying: hasSomethingToSay(report),
    checks: renderChecks(report, options),
    answers: report.refused_waivers,
    causes,
    waitsForCi: report.gates.some((gate) => holdsUp(gate) && gate.waiting_for !== undefined),
  };
}

export async function reviewPull(request: ReviewRequest, setup: MirrorSetup, host: Host): Promise<RenderedReview> {
  return outcomeOf(await run(request, setup, host), setup);
}

/** A missing approval is named by the whole change that needs it, which a group's differs from. */
function obstacleKey(item: Finding | GateResult): string {
  if ('rule' in item && item.rule === 'approval') return `approval ${item.gate}`;
  if ('rule' in item && APPROVAL_RULES.includes(item.rule)) return `${item.rule} ${item.path}`;
  return item.fingerprint ?? '';
}

const obstaclesIn = ({ findings, gates }: Report): string[] =>
  [...findings.filter(blocks), ...gates.filter(holdsUp)].map(obstacleKey);

/** What approvals and waivers have lifted on the pull requests of a group, and what none of them still faces. */
async function settledOn(members: ReviewRequest[], setup: MirrorSetup, host: Host): Promise<Set<string>> {
  const obstacles = async (request: ReviewRequest) =>
    obstaclesIn((await run(request, { ...setup, workTree: undefined }, host)).report);
  const lifted = new Set<string>();
  const standing: string[] = [];
  for (const member of members) {
    standing.push(...(await obstacles(member)));
    if (!member.facts.approvals?.length && !member.facts.waivers?.length) continue;
    const unaided = await obstacles({ ...member, facts: { ...member.facts, approvals: [], waivers: [] } });
    for (const key of unaided) lifted.add(key);
  }
  for (const key of standing) lifted.delete(key);
  return lifted;
}

export interface Group extends Omit<ReviewRequest, 'facts'> {
  ci: PullRequestFacts['ci'];
  members: ReviewRequest[];
}

/** Reviews the combined tree, which finds pull requests that are fine alone and clash together. */
export async function reviewGroup(
  { ci, members, ...commits }: Group,
  setup: MirrorSetup,
  host: Host,
): Promise<RenderedReview> {
  const title = members.map(({ facts }) => `${facts.title} ${facts.branch}`).join('\n');
  const body = members.map(({ facts }) => facts.body).join('\n\n');
  const result = await run({ ...commits, facts: { title, body, branch: '', approvals: [], ci } }, setup, host);
  const { report } = result;
  if (report.verdict === 'pass') return outcomeOf(result, setup);

  const settled = await settledOn(members, setup, host);
  for (const item of [...report.findings, ...report.gates]) {
    if (!settled.has(obstacleKey(item))) continue;
    item.waived = { by: 'the merge queue', reason: 'It was approved or waived on the pull request.' };
  }
  report.verdict = verdictOf(report);
  return outcomeOf(result, setup);
}
