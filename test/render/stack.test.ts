import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PROJECT_ROOT, tempDir } from '../support/repo.js';

it('names the source of a crash, also far from where it was built', () => {
  const dir = tempDir();
  cpSync(join(PROJECT_ROOT, 'dist'), join(dir, 'dist'), { recursive: true, filter: (path) => !path.endsWith('.wasm') });
  writeFileSync(join(dir, 'package.json'), '{ "type": "module" }');
  const fault = join(dir, 'fault.cjs');
  writeFileSync(fault, "process.stdout.write = () => { throw new Error('No output'); };");

  // One command of each bundle.
  for (const args of [['lint', '--format', 'sarif'], ['explain'], ['view', '--help']]) {
    const options = { cwd: tempDir(), encoding: 'utf8' } as const;
    const { status, stderr } = spawnSync(
      process.execPath,
      ['-r', fault, join(dir, 'dist/intent.cjs'), ...args],
      options,
    );
    expect([status, stderr]).toEqual([2, expect.not.stringMatching(/cli-quick|dist\/(?:cli|chunk)/)]);
    const [, path, line, column] = /((?:src|node_modules)\/\S+):(\d+):(\d+)/.exec(stderr)!;
    const text = readFileSync(join(PROJECT_ROOT, path), 'utf8').split('\n')[Number(line) - 1];
    expect(text.slice(Number(column) - 1)).toMatch(/^write\(/);
  }
});
