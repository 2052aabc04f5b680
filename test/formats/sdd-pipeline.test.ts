import { describe, expect, test } from 'vitest';
import { isCitedIn } from '../../src/graph/citations.js';
import { referencesIn } from '../../src/formats/sdd-pipeline/references.js';
import { Repository } from '../../src/git/repository.js';
import type { Report } from '../../src/model/report.js';
import { review } from '../../src/review/review.js';
import { lint } from '../../src/review/run-rules.js';
import { codeWithoutSpec } from '../../src/rules/code-without-spec.js';
import { upstreamEdit } from '../../src/rules/formats/upstream-edit.js';
import { taskWithoutChange } from '../../src/rules/task-without-change.js';
import { intentOf, introducedBy, type Texts } from '../support/change.js';
import { appending, replacing, tempDir, TestRepo, type Files } from '../support/repo.js';
import { pullRequestRepo, reviewRepo } from '../support/review.js';
import { example, read } from './read.js';

const REQUIREMENTS = 'requirements/REQUIREMENTS.md';
const USE_CASE = 'spec/use-cases/UC-001-pause.md';
const TASKS = 'task/TASK-FASE-1.md';
const pipeline = (edits: Files = {}) => example('sdd-pipeline', edits) as Texts;
const tick = { [TASKS]: replacing('[ ] **TASK-F1-002', '[x] **TASK-F1-002') };

describe('links', () => {
  test.each([
    ['REQ-NF-001–003', 'REQ-NF-001 REQ-NF-002 REQ-NF-003'],
    ['TASK-F1-008 through F1-010', 'TASK-F1-008 TASK-F1-009 TASK-F1-010'],
    ['UC-001..UC-003', 'UC-001 UC-002 UC-003'],
    ['UC-001 to UC-900', 'UC-001 UC-900'],
    ['UC-001 to 100 riders, UC-003 – ADR-005', 'UC-001 UC-003 ADR-005'],
    ['BDD-UC-002 (S1), spec/contracts/API-dock-lock.md', 'BDD-UC-002 API-dock-lock'],
  ])('%s', (text, ids) => {
    expect(referencesIn(text).map(({ id }) => id)).toEqual(ids.split(' '));
  });

  test('the ranges of one file stop being filled in', () => {
    expect(referencesIn('UC-001..UC-003', 10_000).map(({ id }) => id)).toEqual(['UC-001', 'UC-003']);
  });

  test('a task cites its phase, scenarios and contracts, and only missing scenarios are a fault', async () => {
    const { edges, messages } = await read(
      pipeline({
        [TASKS]: replacing('FASE-1,', 'FASE-1, FASE-7, BDD-UC-001, BDD-UC-009, API-LOCK, API-lock-open,'),
        'plan/fases/FASE-1.md': '# FASE-1: Pause\n',
        'spec/tests/BDD-UC-001.md': '# BDD-UC-001: Pause\n\n**Use Case:** UC-001\n',
        'spec/contracts/API-lock.md': '# The lock\n',
      }),
    );
    const cited = ['FASE-1', 'BDD-UC-001', 'API-lock'].map((id) => `TASK-F1-001 implements ${id}`);
    expect(edges).toEqual(expect.arrayContaining([...cited, 'BDD-UC-001 relates_to UC-001']));
    expect(messages).toEqual(['`TASK-F1-001` cites `BDD-UC-009`, which is not defined.']);
  });

  test.each([
    ['All previous tasks (they build it)', ['TASK-F1-001', 'TASK-F1-002']],
    ['None (runs beside TASK-F1-002)', []],
    ['TASK-F1-001 (as TASK-F1-002 is)', ['TASK-F1-001']],
  ])('Blocked-by: %s', async (words, blockers) => {
    const { graph, node } = await read(
      pipeline({ [TASKS]: appending(`- [ ] TASK-F1-003 Ship | Notes\n  - **Blocked-by:** ${words}\n`) }),
    );
    expect(graph.targets(node('TASK-F1-003').id, 'depends_on').map(({ label }) => label)).toEqual(blockers);
  });

  test('a requirement governs the code that cites it', async () => {
    const base = pipeline({
      '.intent/config.yaml': 'rules: { code-without-spec: warn }',
      'src/lock.rs': '/// Traceability: REQ-F-001\nfn lock() {}\n',
    });
    const edit = { 'src/lock.rs': replacing('{}', '{ close() }') };
    expect(await introducedBy(codeWithoutSpec, base, edit)).toHaveLength(1);
    expect(await introducedBy(codeWithoutSpec, base, edit, 'Refs: REQ-F-001')).toEqual([]);
  });
});

