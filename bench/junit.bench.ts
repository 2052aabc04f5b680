// What 100,000 test cases add to `intent check`, under the gate `verified`.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { junitOf, testcase } from '../test/support/junit.js';
import { tempDir } from '../test/support/repo.js';
import { bikeShare, gateFile, pullRequestRepo, RIDES_SPEC } from '../test/support/review.js';
import { intentCommand, ms, report, timeInTurns } from './measure.js';

const [FILES, TESTS, ROWS] = [500, 20, 10];
const range = (length: number): number[] => Array.from({ length }, (_, at) => at);
const pathOf = (file: number): string => `test/part-${file}.test.ts`;

const sourceOf = (file: number): string =>
  [
    `describe('part ${file}', () => {`,
    ...(file === 0 ? ['  // @verifies SPEC-0001#AC-1'] : []),
    ...range(TESTS).map(
      (test) => `  it.each(rows)('keeps promise ${test} for row %i', (row) => {\n    check(row);\n  });`,
    ),
    '});\n',
  ].join('\n');

const repo = pullRequestRepo({
  base: {
    ...bikeShare,
    ...gateFile([], { kind: 'builtin', rule: 'verified' }),
    ...Object.fromEntries(range(FILES).map((file) => [pathOf(file), sourceOf(file)])),
  },
  head: { [RIDES_SPEC]: (text) => text.replace('[ ]', '[x]') },
});

const cases = range(FILES).flatMap((file) =>
  range(TESTS * ROWS).map((at) =>
    testcase(pathOf(file), `part ${file} &gt; keeps promise ${at % TESTS} for row ${at}`),
  ),
);
const [results, cache] = [join(tempDir(), 'junit.xml'), tempDir()];
writeFileSync(results, junitOf(cases.join('\n')));

const cold = {
  cwd: repo.dir,
  env: { INTENT_CACHE_DIR: cache },
  before: () => rmSync(cache, { recursive: true, force: true }),
};
const times = timeInTurns(
  {
    // Without results the gate is pending, and with them it must pass.
    without: { ...cold, command: intentCommand('check', 'main..change'), exits: [1] },
    with: { ...cold, command: intentCommand('check', 'main..change', '--junit', results) },
  },
  5,
);
console.log(`  ${cases.length} cases of ${FILES * TESTS} tests in ${FILES} files, with an empty cache`);
console.log(`  with results: ${ms(times.with)}; without: ${ms(times.without)}`);
report('against the check without results', times.with / times.without, 'times');
report('time that the results add', (times.with - times.without) / 1000, 's', { atMost: 2 });
