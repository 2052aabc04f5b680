import { Repository } from '../../src/git/repository.js';
import type { PullRequestFacts } from '../../src/model/pull-request.js';
import type { Finding, Report } from '../../src/model/report.js';
import { review, type ReviewInput } from '../../src/review/review.js';
import { readJunit } from '../../src/trace/results/junit.js';
import { appending, fixture, TestRepo, type Files } from './repo.js';

export const bikeShare = fixture('bike-share');
export const RIDES_SPEC = 'intent/rentals/specs/SPEC-0001-rides.md';
export const RIDES_CODE = 'services/rentals/ride.ts';
export const RENTALS_API = 'interfaces/API-RENTALS-V1/openapi.yaml';
export const moreRideCode = { [RIDES_CODE]: appending('\nexport const endRide = releaseBike;\n') };

export interface Scenario
  extends Partial<PullRequestFacts>, Pick<ReviewInput, 'commands' | 'model' | 'loadHub' | 'defaultConfig'> {
  /** By default, the bike share. */
  base?: Files;
  head?: Files;
  /** Lands on `main` after the branch was made. */
  later?: Files;
  message?: string;
  /** The text of each file of test results. */
  junit?: (string | Buffer)[];
}

/** A repository with `main`, and a branch `change` that is checked out. */
export function pullRequestRepo({ base = bikeShare, head = {}, later, message }: Scenario): TestRepo {
  const repo = new TestRepo(base).branch('change');
  repo.commit(head, message);
  if (later) {
    repo.switchTo('main').commit(later);
    repo.switchTo('change');
  }
  return repo;
}

export async function reviewRepo(repo: TestRepo, scenario: Scenario = {}): Promise<Report> {
  const {
    title = '',
    body = '',
    branch = '',
    author,
    people,
    approvals,
    waivers,
    ci,
    commands,
    model,
    loadHub,
    defaultConfig,
    junit,
  } = scenario;
  const pullRequest = { title, body, branch, author, people, approvals, waivers, ci };
  const repository = await Repository.open(repo.dir);
  const files = junit?.map((xml, at) => ({ name: `${at}.xml`, bytes: Buffer.from(xml) }));
  const loadResults = files && (async () => ({ cases: await readJunit(files) }));
  return review({
    repository,
    base: 'main',
    head: 'change',
    pullRequest,
    commands,
    model,
    loadHub,
    defaultConfig,
    loadResults,
  });
}

export const reviewOf = (scenario: Scenario): Promise<Report> => reviewRepo(pullRequestRepo(scenario), scenario);

/** The blocking findings and warnings that the pull request introduces. */
export const alarms = (report: Report): Finding[] =>
  report.findings.filter(({ introduced, level }) => introduced && level !== 'info');

export const rulesOf = (report: Report): string[] => alarms(report).map(({ rule }) => rule);

export const config = (yaml: string) => ({ '.intent/config.yaml': `${yaml}\n` });

export const TEST_GATE = 'GATE-0100';
export const TEST_GATE_FILE = `gates/${TEST_GATE}.yaml`;

/** A blocking gate, unless `more` says otherwise. */
export function gateFile(appliesTo: unknown, enforcedBy: object, more: object = {}) {
  const gate = {
    id: TEST_GATE,
    status: 'active',
    applies_to: appliesTo,
    enforced_by: enforcedBy,
    policy: { mode: 'block' },
    ...more,
  };
  return { [TEST_GATE_FILE]: JSON.stringify(gate, null, 2) };
}

export const gateStatus = (report: Report, id = TEST_GATE) => report.gates.find((gate) => gate.id === id)?.status;

export const gateFindings = (report: Report, id = TEST_GATE) =>
  report.findings.filter(({ gate, introduced }) => gate === id && introduced);

export const HOLDS_SPEC = 'intent/rentals/specs/SPEC-0004-reservations.md';

/** A complete native spec. Its links start on line 21. */
export function specText({
  id = 'SPEC-0004',
  status = 'proposed',
  links = [] as string[],
  criteria = ['A bike can be reserved.'],
  rest = '',
} = {}) {
  const prose = ['Intent', 'Goals', 'Non-goals', 'Design'].map((name) => `## ${name}\nSome words about it.\n`);
  const linkLines = ['Belongs to: [[COMP-rentals]]', ...links].map((link) => `- ${link}\n`).join('');
  const criterionLines = criteria.map((text) => `- [ ] ${text}\n`).join('');
  return [
    `---\nid: ${id}\nstatus: ${status}\n---\n\n# Reservations\n`,
    ...prose,
    `## Links\n${linkLines}`,
    `## Acceptance Criteria\n${criterionLines}${rest}`,
  ].join('\n');
}
