// What is shipped.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { BAD_CODE } from './support/github/example.js';
import { spawnServe, until } from './support/github/run-app.js';
import { hosted } from './support/github/scene.js';
import { lacksRedis, TestRedis } from './support/redis.js';
import { PROJECT_ROOT } from './support/repo.js';

const read = (path: string) => readFileSync(join(PROJECT_ROOT, path), 'utf8');

it('ships the licence of each bundled package, grammars and the viewer included', () => {
  const licences = read('dist/THIRD-PARTY-LICENSES.txt');
  for (const name of ['yaml', 'bullmq', 'preact', '@vscode/tree-sitter-wasm']) expect(licences).toContain(`\n${name} `);
  expect(licences).toContain(read('node_modules/diff/LICENSE').trim());
});

it.skipIf(lacksRedis())('reviews through Redis with the bundled queue', async () => {
  const redis = await new TestRedis().start();
  onTestFinished(() => redis.stop());
  const { github, repo } = await hosted();
  const app = await spawnServe(github, { INTENT_SWEEP_MINUTES: '0', REDIS_URL: redis.url });
  onTestFinished(() => void app.child.kill('SIGKILL'));
  const pull = repo.openPull(BAD_CODE);
  await until(() => app.logs.some(({ msg }) => msg === 'reviewed'));
  expect(app.logs).toContainEqual(expect.objectContaining({ msg: 'listening', queue: 'redis' }));
  expect([await app.stop(), repo.verdict(pull)]).toEqual([0, 'failure']);
});

it('installs only what cannot be bundled, and at most 120 packages', () => {
  expect(Object.keys(JSON.parse(read('package.json')).dependencies)).toEqual(['pino', 'probot', 'zod']);
  const locked = Object.values<{ dev?: boolean }>(JSON.parse(read('package-lock.json')).packages);
  expect(locked.filter(({ dev }) => !dev).length).toBeLessThanOrEqual(120);
});
