// A 20-file pull request on 500 components, 5,000 specs and 50,000 files. The floor reads every file once.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { tempDir } from '../test/support/repo.js';
import { intentCommand, ms, peakMegabytes, report, timeInTurns, type Run } from './measure.js';
import { buildMonorepo } from './monorepo.js';

const [large, small] = [buildMonorepo(500), buildMonorepo(50)];

function check(repo: string, isCold: boolean): Run {
  const cache = tempDir();
  return {
    command: intentCommand('check', 'main..topic', '--repo', repo),
    env: { INTENT_CACHE_DIR: cache },
    exits: [1],
    before: () => isCold && rmSync(cache, { recursive: true, force: true }),
  };
}

const [cold, warm] = [check(large, true), check(large, false)];
// The earlier review is of the same base, and not of this pull request.
const prime = (): void => {
  rmSync(warm.env!.INTENT_CACHE_DIR!, { recursive: true, force: true });
  const [node, ...args] = intentCommand('check', 'main..main', '--repo', large);
  spawnSync(node!, args, { env: { ...process.env, ...warm.env } });
};
const floor = { command: ['sh', '-c', 'git archive main | wc -c'], cwd: large };
const times = timeInTurns({ floor, cold, warm: { ...warm, before: prime }, small: check(small, true) }, 5);

console.log(
  `  floor: ${ms(times.floor)}; empty cache: ${ms(times.cold)}; warm cache: ${ms(times.warm)}; 50 components: ${ms(times.small)}`,
);
report('empty cache against the floor', times.cold / times.floor, 'times', { atMost: 4 });
report('peak memory with an empty cache', peakMegabytes(cold), 'MB', { atMost: 500 });
report('warm cache against the floor', times.warm / times.floor, 'times', { atMost: 1 });
report('500 components against 50', times.cold / times.small, 'times', { atMost: 11 });
