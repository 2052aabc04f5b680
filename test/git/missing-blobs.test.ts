import { join } from 'node:path';
import { expect, it } from 'vitest';
import { intent } from '../support/cli.js';
import { BAD_CODE, CODE, EXAMPLE } from '../support/github/example.js';
import { tempDir, TestRepo } from '../support/repo.js';

it('indexes a partial clone without the code that it cannot fetch, and never reviews so', async () => {
  const source = new TestRepo({ ...EXAMPLE, 'docks/tagged.ts': '// @implements SPEC-0001\nexport const a = 1;\n' });
  source.commit(BAD_CODE);
  source.git('config', 'uploadpack.allowFilter', 'true');
  source.git('config', 'uploadpack.allowAnySHA1InWant', 'true');
  const clone = join(tempDir(), 'clone.git');
  source.git('clone', '--quiet', '--bare', '--filter=blob:none', `file://${source.dir}`, clone);
  const held = source
    .git('ls-tree', '-r', 'HEAD')
    .split('\n')
    .filter((line) => !line.endsWith(CODE));
  source.git('-C', clone, 'fetch', '--quiet', 'origin', ...held.map((line) => line.split(/\s/)[2]!));
  source.git('-C', clone, 'remote', 'set-url', 'origin', join(tempDir(), 'gone'));

  const { exit, stdout, stderr } = await intent(['index', '--repo', clone, '--format', 'json']);
  expect([exit, stderr]).toEqual([0, expect.stringMatching(/Skipped 1 file .*docks\/returns\.ts/)]);
  expect(JSON.parse(stdout).edges).toContainEqual(expect.objectContaining({ src: 'docks/tagged.ts' }));
  expect((await intent(['check', 'HEAD~1..HEAD', '--repo', clone])).exit).toBe(2);
});