describe('coverage', () => {
  test.each([
    ['spec/nfr/SPEED.md', []],
    ['spec/adr/ADR-001-radio.md', []],
    ['spec/TRACEABILITY-MATRIX.md', ['sdd-pipeline/never-cited']],
    ['task/TASK-INDEX.md', ['sdd-pipeline/never-cited']],
  ])('a mention in %s leaves %j', async (path, rules) => {
    const edits = { [REQUIREMENTS]: appending('\n### REQ-NF-001: Fast\n'), [path]: '# Notes\n\nFor REQ-NF-001.\n' };
    expect((await read(pipeline(edits))).rules).toEqual(rules);
  });

  test.each([
    ['### REQ-F-002: Resume\n\n- **Use Cases**: UC-001\n', false],
    ['| REQ-F-002 | UC-001 |\n', false],
    ['### REQ-F-002: Resume\n\nNone yet.\n\n### REQ-F-001: Pause\n\nUC-001\n', true],
  ])('a matrix that says %j', async (text, fires) => {
    const edits = { [REQUIREMENTS]: appending('\n### REQ-F-002: Resume\n'), 'spec/TRACEABILITY-MATRIX.md': text };
    expect((await read(pipeline(edits))).rules.includes('sdd-pipeline/no-use-case')).toBe(fires);
  });
});

describe('the file of a done task', () => {
  const linted = async (files: Texts) => (await lint(await intentOf(files))).map(({ rule, node }) => `${rule} ${node}`);

  test('lint says when it is missing', async () => {
    expect(await linted(pipeline())).toEqual(['sdd-pipeline/missing-file sdd-pipeline:TASK-FASE-1#TASK-F1-001']);
    expect(await linted(pipeline({ 'src/pause.ts': '' }))).toEqual([]);
  });

  test('a review says so through the general rule', async () => {
    expect(await introducedBy(taskWithoutChange, pipeline(), tick)).toHaveLength(1);
  });
});

describe('sdd-pipeline/task-without-commit', () => {
  const base = pipeline({ [TASKS]: appending('  - **Commit:** `feat(app): add the pause button`\n') });
  const button = { 'src/button.ts': 'export const button = 1;\n' };
  const found = ({ findings }: Report) => findings.filter(({ rule }) => rule.endsWith('/task-without-commit')).length;
  const inWorkTree = async (dir: string) => review({ repository: await Repository.open(dir), base: 'main' });

  function tickedAfter(message: string, files: Files = button): TestRepo {
    const repo = new TestRepo(base);
    repo.commit(files, message);
    repo.branch('change').commit({ ...button, ...tick }, 'Tick');
    return repo;
  }

  test('fires when nothing names the task, unless the title does', async () => {
    const repo = pullRequestRepo({ base, head: { ...tick, ...button }, message: 'Work\n\nTask: TASK-F1-0021' });
    expect(found(await reviewRepo(repo))).toBe(1);
    expect(found(await reviewRepo(repo, { title: 'task-f1-002: the button' }))).toBe(0);
  });

  test.each(['Work\n\nTask: TASK-F1-002', 'TASK-F1-001..003', 'feat(app): add the pause button'])(
    'is quiet for the message %j',
    async (message) => {
      expect(found(await reviewRepo(pullRequestRepo({ base, head: { ...tick, ...button }, message })))).toBe(0);
    },
  );

  test.each([
    ['Work\n\nTask: TASK-F1-002', button, 0],
    ['The app (#12)', button, 0],
    ['Other work (#12)', { 'src/other.ts': '' }, 1],
    ['The app', button, 1],
  ])('after %j on the target branch', async (message, files, count) => {
    expect(found(await reviewRepo(tickedAfter(message, files)))).toBe(count);
  });

  test('is quiet in a shallow clone', async () => {
    const repo = new TestRepo(base);
    repo.commit({}, 'Task: TASK-F1-002');
    repo.commit({}, 'Later');
    repo.branch('change').commit({ ...button, ...tick });
    const clone = tempDir();
    repo.git('clone', '--quiet', '--depth=1', '--branch=main', `file://${repo.dir}`, clone);
    repo.git('-C', clone, 'pull', '--quiet', 'origin', 'change');
    const report = await review({ repository: await Repository.open(clone), base: 'origin/main', head: 'HEAD' });
    expect([report.progress.length, found(report)]).toEqual([1, 0]);
  });

  test('waits until the tick is committed', async () => {
    const repo = new TestRepo(base).branch('change').write({ ...tick, ...button });
    expect(found(await inWorkTree(repo.dir))).toBe(0);
    repo.commit({});
    expect(found(await inWorkTree(repo.dir))).toBe(1);
  });

  test('is quiet for tasks that arrive ticked', async () => {
    expect(found(await reviewRepo(pullRequestRepo({ base: { 'README.md': '' }, head: base })))).toBe(0);
  });
});

