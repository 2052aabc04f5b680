// `npm run demo`: the built App against a stand-in for GitHub on loopback. It needs no account and no network.
import { CHECK_NAMES } from '../src/render/checks.js';
import { startWorkflow } from '../test/support/github/actions-routes.js';
import type { Pull } from '../test/support/github/records.js';
import { spawnServe, until } from '../test/support/github/run-app.js';
import { StandIn } from '../test/support/github/stand-in.js';
import { fixture, replacing } from '../test/support/repo.js';
import { CAP_FIXED, CAP_FOR_A_DAY, runTests, VERIFIED_FARES } from './evidence.js';
import { PAUSE_SPEC, PAUSE_SPEC_PATH, RIDE_CODE, WITH_DEPOSIT, WITHOUT_DEPOSIT } from './story.js';

const github = await StandIn.start();
const bikeShare = github.createRepo('acme/bike-share', fixture('bike-share'));
const app = await spawnServe(github, { INTENT_SWEEP_MINUTES: '0' });

const chapter = (title: string) => console.log(`\n${'═'.repeat(100)}\n${title}\n${'═'.repeat(100)}\n`);

function quote(markdown: string): void {
  const shown = markdown.replace(/^<!--.*-->\n?/gm, '').replace(/\]\(http[^)]*\)/g, ']');
  console.log(`${shown.trim().replace(/^/gm, '  │ ')}\n`);
}

async function isIdle(): Promise<boolean> {
  if (github.isSending) return false;
  const metrics = await (await fetch(`${app.url}/metrics`)).text();
  return /^intent_queue_jobs 0$/m.test(metrics);
}

async function showReview(pull: Pull, expected: string, repo = bikeShare): Promise<void> {
  await until(async () => (await isIdle()) && repo.check(pull)?.conclusion, 'the verdict');
  for (const { body } of repo.commentsOn(pull.number)) quote(body);
  for (const { name, conclusion, output } of CHECK_NAMES.map((each) => repo.check(pull, each)!)) {
    console.log(`  ${conclusion === 'success' ? '✓' : '✗'} ${name.padEnd(16)}${output.title}`);
    for (const { path, start_line: line, title } of output.annotations) console.log(`      ${path}:${line}  ${title}`);
  }
  if (repo.verdict(pull) !== expected) throw new Error(`The check was to end as ${expected}.`);
}

try {
  const repo = bikeShare;
  console.log(`The App runs at ${app.url}, and is installed on ${repo.fullName} at a stand-in for GitHub.`);

  chapter('1. A pull request makes rentals call payments, which the team has ruled out. It is blocked.');
  const deposit = repo.openPull({ [RIDE_CODE]: WITH_DEPOSIT }, { title: 'Hold a deposit for a ride (SPEC-0001)' });
  await showReview(deposit, 'failure');

  chapter('2. The author pushes a fix. The same comment is edited, and the pull request passes.');
  await showReview(repo.pushTo(deposit, { [RIDE_CODE]: WITHOUT_DEPOSIT }), 'success');
  repo.merge(deposit);

  chapter('3. Another pull request approves a spec, and a maintainer agrees.');
  repo.push({ [PAUSE_SPEC_PATH]: PAUSE_SPEC });
  const approval = repo.openPull({ [PAUSE_SPEC_PATH]: replacing('draft', 'approved') }, { title: 'Approve SPEC-0004' });
  repo.review(approval, 'maintainer');
  await showReview(approval, 'success');

  chapter('4. It is merged, and the App opens the issues that build the spec, at one write a second.');
  repo.merge(approval);
  await until(() => app.logs.some(({ msg }) => msg === 'issues are in step'), 'the issues', 120_000);
  for (const { number, title, labels, parent, blockedBy } of repo.issues) {
    const after = blockedBy.length > 0 ? `  blocked by ${blockedBy.map((each) => `#${each}`).join(', ')}` : '';
    console.log(`  ${parent ? '  ' : ''}#${number} ${title}  [${labels.join(', ')}]${after}`);
  }
  for (const { number, body } of repo.issues.slice(0, 2)) {
    console.log(`\n  Issue #${number}:\n`);
    quote(body);
  }

  chapter('5. A pull request cites its spec and contradicts it. No model is needed to see that.');
  repo.push({ '.intent/config.yaml': 'rules: { value-mismatch: block }\n' });
  const longer = { [RIDE_CODE]: replacing('FREE_MINUTES = 30', 'FREE_MINUTES = 60') };
  await showReview(repo.openPull(longer, { title: 'Tidy up the ride limits (SPEC-0001)' }), 'failure');

  chapter(
    '6. In a repository with OpenSpec, a pull request edits a requirement and its code. The gate `verified` waits for CI, where a test fails.',
  );
  const fares = github.createRepo('acme/fares', VERIFIED_FARES);
  const cap = fares.openPull(CAP_FOR_A_DAY, { title: 'Cap the fares of a whole day' });
  const runCi = async (pull: Pull) => {
    const end = startWorkflow(fares, pull.head.sha);
    await until(async () => (await isIdle()) && fares.check(pull), 'the first review');
    console.log(`  … Intent          ${fares.check(pull)!.output.title}\n`);
    end({ 'test-results': runTests(fares.work, pull.head.sha) });
  };
  await runCi(cap);
  await showReview(cap, 'failure', fares);

  chapter('7. The author fixes the code. The test passes, and the requirement turns green.');
  await runCi(fares.pushTo(cap, CAP_FIXED));
  await showReview(cap, 'success', fares);
} finally {
  await app.stop();
  github.close();
}
