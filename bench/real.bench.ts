// The last merged changes of real repositories, oldest first, as a server would meet them.
// The floor is a bare Node and one read of every file. INTENT_REPOSITORIES names other clones, as OWNER/NAME with commas between.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { tempDir } from '../test/support/repo.js';
import { cloneOf } from './clones.js';
import { intentCommand, ms, peakMegabytes, report, timeInTurns, type Run } from './measure.js';

const OPENSPEC = 'Fission-AI/OpenSpec';
const USUAL = [OPENSPEC, 'Soju06/codex-lb', 'elastic/terraform-provider-elasticstack'];
const CHANGES = 8;

const git = (dir: string, ...args: string[]): string =>
  execFileSync('git', ['-C', dir, ...args], { encoding: 'utf8' }).trim();

function timeReviews(name: string, dir: string): void {
  const review = (head: string, cache: string): Run => ({
    command: intentCommand('check', `${head}^..${head}`, '--repo', dir, '--format', 'json'),
    env: { INTENT_CACHE_DIR: cache },
    exits: [0, 1],
  });
  const floor = (head: string): Run => ({
    command: [
      'sh',
      '-c',
      `"$0" -e 0; git ls-tree -r --object-only ${head} | git cat-file --batch | wc -c`,
      process.execPath,
    ],
    cwd: dir,
  });
  const [first, ...heads] = git(
    dir,
    'rev-list',
    '--first-parent',
    '--min-parents=1',
    '--reverse',
    `-${CHANGES + 1}`,
    'HEAD',
  ).split('\n');
  const kept = tempDir();
  timeInTurns({ first: review(first!, kept) }, 1);
  const runs = heads.map((head) =>
    timeInTurns({ floor: floor(head), cold: review(head, tempDir()), next: review(head, kept) }, 1),
  );
  const mean = (key: keyof (typeof runs)[number]): number => runs.reduce((sum, run) => sum + run[key], 0) / runs.length;

  console.log(
    `  ${name}: floor ${ms(mean('floor'))}; empty cache ${ms(mean('cold'))}; next change ${ms(mean('next'))}`,
  );
  report('empty cache', mean('cold') / mean('floor'), 'floors', { atMost: 5 });
  report('peak memory', peakMegabytes(review(heads.at(-1)!, tempDir())), 'MB', { atMost: 250 });
  report('with the cache of the change before', mean('next') / mean('floor'), 'floors', { atMost: 2 });
}

function timeLint(clone: string): void {
  const peer = fileURLToPath(new URL('peers/node_modules/@fission-ai/openspec/bin/openspec.js', import.meta.url));
  if (!existsSync(peer)) return console.log('  Left out: lint. Run npm install --prefix bench/peers');
  const cwd = tempDir();
  git(cwd, 'clone', '--quiet', '--shared', '--no-checkout', clone, '.');
  git(cwd, 'checkout', '--quiet', 'f1b521dffac38ed6638689cd28b0c204b1eef0f1');
  const env = { INTENT_CACHE_DIR: '', OPENSPEC_TELEMETRY: '0' };
  const before = (): void => void (env.INTENT_CACHE_DIR = tempDir());
  const times = timeInTurns(
    {
      intent: { command: intentCommand('lint'), cwd, env, before, exits: [0, 1] },
      peer: { command: [process.execPath, peer, 'validate', '--all'], cwd, env, exits: [0, 1] },
    },
    7,
  );
  console.log(`  intent lint ${ms(times.intent)}; openspec validate --all ${ms(times.peer)}`);
  report("share of the peer's time", times.intent / times.peer, 'times', { atMost: 0.4 });
}

for (const name of process.env.INTENT_REPOSITORIES?.split(',') ?? USUAL) {
  const dir = cloneOf(name);
  if (dir) timeReviews(name, dir);
  if (dir && name === OPENSPEC) timeLint(dir);
}
