import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { intent } from '../support/cli.js';
import { PROJECT_ROOT, tempDir } from '../support/repo.js';

it.each([[['lint']], [['explain']], [['view', '--help']]])('names the source of a crash in %j', async (args) => {
  const fault = join(tempDir(), 'fault.cjs');
  writeFileSync(fault, "process.stdout.write = () => { throw new Error('No output'); };");
  const { exit, stderr } = await intent(args, {
    cwd: tempDir(),
    env: { NODE_OPTIONS: `--require ${JSON.stringify(fault)}` },
  });
  expect(exit).toBe(2);
  const [, path, line, column] = /((?:src|node_modules)\/\S+):(\d+):(\d+)/.exec(stderr)!;
  const text = readFileSync(join(PROJECT_ROOT, path), 'utf8').split('\n')[Number(line) - 1];
  expect(text.slice(Number(column) - 1)).toMatch(/^write\(/);
  expect(stderr).not.toMatch(/dist\/(?:cli|chunk)/);
});
