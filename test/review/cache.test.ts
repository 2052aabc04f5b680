import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Repository } from '../../src/git/repository.js';
import { ParseCache } from '../../src/parsing/parse-cache.js';
import { review, type ReviewInput } from '../../src/review/review.js';
import { bakery, ORDERS_SPEC, OVEN_SPEC, proposal, requirement } from '../support/bakery.js';
import { appending, replacing, tempDir, TestRepo, type Files } from '../support/repo.js';
import { alarms, reviewOf, specText } from '../support/review.js';

const planned = (folder: string, file: string) =>
  proposal(folder, {
    'tasks.md': `- [x] 1.1 Ring from \`${file}\`\n`,
    'design.md': '## Design\nSee `src/clamp.ts`.\n',
  });

const NATIVE_SPEC = 'intent/oven/specs/SPEC-0002-holds.md';
const large = Array.from(
  { length: 500 },
  (_, n) => `export function step${n}(tray) {\n  return tray + ${n};\n}\n`,
).join('');

const EDITS: ((step: number) => Files)[] = [
  (step) => ({ 'src/steam.ts': appending(`export const steamBurst${step} = door.shut;\n`) }),
  (step) => ({ 'src/dial.ts': appending(`connect('${step}');\n`) }),
  (step) => ({ 'src/run.ts': (text) => text.replace(/--[\w-]+/, step % 2 ? '--slips' : '--print-slips') }),
  (step) => ({ [OVEN_SPEC]: replacing('Trays', `Trays ${step},`), 'src/slot.ts': appending(`next(${step});\n`) }),
  (step) => ({ [ORDERS_SPEC]: appending(requirement(`Rule ${step}`, 'A crusty cake SHALL wait.')) }),
  (step) => planned(`open-${step}`, 'src/slot.ts'),
  (step) => planned(`archive/2025-01-01-done-${step}`, 'src/dial.ts'),
  (step) => planned('archive/2024-01-01-first', step % 2 ? 'src/steam.ts' : 'src/slot.ts'),
  (step) => ({ 'src/large.ts': replacing(`tray + ${step};`, `steamBurst(door.shut, ${step});`) }),
  (step) => ({
    [NATIVE_SPEC]: specText({ status: 'approved', links: [] }).replace(
      '## Design\n',
      `## Design\nSteam ${step} — ünïcode.\n`,
    ),
  }),
];

it('gives the same report with any cache, and with archives read whole, along a random history', async () => {
  const steps = fc.sample(fc.subarray(EDITS, { minLength: 1, maxLength: 4 }), { seed: 1, numRuns: 16 });
  const repo = new TestRepo({
    ...bakery,
    'src/large.ts': large,
    ...planned('archive/2024-01-01-first', 'src/dial.ts'),
  });
  const [cacheDir, cache] = [tempDir(), new ParseCache()];
  let guesses = 0;
  for (const [step, edits] of steps.entries()) {
    repo.commit(Object.assign({}, ...edits.map((edit) => edit(step))));
    const reviewWith = async (options: Partial<ReviewInput>) =>
      review({ repository: await Repository.open(repo.dir), base: 'HEAD^', head: 'HEAD', ...options });
    const cold = await reviewWith({});
    // The first finds what the change before left on disk, and the second what this one did.
    for (const options of [{ cacheDir }, { cacheDir }, { cache }, { cache, readsArchives: true }])
      expect(await reviewWith(options)).toEqual(cold);
    guesses += cold.touched.filter(({ strength }) => strength === 'inferred').length;
  }
  expect(guesses).toBeGreaterThan(3);
});

it('lets a tag cite a task of an archive that it does not read', async () => {
  const base = { ...bakery, ...planned('archive/2024-01-01-first', 'src/dial.ts') };
  const head = { 'src/dial.ts': appending('// @implements first#task-1.1\nconnect(1);\n') };
  expect(alarms(await reviewOf({ base, head }))).toEqual([]);
});

it('finds a broken tag for a capability that is named like an archived change', async () => {
  const base = { ...bakery, ...planned('archive/2024-01-01-oven', 'src/dial.ts') };
  const tags = '// @implements oven#task-1.1\nconnect(1);\n// @implements oven#Cold start\nconnect(2);\n';
  expect(alarms(await reviewOf({ base, head: { 'src/dial.ts': appending(tags) } }))).toMatchObject([
    { rule: 'dangling-trace', message: expect.stringContaining('Cold start') },
  ]);
});
