import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { CODE, gate } from '../support/github/example.js';
import { runAction } from '../support/github/run-action.js';
import { hosted } from '../support/github/scene.js';
import { PROJECT_ROOT, tempDir, TestRepo } from '../support/repo.js';

it('builds itself from a plain checkout, and a release tag runs with nothing installed', async () => {
  const project = new TestRepo();
  for (const path of ['src', 'scripts', 'action.yml', 'package.json', 'tsconfig.json', '.gitignore']) {
    cpSync(join(PROJECT_ROOT, path), join(project.dir, path), { recursive: true });
  }
  project.commit({});
  symlinkSync(join(PROJECT_ROOT, 'node_modules'), join(project.dir, 'node_modules'));

  // Parsing an import needs a grammar, which the bundle must carry.
  const { github, repo } = await hosted(gate('GATE-0002', '{ kind: builtin, rule: no-db-direct }'));
  repo.openPull({ [CODE]: "import pg from 'pg';\n" });
  const blocked = { exit: 1, summary: expect.stringContaining('`pg`') };
  expect(await runAction(github, repo, { root: project.dir })).toMatchObject(blocked);

  project.git('config', 'user.name', 'Test');
  project.git('config', 'user.email', 'test@example.com');
  execFileSync(process.execPath, [join(project.dir, 'scripts/release.mjs')]);
  // The first steps publish the tag that the workflow names.
  const guide = ['getting-started.md', 'github.md']
    .map((page) => readFileSync(join(PROJECT_ROOT, 'docs', page), 'utf8'))
    .join('\n');
  const [, refspec] = /npm run release && git push origin ([^\s`]+)/.exec(guide)!;
  const origin = new TestRepo();
  project.git('push', '--quiet', origin.dir, refspec!);
  expect(origin.git('ls-tree', /intent-gate@(\w+)/.exec(guide)![1]!, 'dist/action.js')).not.toBe('');
  expect(project.git('ls-tree', 'main', 'dist')).toBe('');
  const root = tempDir();
  project.git('worktree', 'add', '--detach', root, project.git('tag').split('\n')[0]!);
  expect(existsSync(join(root, 'node_modules'))).toBe(false);
  expect(parse(readFileSync(join(root, 'action.yml'), 'utf8')).runs).toEqual({
    using: 'node24',
    main: 'scripts/action.mjs',
  });
  expect(await runAction(github, repo, { root })).toMatchObject({
    ...blocked,
    log: expect.not.stringContaining('Building'),
  });
}, 180_000);
