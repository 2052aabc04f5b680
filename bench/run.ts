// `npm run bench` runs every bench/NAME.bench.ts, and `npm run bench -- NAME` only those named.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const SUFFIX = '.bench.ts';
const folder = fileURLToPath(new URL('.', import.meta.url));
const all = readdirSync(folder)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : all;

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
for (const name of wanted) {
  if (!all.includes(name)) throw new Error(`There is no benchmark "${name}". There are: ${all.join(', ')}.`);
  console.log(`\n${name}`);
  const { status } = spawnSync(process.execPath, ['--import', 'tsx', folder + name + SUFFIX], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
