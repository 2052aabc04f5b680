import type { ChangeSet } from '../../change/change-set.js';
import { shownName } from '../../code/tests/declared-test.js';
import { quoted, quotedList, type Problem } from '../../model/finding.js';
import type { LinkedTest } from '../../model/report.js';
import { plural } from '../../model/words.js';
import { evidenceOf, type Evidence } from '../../trace/results/evidence.js';
import type { Requirement } from '../../trace/stated/requirements.js';
import { touchedBy } from '../../trace/touched.js';
import { GateError, type CheckResult, type DescribedCheck, type GateContext } from '../check.js';
import { claimsUnder, type Claim } from './claims.js';
import { likelyTest } from './likely-test.js';

const HOW = { ticked: 'is ticked', added: 'is new', changed: 'is edited', reimplemented: 'has its code changed' };
/** Each search reads the name of every test. */
const MOST_SEARCHES = 20;

/** In a tag, a title is written with hyphens. */
function tagFor({ id }: Requirement, path = ''): string {
  const name = id.replace(/^[a-z-]+:/, '').replace(/[^\p{L}\p{N}_.:/#~]+/gu, '-');
  return `${/\.(?:py|rb|feature)$/.test(path) ? '#' : '//'} @verifies ${name.replace(/-$/, '')}`;
}

async function fixFor(requirement: Requirement, change: ChangeSet, evidence: Evidence): Promise<string> {
  const { touched } = await touchedBy(change);
  const linked = touched.find(({ node }) => node === requirement.id)?.tests.map(({ path }) => path) ?? [];
  const likely = likelyTest(requirement, evidence.files, {
    linked,
    changed: new Set(change.files.map(({ path }) => path)),
  });
  const [scenario] = requirement.scenarioNames;
  const byName = scenario ? `, or name it after a scenario, such as ${quoted(scenario)}` : '';
  if (!likely) return `Write a test with ${quoted(tagFor(requirement))} above it${byName}.`;
  const { path, test } = likely;
  const place = `${quoted(shownName(test))} in ${quoted(`${path}:${test.line}`)}`;
  return `If ${place} is its test, add ${quoted(tagFor(requirement, path))} above it${byName}.`;
}

function problemOfTests({ requirement: { id, title } }: Claim, tests: LinkedTest[]): Problem | undefined {
  const failed = tests.filter(({ result }) => result === 'failed');
  if (failed.length === 0 && tests.some(({ result }) => result === 'passed')) return undefined;
  const { path, line, name, result, message } = failed[0] ?? tests[0]!;
  const about = { path, line, node: id, key: `${id} ${result}` };
  if (failed.length > 0) {
    const names = quotedList(failed.map((test) => test.name!));
    const subject = failed.length > 1 ? `its tests ${names}` : `its test ${names}`;
    const fix = 'Make the test pass, or change the requirement.';
    return { ...about, message: `${quoted(title)} is not met: ${subject} failed.`, fix, excerpt: message };
  }
  const isSkipped = result === 'skipped';
  return {
    ...about,
    message: `${quoted(title)} is not verified: its test ${quoted(name!)} ${isSkipped ? 'was skipped' : 'is not in the results'}.`,
    fix: message
      ? `${message} Rename one, or have the runner write each test's file.`
      : 'Run the test in a job whose results reach this review.',
  };
}

async function run({ gate, change, runtime: { results } }: GateContext): Promise<CheckResult> {
  const claims = await claimsUnder(gate, change);
  if (claims.length === 0) return { problems: [] };
  if (results?.missing?.isFinal) throw new GateError(results.missing.reason, { fix: results.missing.fix });
  if (!results?.cases) {
    const { reason, fix } = results?.missing ?? { reason: 'none were given', fix: 'Pass them with `--junit`.' };
    const needs = `It needs test results for ${plural(claims.length, 'requirement')}`;
    return { problems: [], pending: { reason: `${needs}, and ${reason}. ${fix}`, check: results?.missing?.awaited } };
  }

  const evidence = await evidenceOf(change, results.cases);
  const problems: Problem[] = [];
  for (const claim of claims) {
    const { id, title, path, line } = claim.requirement;
    const tests = evidence.statedFor(id);
    if (tests.length > 0) {
      problems.push(...[problemOfTests(claim, tests)].filter((problem) => problem !== undefined));
      continue;
    }
    const fix =
      problems.length < MOST_SEARCHES
        ? await fixFor(claim.requirement, change, evidence)
        : `Write ${quoted(tagFor(claim.requirement))} above its test.`;
    const message = `${quoted(title)} ${HOW[claim.how]}, and no test is stated for it.`;
    problems.push({ message, fix, path, line, node: id, key: `${id} untested` });
  }
  return { problems };
}

export const verified: DescribedCheck = {
  failsWhen:
    'A requirement is ticked, is added or edited along with code, or has its tagged code changed, and no stated test of it passed, or one failed.',
  why: 'A requirement counts as met only when a test of it ran and passed.',
  run,
};
