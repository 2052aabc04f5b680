import { expect, it } from 'vitest';
import { appending, replacing, TestRepo, type Files } from '../support/repo.js';
import { alarms, reviewRepo } from '../support/review.js';

const TASKS = 'specs/001-bell/tasks.md';
const CODE = 'src/bell.ts';
const plan = (task = `Ring twice in ${CODE}`, folder = 'specs/001-bell') => ({
  '.specify/memory/constitution.md': '# Constitution\n',
  [`${folder}/spec.md`]: '# Feature Specification: Bell\n\n## Requirements\n\n- **FR-001**: A dock MUST ring.\n',
  [`${folder}/tasks.md`]: `# Tasks\n\n- [ ] T001 ${task}\n`,
});
const work = { [CODE]: appending('export const again = 2;\n') };
const draft = plan(undefined, 'specs/000-draft');
const withoutDraft = Object.fromEntries(Object.keys(draft).map((path) => [path, null]));

async function warningsAfter(history: Files[], head: Files = {}): Promise<string[]> {
  const repo = new TestRepo({ [CODE]: 'export const ring = 1;\n' });
  for (const files of history) repo.commit(files);
  repo.branch('change').commit({ [TASKS]: replacing('[ ]', '[x]'), ...head });
  return alarms(await reviewRepo(repo)).map(({ message }) => message);
}

it.each<[string, Files[], Files?]>([
  ['nothing has changed', [plan()]],
  ['the file changed only before the task was written', [work, plan()]],
  ['only a comment has changed', [plan(), { [CODE]: appending('// soon\n') }], { [CODE]: appending('// now\n') }],
])('warns of a ticked task when %s', async (_, history, head) => {
  expect(await warningsAfter(history, head)).toEqual([
    '`T001` is ticked, and `src/bell.ts` has not changed since the task was written.',
  ]);
});

it.each<[string, Files[], Files?]>([
  ['this pull request does the work', [plan()], work],
  ['an earlier one did', [plan(), work]],
  ['the one that wrote the task did', [{ ...plan(), ...work }]],
  ['the task was reworded after the work', [plan(), work, { [TASKS]: replacing('twice', 'again') }]],
  ['its file moved after the work', [draft, work, { ...withoutDraft, ...plan() }]],
  ['the task asks for no edit', [plan(`Verify that ${CODE} rings`)]],
  ['the task only draws on the file', [plan(`Wake the dock using the bell from ${CODE}`)]],
])('is silent when %s', async (_, history, head) => {
  expect(await warningsAfter(history, head)).toEqual([]);
});

it.each([
  'Add a hook that reads `.dock/tones.json` and writes `rung.json`',
  'Add a handler: work out the dock, symlink `chime.json`',
  'Save the volume to `volume.toml`',
  'Write the totals to `totals.json`',
  'Wire the bell in (likely `src/main.ts` or a factory)',
  'Wire the bell into `src/main.ts` (or equivalent)',
  'Add `src/chime.ts`. **Skipped**: no dock has one',
  'Add `src/chime.ts` (not needed)',
  '~~Add `src/chime.ts`~~',
])('expects no file of the task %j', async (task) => {
  expect(await warningsAfter([plan(task)])).toEqual([]);
});

it.each([
  ['Write `tones.json`', 'tones.json'],
  ['Add a read replica to `config/db.yaml`', 'config/db.yaml'],
  ['Create `tones.json`, and have the dock load `tones.json`', 'tones.json'],
  ['Read the manual and add `tones.json`', 'tones.json'],
  ['Create `src/chime.ts`, which saves `volume.toml`', 'src/chime.ts'],
  ['Count `rings_skipped_today` in `src/chime.ts`', 'src/chime.ts'],
  ['Log skipped rings in `src/chime.ts`', 'src/chime.ts'],
  ['Add tones (e.g. a gong) in `src/chime.ts`', 'src/chime.ts'],
  ['Add `src/dock_chime.ts`, named like `*_chime.ts`', 'src/dock_chime.ts'],
])('misses a file of the task %j', async (task, path) => {
  expect(await warningsAfter([plan(task)])).toEqual([`\`T001\` is ticked, and \`${path}\` does not exist.`]);
});
