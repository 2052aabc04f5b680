// V8 compiles a function when it first runs. So the build lints and reviews a small change, and saves what that compiled.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

// Enough to make a large file.
const TESTS = Array.from({ length: 700 }, (_, n) => `it('holds ${n}', () => {\n  hold();\n});\n`).join('');

const sample = (limit) => ({
  'components/a.yaml': 'id: COMP-a\npaths: [a/**]\ndepends_on: [COMP-b]\n',
  'components/b.yaml': 'id: COMP-b\npaths:\n  - b/**\n',
  'gates/GATE-1.yaml': 'enforced_by: { rules: [dependency-check, secrets, { require_sections: [Intent] }] }\n',
  'intent/a/specs/SPEC-1.md': `---\nstatus: approved\n---\n# A\n## Links\n- For: [[COMP-a]]\n## Acceptance Criteria\n- [ ] At most ${limit} items.\n`,
  'openspec/specs/c/spec.md':
    '# C\n## Requirements\n### Requirement: C\nIt SHALL work, lasting 2 seconds with `--work-2`.\n#### Scenario: Lasts long\n- **WHEN** c\n',
  'openspec/changes/d/proposal.md': '## Why\nD.\n',
  'openspec/changes/d/specs/c/spec.md':
    '## MODIFIED Requirements\n### Requirement: C\nIt SHALL last.\n#### Scenario: C\n- **WHEN** c\n',
  'openspec/changes/d/tasks.md': '- [ ] 1.1 Edit `a/a.ts`\n',
  'openspec/changes/archive/e/proposal.md': '# E\n## Impact\n- `a/a.ts`\n',
  'openspec/changes/archive/e/specs/c/spec.md': '## ADDED Requirements\n### Requirement: C\n',
  'a/c.py': `def lasting_work():\n    return run('--work-${limit}', seconds=${limit})\n`,
  'a/d.ts': `import('./a.js', ${limit});\n`,
  'a/a.test.ts': `import './a.js';\n${TESTS}it('lasts long', () => ${limit});\n`,
  'a/a.ts': `import '../b/b.js';\n// @implements SPEC-1\nexport const MOST_ITEMS = ${limit + 1};\n`,
});

/** Without git, or if anything else goes wrong, the command only starts more slowly. */
export function saveBytecode(executable) {
  const dir = mkdtempSync(join(tmpdir(), 'intent-build-'));
  const env = { PATH: process.env.PATH, INTENT_CACHE_DIR: join(dir, '.git/cache'), INTENT_BUILD_SAVES_BYTECODE: '1' };
  const git = (...args) => execFileSync('git', args, { cwd: dir, env, stdio: 'ignore' });
  try {
    git('init');
    for (const limit of [1, 2, 4]) {
      for (const [path, text] of Object.entries(sample(limit))) {
        mkdirSync(dirname(join(dir, path)), { recursive: true });
        writeFileSync(join(dir, path), text);
      }
      git('add', '--all');
      git('-c', 'user.name=Build', '-c', 'user.email=build@example.com', 'commit', '--message', 'Sample');
    }
    for (const args of [['diff', 'HEAD~..HEAD'], ['lint'], ['check', 'HEAD~..HEAD']]) {
      spawnSync(process.execPath, [resolve(executable), ...args], { cwd: dir, env, stdio: 'ignore' });
      rmSync(env.INTENT_CACHE_DIR, { recursive: true, force: true });
    }
  } catch {
    console.warn('No bytecode was saved, so the command will start more slowly.');
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}
