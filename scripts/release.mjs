// Makes the tags that workflows use: this commit plus the built dist/, on a commit that is on no branch.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const git = (args, env) => execFileSync('git', args, { encoding: 'utf8', env: { ...process.env, ...env } }).trim();

function refuse(reason) {
  console.error(reason);
  process.exit(1);
}

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const tag = `v${version}`;
const majorTag = `v${version.split('.')[0]}`;
if (git(['status', '--porcelain'])) refuse('Commit your changes first: a release is built from what is committed.');
if (git(['tag', '--list', tag])) refuse(`${tag} exists. Raise the version in package.json.`);

execFileSync(process.execPath, ['scripts/build.mjs'], { stdio: 'inherit' });

// An index of its own leaves the branch and the work tree as they are.
const scratch = mkdtempSync(join(tmpdir(), 'intent-release-'));
try {
  const index = { GIT_INDEX_FILE: join(scratch, 'index') };
  git(['read-tree', 'HEAD'], index);
  git(['add', '--force', 'dist'], index);
  const commit = git(['commit-tree', git(['write-tree'], index), '-p', 'HEAD', '-m', `Release ${tag}`]);
  git(['tag', tag, commit]);
  git(['tag', '--force', majorTag, commit]);
} finally {
  rmSync(scratch, { recursive: true });
}
console.log(`Tagged ${tag} and ${majorTag}. Publish them with: git push origin ${tag} +${majorTag}`);
