// The language server on 5,000 specs, against a cold `intent index` of the same work tree.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Editor } from '../test/support/editor.js';
import { tempDir } from '../test/support/repo.js';
import { intentCommand, median, ms, report, timeInTurns } from './measure.js';
import { buildMonorepo } from './monorepo.js';

const SPEC = 'intent/p1/specs/SPEC-10010.md';
const ROUNDS = 11;

const [dir, cache] = [tempDir(), tempDir()];
execFileSync('git', ['clone', '--quiet', buildMonorepo(500), dir]);
// Files as new as git's index are compared by content on every call, until it is written again.
execFileSync('git', ['status', '--short'], { cwd: dir });
const before = (): void => rmSync(cache, { recursive: true, force: true });
const { index } = timeInTurns(
  { index: { command: intentCommand('index'), cwd: dir, env: { INTENT_CACHE_DIR: cache }, before } },
  3,
);

const editor = new Editor(dir);
await editor.start();
const original = readFileSync(join(dir, SPEC), 'utf8');
const opened = editor.diagnostics(SPEC, 0);
await editor.type(SPEC, original);
await opened;

const times = { completion: [] as number[], diagnostics: [] as number[] };
for (let round = 0; round < ROUNDS; round++) {
  const typed = `[[ADR-${round + 1}]] [[capability 7 part 4${round}`;
  const diagnosed = editor.diagnostics(SPEC, 1);
  const start = performance.now();
  await editor.type(SPEC, `${original}\n${typed}`);
  const { items } = await editor.ask('completion', SPEC, [original.split('\n').length, typed.length]);
  times.completion.push(performance.now() - start);
  await diagnosed;
  times.diagnostics.push(performance.now() - start);
  if (items.length === 0) throw new Error('Nothing was completed.');
}
editor.stop();

const [completion, diagnostics] = [median(times.completion), median(times.diagnostics)];
console.log(
  `  cold index: ${ms(index)}; after a keystroke, completion: ${ms(completion)}; diagnostics: ${ms(diagnostics)}`,
);
report('completion', (100 * completion) / index, '% of a cold index', { atMost: 10 });
report('diagnostics', (100 * diagnostics) / index, '% of a cold index', { atMost: 10 });
