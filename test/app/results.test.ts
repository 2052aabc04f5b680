import { describe, expect, it } from 'vitest';
import { startWorkflow } from '../support/github/actions-routes.js';
import { CITING, CODE, gate, HARMLESS } from '../support/github/example.js';
import { runAction } from '../support/github/run-action.js';
import { hosted, installed } from '../support/github/scene.js';
import { FAILURE, junitOf, testcase } from '../support/junit.js';
import { replacing, tempDir } from '../support/repo.js';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const TEST = 'docks/returns.test.ts';
const TAGGED = {
  [CODE]: '// @implements SPEC-0001#AC-1\nexport const isLocked = true;\n',
  [TEST]: "// @verifies SPEC-0001#AC-1\nit('ends the ride', () => {});\n",
};
const GATED = { ...TAGGED, ...gate('GATE-0002', '{ kind: builtin, rule: verified }') };
const EDIT = { [CODE]: replacing('true', 'Boolean(1)') };
const PASSED = junitOf(testcase(TEST, 'ends the ride'));
const FAILED = junitOf(testcase(TEST, 'ends the ride', FAILURE));

describe('test results under the App', () => {
  it('waits for all of CI, fails with any job, and passes in the same comment after a fix', async () => {
    const { repo, app, reviewsOn } = await installed(GATED);
    const pull = repo.openPull(EDIT, CITING);
    const [endFirst, endSecond] = ['a.yml', 'b.yml'].map((path) => startWorkflow(repo, pull.head.sha, path));
    endFirst!({ 'test-results-linux': PASSED });
    await app.settled();
    expect(repo.verdict(pull)).toBe('in_progress');

    endSecond!({ 'test-results-windows': FAILED, coverage: 'no XML' });
    await app.settled();
    expect(repo.verdict(pull)).toBe('failure');
    expect(reviewsOn(pull)).toEqual([expect.stringContaining('❌ [ends the ride]')]);

    repo.pushTo(pull, HARMLESS);
    startWorkflow(repo, pull.head.sha)({ 'test-results': PASSED });
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
    expect(reviewsOn(pull)).toEqual([expect.stringContaining('✅ [ends the ride]')]);
  });

  it('never passes on results that are missing, expired or cut off', async () => {
    const { repo, app, reviewsOn } = await installed(GATED);
    const pull = repo.openPull(EDIT, CITING);
    for (const [uploads, expired, said] of [
      [{}, false, 'CI ended with no artifact named `test-results*`'],
      [{ 'test-results': PASSED }, true, 'has expired'],
      [{ 'test-results': PASSED.slice(0, -30) }, false, '`test-results/junit.xml:4` cannot be read'],
    ] as const) {
      startWorkflow(repo, pull.head.sha)(uploads, expired);
      await app.settled();
      expect([repo.verdict(pull), reviewsOn(pull)[0]]).toEqual(['failure', expect.stringContaining(said)]);
    }
  });

  it('keeps working without the permission, and says what to grant', async () => {
    const { github, repo, app, reviewsOn } = await installed(GATED);
    delete github.installations.get('acme')!.permissions.actions;
    const [harmless, pull] = [repo.openPull(HARMLESS), repo.openPull(EDIT, CITING)];
    await app.settled();
    expect([repo.verdict(harmless), repo.verdict(pull)]).toEqual(['success', 'failure']);
    expect(reviewsOn(pull)[0]).toContain('the permission `Actions: read`');
  });

  it('reads the artifact and workflow that the config names, with no gate', async () => {
    const config = { '.intent/config.yaml': 'junit: { artifact: unit, workflow: test.yml }\n' };
    const { repo, app, reviewsOn } = await installed({ ...TAGGED, ...config });
    const pull = repo.openPull(EDIT, CITING);
    startWorkflow(repo, pull.head.sha, '.github/workflows/slow.yml');
    await app.settled();
    expect(repo.verdict(pull)).toBe('success');
    startWorkflow(repo, pull.head.sha)({ unit: PASSED });
    await app.settled();
    expect(reviewsOn(pull)).toEqual([expect.stringContaining('✅ [ends the ride]')]);
  });
});

it('the Action takes results from its `junit` input', async () => {
  const { github, repo, reviewsOn } = await hosted(GATED);
  const pull = repo.openPull(EDIT, CITING);
  expect((await runAction(github, repo)).outputs.verdict).toBe('pending');
  expect(reviewsOn(pull)[0]).toContain("Action's `junit` input");

  const dir = tempDir();
  writeFileSync(join(dir, 'unit.xml'), PASSED);
  expect((await runAction(github, repo, { inputs: { junit: `${dir}/*.xml\n` } })).outputs.verdict).toBe('pass');
});
