import { describe, expect, it } from 'vitest';
import { FAILURE, junitOf, testcase } from '../../support/junit.js';
import { fixture, type Files } from '../../support/repo.js';
import { reviewOf, specText } from '../../support/review.js';

const spec = specText({ id: 'SPEC-0001', criteria: ['AC-1 Weeks', 'AC-2 Renewals', 'AC-3 Fees', 'AC-4 Reminders'] });

/** The results of each criterion's stated tests. */
async function resultsOf(files: Files, junit: string[]) {
  const { touched } = await reviewOf({ base: files, head: { 'intent/a/specs/SPEC-0001-loans.md': spec }, junit });
  return ['AC-1', 'AC-2', 'AC-3', 'AC-4'].map((label) =>
    touched
      .find(({ node }) => node === `SPEC-0001#${label}`)!
      .tests.map(({ result }) => result)
      .join(),
  );
}

const RUNNERS = 'vitest jest node-test playwright cucumber pytest surefire gradle nextest rspec dotnet'.split(' ');

it.each([...RUNNERS.map((folder) => [folder, '.xml']), ['go', 'gotestsum.xml'], ['go', 'go-junit-report.xml']])(
  'reads what %s writes in %s',
  async (folder, ending) => {
    const files = fixture(`test-results/${folder}`);
    const junit = Object.keys(files).flatMap((path) => (path.endsWith(ending) ? String(files[path]) : []));
    // nextest leaves ignored tests out.
    const skipped = folder === 'nextest' ? 'not-run' : 'skipped';
    expect(await resultsOf(files, junit)).toEqual(['passed', 'failed', skipped, 'passed']);
  },
);

describe('a pass goes only to the test that earned it', () => {
  const TAG = '// @verifies SPEC-0001#AC-1\n';
  const first = async (files: Files, ...cases: string[]) => (await resultsOf(files, [junitOf(...cases)]))[0];
  const twins = { 'a/x.test.js': `${TAG}it('works', () => {});\n`, 'b/x.test.js': "it('works', () => {});\n" };

  it('needs a pass for each test of one name, where the report names no file', async () => {
    expect(await first(twins, testcase('works', 'works'))).toBe('not-run');
    expect(await first(twins, testcase('works', 'works'), testcase('works', 'works'))).toBe('passed');
  });

  it('tells files apart by a whole path, in the style of any system', async () => {
    expect(
      await first(twins, testcase('C:\\ci\\a\\x.test.js', 'works'), testcase('b/x.test.js', 'works', FAILURE)),
    ).toBe('passed');
    expect(await first(twins, testcase('/ci/b/x.test.js', 'works'))).toBe('not-run');
  });

  it('takes two cases of one title for parameters, and not for a retry', async () => {
    const files = { 'x.test.js': `${TAG}it.each([1, 2])('works', () => {});\n` };
    expect(await first(files, testcase('x.test.js', 'works', FAILURE), testcase('x.test.js', 'works'))).toBe('failed');
  });

  it('gives a case to the test of that very title before one with a blank', async () => {
    const files = { 'x.test.js': `${TAG}it.each([1])('lends %s', () => {});\nit('lends a book', () => {});\n` };
    expect(await first(files, testcase('x.test.js', 'lends a book'))).toBe('not-run');
  });

  it('does not pass a test that is expected to fail', async () => {
    expect(await first({ 'x.test.js': `${TAG}it.fails('works', () => {});\n` }, testcase('x.test.js', 'works'))).toBe(
      'skipped',
    );
  });

  it('does not pass a Go test whose sub-tests were all skipped', async () => {
    const files = { 'a/x_test.go': `package a\n\n${TAG}func TestX(t *testing.T) {\n}\n` };
    expect(await first(files, testcase('m/a', 'TestX'), testcase('m/a', 'TestX/one', '<skipped/>'))).toBe('skipped');
  });

  it('follows JUnit 5 through display names and numbered runs', async () => {
    const java = (annotations: string) => ({
      'src/test/XTest.java': `package a;\nclass XTest {\n  ${TAG}  ${annotations}\n  void lends(String kind) {}\n}\n`,
    });
    expect(await first(java('@Test @DisplayName("Lends (a) book")'), testcase('a.XTest', 'Lends (a) book'))).toBe(
      'passed',
    );
    expect(await first(java('@ParameterizedTest'), testcase('a.XTest', '[2] film', FAILURE))).toBe('failed');
    expect(await first(java('@Test'), testcase('b.XTest', 'lends()'))).toBe('not-run');
  });

  it.each([
    ['a group', `${TAG}describe('a', () => {\n  it('b', () => {});\n});\nit('c', () => {});\n`, 'passed'],
    [
      'the file',
      `${TAG}import x from 'x';\ndescribe('a', () => {\n  it('b', () => {});\n});\nit('c', () => {});\n`,
      'passed,not-run',
    ],
    [
      'the end of a test',
      `describe('a', () => {\n  it('b', () => {});\n});\nit('c', () => {\n  run();\n  ${TAG}});\n`,
      'not-run',
    ],
    [
      'a helper',
      `import x from 'x';\n${TAG}function help() {}\ndescribe('a', () => {\n  it('b', () => {});\n});\n`,
      '',
    ],
  ])('reads a tag on %s', async (_, text, expected) => {
    expect(await first({ 'x.test.js': text }, testcase('x.test.js', 'a &gt; b'))).toBe(expected);
  });
});
