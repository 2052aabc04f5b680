import { setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import type { Job } from '../../src/app/jobs.js';
import { MemoryQueue } from '../../src/app/queue/memory.js';
import { RedisQueue } from '../../src/app/queue/redis.js';
import { RateLimited } from '../../src/github/client/errors.js';
import { repoSchema } from '../../src/github/client/schemas.js';
import { BAD_CODE } from '../support/github/example.js';
import { until } from '../support/github/run-app.js';
import { appOn, hosted } from '../support/github/scene.js';
import { lacksRedis, TestRedis } from '../support/redis.js';

const skipsRedis = lacksRedis();
const redis = new TestRedis();
beforeAll(async () => {
  if (!skipsRedis) await redis.start();
});
afterAll(() => redis.stop());

const repo = repoSchema.parse({ id: 1, full_name: 'acme/docks', clone_url: '' });
const job = (number: number, installation = 1): Job => ({
  installation,
  delivery: '',
  repo,
  work: { kind: 'pull', number },
});
const lanes = (reviews: number) => ({ reviews, upkeep: 1, issues: 1 });
let appId = 0;

const KINDS = {
  'in process': () => new MemoryQueue(1),
  'in Redis': () => new RedisQueue({ redisUrl: redis.url, appId: ++appId, retryMs: 1 }, pino({ level: 'silent' })),
};

for (const [kind, create] of Object.entries(KINDS)) {
  describe.skipIf(kind === 'in Redis' && skipsRedis)(`the queue ${kind}`, () => {
    function open() {
      const queue = create();
      onTestFinished(() => queue.close());
      return queue;
    }

    it('has one writer for a pull request, and folds a burst into one more run', async () => {
      const queue = open();
      const story: string[] = [];
      queue.work(async () => {
        story.push('start');
        if (story.length === 1) for (let n = 0; n < 5; n++) await queue.add(job(1));
        await sleep(30);
        story.push('end');
      }, lanes(4));
      await queue.add(job(1));
      await until(async () => story.length >= 4 && (await queue.backlog()) === 0);
      expect(story).toEqual(['start', 'end', 'start', 'end']);
    });

    it('tries a failed job again, and a rate limit uses up no attempt', async () => {
      const queue = open();
      let runs = 0;
      queue.work(async () => {
        if (++runs < 12) throw runs < 10 ? new RateLimited(2) : new Error('failed');
      }, lanes(1));
      await queue.add(job(1));
      await expect.poll(() => runs, { timeout: 20_000 }).toBe(12);
    });

    it("lets no installation's flood starve another", async () => {
      const queue = open();
      for (let n = 0; n < 30; n++) await queue.add(job(n));
      await queue.add(job(1, 2));
      const order: number[] = [];
      queue.work(async ({ installation }) => void order.push(installation), lanes(1));
      await until(() => order.length === 31);
      expect(order.indexOf(2)).toBeLessThan(2);
    });

    it('runs a job now though a timer for it is set', async () => {
      const queue = open();
      let runs = 0;
      queue.work(async () => {
        runs++;
      }, lanes(1));
      await queue.add(job(1), 60_000);
      await queue.add(job(1));
      await expect.poll(() => runs, { timeout: 20_000 }).toBe(1);
    });
  });
}

it.skipIf(skipsRedis)('acknowledges a webhook only once Redis has it, and a worker started later does it', async () => {
  const { github, repo: hostedRepo } = await hosted();
  const receiver = await appOn(github, { redisUrl: redis.url, role: 'receiver' });
  github.dispatch = async () => {};
  const [first, second] = [hostedRepo.openPull(BAD_CODE), hostedRepo.openPull(BAD_CODE)];
  expect(await github.deliver(github.deliveries[0]!)).toBe(200);

  await redis.stop();
  await until(async () => (await fetch(`${receiver.url}/readyz`)).status === 503);
  expect(await github.deliver(github.deliveries[1]!)).toBe(503);
  expect((await fetch(`${receiver.url}/healthz`)).status).toBe(200);
  await redis.start();
  await until(() => receiver.queue.isReady());
  expect(await github.deliver(github.deliveries[1]!)).toBe(200);
  await appOn(github, { redisUrl: redis.url, role: 'worker' });
  await expect
    .poll(() => [first, second].map((pull) => hostedRepo.verdict(pull)), { timeout: 30_000 })
    .toEqual(['failure', 'failure']);
});
