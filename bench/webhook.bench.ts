// One small pull request at a time under the built App, with no faults: from the webhook to the verdict.
import { BAD_CODE, CITING, EXAMPLE } from '../test/support/github/example.js';
import { spawnServe, until } from '../test/support/github/run-app.js';
import { StandIn } from '../test/support/github/stand-in.js';
import { median, ms, report, timeInTurns } from './measure.js';

const ROUNDS = 15;

const github = await StandIn.start();
const repo = github.createRepo('acme/docks', EXAMPLE);
const app = await spawnServe(github, { INTENT_SWEEP_MINUTES: '0' });
const times: number[] = [];
const calls: number[] = [];
const apiCalls = () => github.requests.filter(({ path }) => !path.includes('.git/')).length;
for (let round = 0; round < ROUNDS; round++) {
  const pull = repo.openPull(BAD_CODE, CITING);
  const [start, callsBefore] = [performance.now(), apiCalls()];
  await until(() => repo.verdict(pull) === 'failure');
  times.push(performance.now() - start);
  calls.push(apiCalls() - callsBefore);
}
await app.stop();
github.close();

const { floor } = timeInTurns({ floor: { command: [process.execPath, '-e', '0'] } }, ROUNDS);
console.log(`  first ${ms(times[0]!)}, median ${ms(median(times))}, node -e 0 ${ms(floor)}`);
report('webhook to verdict', median(times) / floor, 'times node -e 0');
report('API calls', median(calls), 'a review');
