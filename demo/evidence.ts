// A change whose tests really run, for the demo and for the README's picture.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { replacing, tempDir, type Files, type TestRepo } from '../test/support/repo.js';

const SPEC = 'openspec/specs/fares/spec.md';
const CODE = 'src/fare.ts';
const TEST = 'src/fare.test.ts';

export const VERIFIED_FARES: Files = {
  'gates/GATE-0001-verified.yaml': `id: GATE-0001
status: active
applies_to: [{ node_type: spec }]
enforced_by: { kind: builtin, rule: verified }
policy: { mode: block }
`,
  [SPEC]: `# Fares

## Purpose
What a rider pays for a ride, and for a day of them.

## Requirements

### Requirement: Fare by the minute
A rider SHALL pay for each started minute.

#### Scenario: Part of a minute
- **WHEN** a ride ends within a minute
- **THEN** the rider pays for all of that minute

### Requirement: Daily cap
A rider SHALL pay at most the day pass for one ride.

#### Scenario: One long ride
- **WHEN** a ride would cost more than a day pass
- **THEN** the rider pays for a day pass
`,
  [CODE]: `const CENTS_A_MINUTE = 20;
export const DAY_PASS = 1500;

// @implements fares#Fare-by-the-minute
export const byTheMinute = (minutes: number) => Math.ceil(minutes) * CENTS_A_MINUTE;

// @implements fares#Daily-cap
export const fare = (minutes: number) => Math.min(byTheMinute(minutes), DAY_PASS);
`,
  [TEST]: `import assert from 'node:assert';
import { it } from 'node:test';
import { byTheMinute, DAY_PASS, fare } from './fare.js';

it('part of a minute', () => assert.equal(byTheMinute(1.5), 40));
it('one long ride', () => assert.equal(fare(600), DAY_PASS));
`,
};

/** It takes what was paid into account, and forgets to subtract it. */
export const CAP_FOR_A_DAY: Files = {
  [SPEC]: (text) =>
    `${text.replace('for one ride', 'for all the rides of a day')}
#### Scenario: Second ride of the day
- **WHEN** a rider has already paid for a day pass
- **THEN** the next ride is free
`,
  [CODE]: (text) =>
    text
      .replace('fare = (minutes: number)', 'fare = (minutes: number, paidToday = 0)')
      .replace('(minutes) *', '(Math.max(minutes, 0)) *'),
  [TEST]: (text) => `${text}it('second ride of the day', () => assert.equal(fare(10, DAY_PASS), 0));\n`,
};

export const CAP_FIXED: Files = { [CODE]: replacing(', DAY_PASS);', ', DAY_PASS - paidToday);') };

/** What CI would do: runs a commit's tests with node:test, and gives its JUnit XML. */
export function runTests(repo: TestRepo, commit: string): string {
  const dir = tempDir();
  repo.git('worktree', 'add', '--quiet', '--detach', dir, commit);
  const outfile = join(dir, 'fare.test.cjs');
  buildSync({ entryPoints: [join(dir, TEST)], bundle: true, platform: 'node', outfile });
  return spawnSync(process.execPath, ['--test', '--test-reporter', 'junit', outfile], { encoding: 'utf8' }).stdout;
}
