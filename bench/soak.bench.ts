// The built App under faults: real Redis, a receiver, three workers, and 300 pull requests in 20 repositories.
import { setTimeout as sleep } from 'node:timers/promises';
import { BAD_CODE, CITING, EXAMPLE, FIXED_CODE, GOOD_CODE } from '../test/support/github/example.js';
import type { HostedRepo } from '../test/support/github/hosted-repo.js';
import { seeded } from '../test/support/github/plans.js';
import type { Pull } from '../test/support/github/records.js';
import { spawnServe, until } from '../test/support/github/run-app.js';
import { StandIn } from '../test/support/github/stand-in.js';
import { lacksRedis, TestRedis } from '../test/support/redis.js';
import { report } from './measure.js';

const PULLS = Number(process.env.SOAK_PULLS ?? 300);
const REPOS = 20;
/** Pull requests that wait for a verdict at any time. */
const AT_ONCE = 12;
const TIME_LIMIT_MS = 20 * 60_000;

interface Case {
  repo: HostedRepo;
  pull: Pull;
  expected: 'success' | 'failure';
  sentAt: number;
  willChange: boolean;
  judgedAt?: number;
}

if (lacksRedis()) process.exit();
const random = seeded(11);
const github = await StandIn.start();
const repos = Array.from({ length: REPOS }, (_, n) => github.createRepo(`org-${n % 4}/repo-${n}`, EXAMPLE));
const redis = await new TestRedis().start();
const shared = { REDIS_URL: redis.url, INTENT_SWEEP_MINUTES: '1', INTENT_PROCESSES: '1' };
const startWorker = () => spawnServe(github, { ...shared, INTENT_ROLE: 'worker' });
const receiver = await spawnServe(github, { ...shared, INTENT_ROLE: 'receiver' });
const workers = await Promise.all([startWorker(), startWorker(), startWorker()]);

github.fault = () => (random() < 0.1 ? { status: 502, afterWrite: random() < 0.5 } : undefined);
// A random delay reorders deliveries, and a third of them come twice. One that is refused is lost, as on GitHub.
github.dispatch = (delivery) => {
  const delays = random() < 1 / 3 ? [random(), random()] : [random()];
  return Promise.all(delays.map((delay) => sleep(delay * 500).then(() => github.deliver(delivery))));
};

function openCase(n: number): Case {
  const repo = repos[n % REPOS]!;
  const isBad = random() < 0.5;
  const pull = repo.openPull(isBad ? BAD_CODE : GOOD_CODE, CITING);
  const opened: Case = {
    repo,
    pull,
    expected: isBad ? 'failure' : 'success',
    sentAt: Date.now(),
    willChange: random() < 0.3,
  };
  // A second push, often during the first review, turns the verdict round.
  const push = () => {
    repo.pushTo(pull, isBad ? FIXED_CODE : BAD_CODE);
    Object.assign(opened, { expected: isBad ? 'success' : 'failure', sentAt: Date.now(), willChange: false });
  };
  if (opened.willChange) setTimeout(push, random() * 3000);
  return opened;
}

/** A review that could not run fails too, and is not the right verdict. */
function isRight({ repo, pull, expected, willChange }: Case): boolean {
  return !willChange && repo.verdict(pull) === expected && !repo.check(pull)!.output.title.includes('could not run');
}

const cases: Case[] = [];
function waiting(): number {
  for (const each of cases) if (!each.judgedAt && isRight(each)) each.judgedAt = Date.now();
  return cases.filter(({ judgedAt }) => !judgedAt).length;
}
const running = () => repos.flatMap(({ checkRuns }) => checkRuns).filter(({ status }) => status !== 'completed').length;
const withCopies = () => cases.filter(({ repo, pull }) => repo.commentsOn(pull.number).length > 1).length;

const start = Date.now();
const timeLeft = () => TIME_LIMIT_MS - (Date.now() - start);
try {
  for (let n = 0; n < PULLS; n++) {
    await until(() => waiting() < AT_ONCE, 'verdicts', timeLeft());
    cases.push(openCase(n));
    if (n % 50 === 0) console.log(`  ${n} of ${PULLS} after ${Math.round((Date.now() - start) / 1000)} s`);
    if (n === Math.floor(PULLS / 3))
      void workers[0].stop('SIGKILL').then(async () => workers.push(await startWorker()));
    if (n === Math.floor((PULLS * 2) / 3)) void redis.stop().then(() => sleep(2000).then(() => redis.start()));
  }
  await until(() => waiting() === 0 && running() === 0 && cases.every(isRight), 'the last verdicts', timeLeft());
} catch (error) {
  console.log(`  ${String(error)}`);
}
const minutes = (Date.now() - start) / 60_000;
const faults = { wrong: PULLS - cases.filter(isRight).length, copies: withCopies(), running: running() };
await Promise.all([receiver, ...workers].map((each) => each.stop()));
await redis.stop();
github.close();

const reviews = workers.flatMap(({ logs }) => logs).filter(({ msg }) => msg === 'reviewed').length;
const calls = github.requests.filter(({ path }) => !path.includes('.git/')).length;
const seconds = cases.map(({ sentAt, judgedAt = Infinity }) => (judgedAt - sentAt) / 1000).sort((a, b) => a - b);
const wrongPasses = cases.filter(({ repo, pull, expected }) =>
  repo.checkRuns.some(
    (run) =>
      run.name === 'Intent' && run.head_sha === pull.head.sha && run.conclusion === 'success' && expected === 'failure',
  ),
);
const failed = github.requests.filter(({ status }) => status === 502).length;

console.log(
  `  ${PULLS} pull requests and ${reviews} reviews in ${minutes.toFixed(1)} minutes; ${failed} replies failed`,
);
report('without the right verdict', faults.wrong, 'pull requests', { atMost: 0 });
report('wrongly passed at any time', wrongPasses.length, 'pull requests', { atMost: 0 });
report('with more than one comment', Math.max(faults.copies, withCopies()), 'pull requests', { atMost: 0 });
report('left running', faults.running, 'checks', { atMost: 0 });
report('throughput', reviews / minutes, 'reviews a minute');
report('webhook to verdict, median', seconds[seconds.length >> 1]!, 's');
report('webhook to verdict, 95th percentile', seconds[Math.floor(seconds.length * 0.95)]!, 's');
report('API calls, with retries and sweeps', calls / reviews, 'a review');
if (faults.wrong + faults.copies + faults.running + wrongPasses.length > 0) process.exitCode = 1;
