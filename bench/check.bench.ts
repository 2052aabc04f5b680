// `intent check` on a small pull request, against the time that Node takes to do nothing.
import { rmSync } from 'node:fs';
import { replacing, tempDir } from '../test/support/repo.js';
import { moreRideCode, pullRequestRepo, RIDES_SPEC } from '../test/support/review.js';
import { intentCommand, ms, report, timeInTurns } from './measure.js';

const repo = pullRequestRepo({ head: { ...moreRideCode, [RIDES_SPEC]: replacing('any station', 'a station') } });
const cache = tempDir();
const times = timeInTurns(
  {
    check: {
      command: intentCommand('check', 'main..change'),
      cwd: repo.dir,
      env: { INTENT_CACHE_DIR: cache },
      before: () => rmSync(cache, { recursive: true, force: true }),
    },
    node: { command: [process.execPath, '-e', '0'] },
  },
  15,
);
console.log(`  one spec and one TypeScript file change, under two gates, with an empty cache`);
console.log(`  intent check: ${ms(times.check)}; node -e 0: ${ms(times.node)}`);
report('time against bare Node', times.check / times.node, 'times', { atMost: 5 });