describe('sdd-pipeline/upstream-edit', () => {
  const STATE = 'pipeline-state.json';
  const state = (more: object = {}) => {
    const done = { status: 'done', lastRun: 'May' };
    const stages = { 'requirements-engineer': done, 'specifications-engineer': done, 'test-planner': done };
    return { [STATE]: JSON.stringify({ stages: { ...stages, 'task-implementer': { status: 'running' }, ...more } }) };
  };
  const base = pipeline(state());
  const specEdit = { [USE_CASE]: replacing('away from', 'far from') };
  const found = async (edits: Files, before = base) =>
    (await introducedBy(upstreamEdit, before, edits)).map(({ path }) => path);

  test("fires for each earlier folder that a stage's work changes", async () => {
    const edits = { ...tick, ...specEdit, [REQUIREMENTS]: replacing('keep', 'hold') };
    expect(await found(edits)).toEqual([REQUIREMENTS, USE_CASE]);
  });

  test('a tick in an earlier folder is no edit', async () => {
    const before = { ...base, 'test/PLAN.md': '- [ ] Pause a ride\n' };
    expect(await found({ ...tick, 'test/PLAN.md': '- [x] Pause a ride\n' }, before)).toEqual([]);
  });

  test('an auditor may mend the specs, and not the requirements', async () => {
    const audit = { ...state({ 'spec-auditor': { status: 'done' } }), 'audits/first.md': '# Audit\n', ...specEdit };
    expect(await found(audit)).toEqual([]);
    expect(await found({ ...audit, [REQUIREMENTS]: replacing('keep', 'hold') })).toEqual([REQUIREMENTS]);
  });

  test.each<[string, Files]>([
    ['the stage was left running and does no work', specEdit],
    [
      'the earlier stage ran again',
      { ...tick, ...specEdit, ...state({ 'specifications-engineer': { status: 'done' } }) },
    ],
    ['a change request comes with it', { ...tick, ...specEdit, 'changes/CR-1.md': '# Far\n' }],
    ['a later stage is marked stale', { ...tick, ...specEdit, ...state({ 'test-planner': { status: 'stale' } }) }],
    ['the files are code', { ...tick, 'test/pause.test.ts': '', 'spec/pause_spec.rb': '' }],
    ['the files go with code', { ...tick, 'test/README.md': 'Run it.\n', 'test/fixtures/a.md': 'A\n' }],
    ['only line ends change', { ...tick, [USE_CASE]: replacing('\n', '\r\n') }],
  ])('is quiet when %s', async (_, edits) => {
    expect(await found(edits)).toEqual([]);
  });

  test('is quiet where the state is not committed', async () => {
    expect(await found({ ...tick, ...specEdit }, pipeline())).toEqual([]);
  });
});

test('the requirements are cited by their file, and not by the word', async () => {
  const requirements = (await read(example('sdd-pipeline'))).node('REQUIREMENTS');
  const texts = ['meet the requirements', 'see requirements.md', 'sdd-pipeline:requirements'];
  expect(texts.map((text) => isCitedIn(text, requirements))).toEqual([false, true, true]);
});
