import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { doublesOnReview, isUpkeep, jobName, readWorkflow } from '../../../src/github/workflow/read.js';
import { workflowText } from '../../../src/render/workflow.js';
import { WORKFLOW } from '../../support/github/run-action.js';
import { PROJECT_ROOT } from '../../support/repo.js';

const read = (path: string) => readFileSync(join(PROJECT_ROOT, path), 'utf8');
const filesIn = (folder: string) => readdirSync(join(PROJECT_ROOT, folder)).map((name) => `${folder}/${name}`);
const jobIn = (text: string) => ({ path: '', id: 'intent', workflow: readWorkflow(text)! });

it.each([WORKFLOW, read('.github/workflows/intent.yml')])('gives the required name to two events alone', (text) => {
  const job = jobIn(text);
  const gates = Object.keys(job.workflow.on).filter((event) => jobName(job, event) === 'Intent');
  expect([gates, doublesOnReview(job)]).toEqual([['pull_request', 'merge_group'], false]);
});

it.each(['Intent', 'Intent upkeep', "${{ github.actor == 'x' && 'Intent' || 'Intent upkeep' }}", '${{ ( }}'])(
  "takes a review's job named %s for a verdict",
  (name) => {
    const job = jobIn(`on: [pull_request, pull_request_review]\njobs:\n  intent:\n    name: ${name}\n`);
    expect(isUpkeep(job, 'pull_request_review')).toBe(false);
  },
);

describe.skipIf(spawnSync('actionlint', ['--version']).status !== 0)('actionlint', () => {
  const lint = (input: string) =>
    spawnSync('actionlint', ['-no-color', '-'], { input, cwd: PROJECT_ROOT, encoding: 'utf8' });

  it('accepts every workflow that we write, show or run', () => {
    const pages = ['README.md', ...filesIn('docs').filter((path) => path.endsWith('.md'))];
    const blocks = pages.flatMap((page) => [...read(page).matchAll(/```ya?ml\n([^]*?)```/g)].map((match) => match[1]!));
    const asSteps = (steps: string) =>
      `on: pull_request\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n${steps.replace(/^/gm, '      ')}`;
    const workflows = [
      WORKFLOW,
      workflowText('acme/intent-gate@v0', 'release#1'),
      ...filesIn('.github/workflows').map(read),
      ...blocks.filter((text) => /^jobs:/m.test(text)),
      ...blocks.filter((text) => /^- (?:uses|id|run|name):/.test(text) && text.includes('uses:')).map(asSteps),
    ];
    expect(workflows.length).toBeGreaterThan(5);
    for (const text of workflows) expect(lint(text), text).toMatchObject({ status: 0, stdout: '' });
    expect(lint(WORKFLOW.replace('event_name', 'eventname')).status).toBe(1);
  });
});
