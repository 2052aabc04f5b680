import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { WORKFLOW_PATH, workflowText } from '../src/render/workflow.js';
import { INTENT_BIN } from './support/cli.js';
import { GIT_SETTINGS, PROJECT_ROOT, tempDir } from './support/repo.js';

const FOLDER = join(PROJECT_ROOT, 'docs/walkthroughs');
const STEP_END = '--- step ends ---';

/** Each `sh` block, with the lines of the `text` block that follows it. */
function stepsOf(page: string) {
  const blocks = readFileSync(join(FOLDER, page), 'utf8').matchAll(/```sh\n([^`]*)```\n(?:\n```text\n(.*?)\n```)?/gs);
  return [...blocks].map(([, commands, shown]) => ({ commands: commands!, shown: shown?.split('\n') ?? [] }));
}

it.each(readdirSync(FOLDER))('%s prints what it says, and ends with the workflow merged', async (page) => {
  const [cwd, bin] = [join(tempDir(), 'intent-gate'), tempDir()];
  mkdirSync(cwd);
  symlinkSync(join(PROJECT_ROOT, 'fixtures'), join(cwd, 'fixtures'));
  symlinkSync(INTENT_BIN, join(bin, 'intent'));
  const steps = stepsOf(page);
  const script = [
    'set -e',
    // Only a step that shows a block may fail, and it must.
    ...steps.map(({ commands, shown }) =>
      shown.at(-1)?.startsWith('Blocked') ? `${commands.trimEnd()} && exit 9 || test $? = 1` : commands,
    ),
    `git show main:${WORKFLOW_PATH}`,
  ].join(`\necho '${STEP_END}'\n`);
  const env = {
    ...process.env,
    ...GIT_SETTINGS,
    INTENT_CACHE_DIR: tempDir(),
    PATH: bin + delimiter + process.env.PATH,
  };

  const outputs = (await promisify(execFile)('sh', ['-c', script], { cwd, env })).stdout
    .split(`${STEP_END}\n`)
    .slice(1);
  expect(steps.flatMap(({ shown }) => shown).length).toBeGreaterThan(3);
  for (const [at, { shown }] of steps.entries()) for (const line of shown) expect(outputs[at]).toContain(line);
  expect(outputs.at(-1)).toBe(workflowText('acme/intent-gate@v0', 'main'));
});
