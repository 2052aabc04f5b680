// The import edges of this project's own source, against dependency-cruiser's.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { PROJECT_ROOT, tempDir } from '../test/support/repo.js';
import { ms, report, timeInTurns, type Run } from './measure.js';

const cruiser = join(PROJECT_ROOT, 'bench/peers/node_modules/dependency-cruiser/bin/dependency-cruise.mjs');
if (!existsSync(cruiser)) throw new Error('The peers are missing. Run `npm install --prefix bench/peers` first.');

const ours = join(tempDir(), 'imports.mjs');
const banner = {
  js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
};
buildSync({
  entryPoints: [join(PROJECT_ROOT, 'bench/imports.ts')],
  outfile: ours,
  bundle: true,
  platform: 'node',
  format: 'esm',
  mainFields: ['module', 'main'],
  banner,
});
cpSync(join(PROJECT_ROOT, 'dist/grammars'), join(ours, '../grammars'), { recursive: true });

const cruiserFlags = ['--no-config', '--ts-pre-compilation-deps', '--include-only', '^src/', '--output-type', 'json'];
const runs = {
  ours: { command: [process.execPath, ours], cwd: PROJECT_ROOT },
  cruiser: { command: [process.execPath, cruiser, 'src', ...cruiserFlags], cwd: PROJECT_ROOT },
} satisfies Record<string, Run>;
const outputOf = ({ command: [program, ...args], cwd }: Run): unknown =>
  JSON.parse(execFileSync(program!, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 }));

const { modules } = outputOf(runs.cruiser) as { modules: { source: string; dependencies: { resolved: string }[] }[] };
const theirs = new Set(
  modules.flatMap(({ source, dependencies }) => dependencies.map(({ resolved }) => `${source} ${resolved}`)),
);
// As the peer does, this keeps to `src/`.
const mine = new Set((outputOf(runs.ours) as string[]).filter((edge) => edge.includes(' src/')));
const disputed = [...new Set([...mine, ...theirs])].filter((edge) => mine.has(edge) !== theirs.has(edge));

const times = timeInTurns(runs, 5);
console.log(`  ${modules.length} files; edges: ours ${mine.size}, dependency-cruiser's ${theirs.size}`);
for (const edge of disputed.slice(0, 20)) console.log(`  only ${mine.has(edge) ? 'ours' : 'theirs'}: ${edge}`);
console.log(`  ours: ${ms(times.ours)}; dependency-cruiser: ${ms(times.cruiser)}`);
report('edges on which the two disagree', disputed.length, '', { atMost: 0 });
report('speed against dependency-cruiser', times.cruiser / times.ours, 'times');
