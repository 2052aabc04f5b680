import { describe, expect, test } from 'vitest';
import { diffGraphs } from '../../src/change/diff.js';
import { findNode } from '../../src/graph/find.js';
import { stepsOf } from '../../src/issues/order.js';
import type { Files } from '../support/repo.js';
import { example, read } from './read.js';

const replacing = (from: string | RegExp, to: string) => (text: string) => {
  expect(text).toMatch(from);
  return text.replace(from, to);
};
const ids = (nodes: { id: string }[]) => nodes.map(({ id }) => id.slice(id.indexOf(':') + 1));

/** What an edit to a format's example changes. Empty lists are left out. */
async function diffOf(format: string, edits: Files) {
  const diff = diffGraphs((await read(example(format))).graph, (await read(example(format, edits))).graph);
  const { added, removed, ticked } = diff;
  const lists = { added, removed, ticked, changed: diff.changed.map(({ after }) => after) };
  return Object.fromEntries(
    Object.entries(lists).flatMap(([key, nodes]) => (nodes.length > 0 ? [[key, ids(nodes)]] : [])),
  );
}

async function wavesOf(format: string, spec: string) {
  const { graph, node } = await read(example(format));
  return stepsOf(graph, node(spec)).map((step) => `${step.wave} ${step.node.label}`);
}

const moved = (format: string, from: string, to: string): Files =>
  Object.fromEntries(
    Object.entries(example(format))
      .filter(([path]) => path.includes(from))
      .flatMap(([path, text]) => [
        [path, null],
        [path.replace(from, to), text],
      ]),
  );

describe('Get Shit Done', () => {
  const PHASE = '.planning/phases/02-refunds';

  test('requirement, plan and code are linked', async () => {
    const { names, node, edges } = await read(example('gsd'));
    expect(names('spec').sort()).toEqual([
      '02-refunds',
      'requirements',
      'roadmap',
      'v1.0/01-unlock',
      'v1.0/requirements',
    ]);
    expect(['PAY-01', 'PAY-03'].map(node)).toMatchObject([{ kind: 'REQ', done: true }, { kind: 'deferred' }]);
    expect(node('phase-2.SC-2').text).toBe('The money arrives with no help from staff');
    expect(node('task-02-01')).toMatchObject({
      title: 'Let a rider ask for a refund.',
      done: true,
      codePaths: ['src/refunds/request.ts', 'src/routes.ts'],
    });
    expect(node('task-02-02.1')).toMatchObject({
      title: 'Call the card processor',
      done: false,
      codePaths: ['src/refunds/payout.ts', 'src/cards.ts'],
    });
    expect(node('v1.0/01-unlock').status).toBe('archived');
    expect(edges).toEqual(
      expect.arrayContaining([
        'task-02-02 implements PAY-02',
        'task-02-02 depends_on task-02-01',
        'task-01-01 implements RIDE-01',
      ]),
    );
  });

  test('finishing a phase is progress', async () => {
    const edits = {
      [`${PHASE}/02-02-SUMMARY.md`]: '---\nkey-files:\n  created:\n    - src/bank.ts\n---\n',
      '.planning/REQUIREMENTS.md': (text: string) =>
        text.replace('[ ]', '[x]').replace('Pending', 'Complete').replace('01-05', '01-09'),
      '.planning/ROADMAP.md': (text: string) =>
        text
          .replaceAll('[ ]', '[x]')
          .replace('failed ride\n', 'failed ride (completed 2026-01-09)\n')
          .replace('1/2', '2/2')
          .replace('2 plans', '2/2 plans complete'),
    };
    expect(await diffOf('gsd', edits)).toEqual({
      ticked: ['requirements#PAY-02', '02-refunds#task-02-02', '02-refunds#task-02-02.1', '02-refunds#task-02-02.2'],
    });
    expect((await read(example('gsd', edits))).node('02-refunds').status).toBe('implemented');
  });

  test('an inserted step leaves the others unchanged', async () => {
    const inserted = '<tasks>\n<task>\n<name>Task 1: Look up the payment</name>\n</task>';
    const edit = (text: string) =>
      text.replace('Task 2', 'Task 3').replace('Task 1', 'Task 2').replace('<tasks>', inserted);
    expect(await diffOf('gsd', { [`${PHASE}/02-02-PLAN.md`]: edit })).toEqual({
      added: ['02-refunds#task-02-02.1'],
      changed: ['02-refunds'],
    });
  });

  test('archiving a milestone changes only statuses', async () => {
    const edits = {
      ...moved('gsd', '/phases/', '/milestones/v1.1-phases/'),
      ...moved('gsd', '/REQUIREMENTS', '/milestones/v1.1-REQUIREMENTS'),
    };
    expect(await diffOf('gsd', edits)).toEqual({ changed: ['v1.1/requirements', 'v1.1/02-refunds'] });
  });

  test('an open fence and broken front matter hide nothing', async () => {
    const edit = (text: string) => text.replace('wave: 2', 'goal: a: "b').replace('<action>', '<action>\n```ts\n');
    const { names, edges } = await read(example('gsd', { [`${PHASE}/02-02-PLAN.md`]: edit }));
    expect(names('task')).toContain('task-02-02.2');
    expect(edges).toContain('task-02-02 implements PAY-02');
  });

  test('a stray fence before the steps hides none, and a fenced sample is none', async () => {
    const steps = async (before: string) =>
      (
        await read(example('gsd', { [`${PHASE}/02-02-PLAN.md`]: replacing('<tasks>', `${before}\n<tasks>`) }))
      ).nodes.filter(({ id }) => id.includes('02-02.'));
    expect(await steps('```')).toHaveLength(2);
    expect(await steps('```xml\n<task>\n</task>\n```')).toHaveLength(2);
  });

  test('steps run in order', async () => {
    expect(await wavesOf('gsd', '02-refunds')).toEqual(['1 task-02-02.1', '2 task-02-02.2', '3 task-02-02']);
  });
});

describe('BMAD', () => {
  const STORY = '_bmad-output/implementation-artifacts/1-1-open-a-locker.md';

  test('stories, criteria and tasks', async () => {
    const { names, node, edges } = await read(example('bmad'));
    expect([names('spec'), names('doc')]).toEqual([['prd', 'story-1.1', 'story-1.2'], ['epics']]);
    expect(names('requirement').slice(0, 3)).toEqual(['FR1', 'FR2', 'NFR-1']);
    expect(node('story-1.1')).toMatchObject({
      status: 'approved',
      codePaths: ['src/lockers/open.ts', 'src/lockers/stock.ts'],
    });
    expect(node('story-1.2').status).toBe('draft');
    expect(node('bmad:story-1.2#AC-2').text).toContain('nearest dock');
    expect(edges).toEqual(
      expect.arrayContaining([
        'task-1.1 implements AC-1',
        'task-2 implements AC-2',
        'story-1.1 implements FR1',
        'story-1.2 relates_to FR2',
      ]),
    );
    expect(await wavesOf('bmad', 'story-1.1')).toEqual(['1 task-1.2', '2 task-1', '3 task-2']);
  });

  test.each(['Status: Done', '## Status\n\nDone', '## Status: Done', '**Status:** ✅ done'])('%j', async (status) => {
    const { node } = await read(example('bmad', { [STORY]: replacing('Status: in-progress', status) }));
    expect(node('story-1.1').status).toBe('implemented');
  });

  test.each(['ready-for-dev', 'Ready for Review', 'ready-for-review', 'InProgress', 'Approved'])(
    '%s is approved',
    async (status) => {
      const { node } = await read(example('bmad', { [STORY]: replacing('in-progress', status) }));
      expect(node('story-1.1')).toMatchObject({ status: 'approved', statusText: status });
    },
  );

  test("the developer's record is progress", async () => {
    const edit = (text: string) =>
      `${text.replace('in-progress', 'review').replace('[ ] Retry', '[x] Retry')}- src/retry.ts\n\n## Change Log\n\nRetries.\n`;
    expect(await diffOf('bmad', { [STORY]: edit })).toEqual({ ticked: ['story-1.1#task-1.2'] });
  });

  test('a split PRD is read only where the whole one is missing', async () => {
    const split = {
      'docs/stories/1.1.story.md': '# Story 1.1: A\n',
      'docs/prd/index.md': '# PRD\n',
      'docs/prd/goals.md': '- FR1 matters most\n',
      'docs/prd/requirements.md': '- FR1: One\n- FR2: Two\n- FR3: Three\n',
    };
    const paths = async (files: typeof split) =>
      (await read(files)).graph.ofType('requirement').map(({ id, path }) => `${id} ${path}`);
    expect(await paths(split)).toEqual([1, 2, 3].map((number) => `bmad:prd#FR${number} docs/prd/requirements.md`));
    expect(await paths({ ...split, ...{ 'docs/prd.md': '- FR1: One\n' } })).toEqual(['bmad:prd#FR1 docs/prd.md']);
  });

  test('renumbered tasks are unchanged', async () => {
    const edit = (text: string) =>
      text.replace('Task 1:', 'Task 4:').replace('Retry', '4.2 Retry').replace('Send', 'Subtask 4.1: Send');
    expect(await diffOf('bmad', { [STORY]: edit })).toEqual({});
  });

  test('a report that repeats a story defines nothing', async () => {
    expect(await diffOf('bmad', { '_bmad-output/a-review.md': '# Story 1.1 review\n\nFine.\n' })).toEqual({});
  });
});

describe('Superpowers', () => {
  const PLAN = 'docs/superpowers/plans/2026-02-01-night-fares.md';

  test('a plan implements its design, and its tasks run in order', async () => {
    const { names, node, edges } = await read(example('superpowers'));
    expect(names('task').map(node)).toMatchObject([
      { codePaths: ['src/fares/night.ts', 'test/night.test.ts'] },
      { codePaths: ['src/fares/price.ts'] },
    ]);
    expect(edges).toEqual(['2026-02-01-night-fares implements 2026-02-01-night-fares-design']);
    expect(node('2026-02-01-night-fares-design').status).toBe('approved');
    expect(await wavesOf('superpowers', '2026-02-01-night-fares')).toEqual(['1 task-1', '2 task-2']);
  });

  test('a task is done with its last box', async () => {
    expect(await diffOf('superpowers', { [PLAN]: replacing('[ ]', '[x]') })).toEqual({});
    expect(await diffOf('superpowers', { [PLAN]: replacing(/\[ \](?= \*\*Step 1)/g, '[x]') })).toEqual({
      ticked: ['2026-02-01-night-fares#task-2'],
    });
  });

  test('in docs/plans, only a marked plan and the designs beside it count', async () => {
    const others = { 'docs/plans/a-design.md': '# A\n', 'docs/plans/budget.md': '# Budget\n\n## Task 1: Count\n' };
    expect((await read(others)).nodes).toEqual([]);
    expect((await read({ ...others, 'docs/plans/a.md': example('superpowers')[PLAN]! })).names('spec')).toEqual([
      'a-design',
      'a',
    ]);
  });
});

describe('a hand-written document', () => {
  test('ids open items, headings and rows', async () => {
    const { names, node } = await read(example('plain'));
    expect(names('requirement')).toEqual(['FR-MAP-01', 'FR-MAP-02', 'FR-3', 'NFR-1']);
    expect(node('plain:screens/PRD').status).toBe('draft');
    expect(node('FR-MAP-01').codePaths).toEqual(['src/screen/map.ts']);
    expect(node('NFR-1')).toMatchObject({ kind: 'NFR', title: 'The screen wakes within 1 second.' });
  });

  test('a status column is progress, and any other is meaning', async () => {
    expect(await diffOf('plain', { 'screens/PRD.md': replacing('| Open |', '| Done |') })).toEqual({});
    expect(await diffOf('plain', { 'screens/PRD.md': replacing('Must', 'May') })).toEqual({
      changed: ['screens/PRD#NFR-1', 'screens/PRD'],
    });
  });

  test('a table of contents, a range and a wrapped sentence define nothing', async () => {
    const { nodes } = await read({
      'SPEC.md':
        '- [FR-1 One](#fr-1)\n\nFR-1～FR-3 come before\nFR-4 does.\n\n## FR-1 One\n## FR-2 Two\n## FR-3 Three\n',
    });
    expect(nodes.slice(1).map(({ label, line }) => `${label} ${line}`)).toEqual(['FR-1 6', 'FR-2 7', 'FR-3 8']);
  });
});

describe('Conductor', () => {
  const TRACK = 'conductor/tracks/flat_tyres_20260105';

  test('requirements and tasks are known by position', async () => {
    const { graph, node } = await read(example('conductor'));
    expect(
      graph
        .partsOf('conductor:flat_tyres_20260105')
        .map(({ label }) => label)
        .join(' '),
    ).toBe('FR-1 FR-2 NFR-1 AC-1 task-1.1 task-1.1.1 task-2.1 task-2.2');
    expect(['task-1.1', 'task-2.2'].map(node)).toMatchObject([
      { title: 'Store reports in `src/reports.ts`', done: true },
      { codePaths: [] },
    ]);
    expect(node('bells_20251101').status).toBe('archived');
  });

  test.each(['4c1d9e7', '[4c1d9e7]', '(commit: 4c1d9e7)', '`4c1d9e7`', '4819273'])(
    'the hash %s is progress',
    async (hash) => {
      const edits = {
        [`${TRACK}/plan.md`]: (text: string) =>
          text.replace(/\[~\](.*)/, `[x]$1 ${hash}`).replace('Locks\n', 'Locks [checkpoint: 77aa01b]\n'),
        'conductor/tracks.md': replacing('[ ]', '[x]'),
      };
      expect(await diffOf('conductor', edits)).toEqual({ ticked: ['flat_tyres_20260105#task-2.1'] });
      expect((await read(example('conductor', edits))).node('flat_tyres_20260105').status).toBe('implemented');
    },
  );

  test('spaces that do not break change nothing, even inside a box', async () => {
    const edit = replacing('- [ ] Task: Conductor', '-\u00a0[\u00a0]\u00a0Task:\u00a0Conductor');
    expect(await diffOf('conductor', { [`${TRACK}/plan.md`]: edit })).toEqual({});
  });

  test('an inserted requirement is one addition, and archiving keeps the id', async () => {
    const inserted = { [`${TRACK}/spec.md`]: replacing('- A rider', '- Staff see every report.\n- A rider') };
    expect(await diffOf('conductor', inserted)).toEqual({
      added: ['flat_tyres_20260105#FR-1'],
      changed: ['flat_tyres_20260105'],
    });
    expect(await diffOf('conductor', moved('conductor', '/tracks/', '/archive/'))).toEqual({
      changed: ['flat_tyres_20260105'],
    });
  });

  test('a track in both places is read twice, and broken metadata is passed over', async () => {
    const { names, rules } = await read(
      example('conductor', {
        'conductor/archive/flat_tyres_20260105/plan.md': '- [x] Old\n',
        [`${TRACK}/metadata.json`]: '{ "status": ',
      }),
    );
    expect([names('spec'), rules]).toEqual([
      ['bells_20251101', 'archive/flat_tyres_20260105', 'flat_tyres_20260105'],
      [],
    ]);
  });
});

describe('Backlog.md', () => {
  const TASK = 'backlog/tasks/task-2 - Email-receipts.md';

  test('a file is a spec and a task, even with invalid YAML', async () => {
    const { graph, node } = await read(example('backlog-md'));
    expect(graph.ofType('spec').map(({ id, status }) => [id, status])).toEqual([
      ['backlog-md:archive/task-2', 'archived'],
      ['backlog-md:task-1', 'implemented'],
      ['backlog-md:task-2', undefined],
    ]);
    expect(node('backlog-md:task-2#task')).toMatchObject({ priority: 'P1', codePaths: ['src/mail.ts'] });
    expect(node('backlog-md:task-1#task')).toMatchObject({ done: true, codePaths: ['src/price.ts'] });
    expect(ids(graph.targets('backlog-md:task-2#task'))).toEqual(['task-2#AC-1', 'task-2#AC-2', 'task-1#task']);
  });

  test('finishing a task and filing it away is progress', async () => {
    const notes =
      '\n## Implementation Notes\n\n<!-- SECTION:NOTES:BEGIN -->\n## Approach\n\nA queue.\n<!-- SECTION:NOTES:END -->\n';
    const text = String(example('backlog-md')[TASK]).replace('To Do', 'Done').replace('[ ] #2', '[x] #2') + notes;
    expect(await diffOf('backlog-md', { [TASK]: null, [TASK.replace('tasks', 'completed')]: text })).toEqual({
      ticked: ['task-2#AC-2', 'task-2#task'],
    });
  });

  test('its id names the spec, and a rewritten task is still the same one', async () => {
    expect(findNode((await read(example('backlog-md'))).graph, 'TASK-2').id).toBe('backlog-md:task-2');
    const rewritten = { [TASK]: replacing('A rider gets a receipt after each ride', 'Send monthly statements') };
    expect(await diffOf('backlog-md', rewritten)).toEqual({ changed: ['task-2#task', 'task-2'] });
  });

  test('two files with one id keep their own parts', async () => {
    const { graph } = await read(example('backlog-md', { 'backlog/tasks/task-2 - Z.md': '---\nid: task-2\n---\n' }));
    expect(ids(graph.partsOf('backlog-md:task-2~2'))).toEqual(['task-2~2#task']);
  });
});

describe('Taskmaster', () => {
  const FILE = '.taskmaster/tasks/tasks.json';

  test('a tag is a spec, and a bare dependency means a sibling', async () => {
    const { names, node, edges } = await read(example('taskmaster'));
    expect(names('spec')).toEqual(['vans']);
    expect(node('task-1')).toMatchObject({ done: true, line: 5, endLine: 12, codePaths: ['src/vans/full.ts'] });
    expect(edges.filter((edge) => edge.includes('depends_on'))).toEqual([
      'task-2 depends_on task-1',
      'task-2.2 depends_on task-2.1',
    ]);
    expect(await wavesOf('taskmaster', 'vans')).toEqual(['1 task-2.1', '2 task-2.2', '3 task-2']);
  });

  test('statuses and the log are progress', async () => {
    const log = String.raw`first.\n<info added on 2026-01-05T10:00:00Z>\nIt works.\n</info added on 2026-01-05T10:00:00Z>`;
    const edit = (text: string) => text.replaceAll('pending', 'done').replace('first.', log);
    expect(await diffOf('taskmaster', { [FILE]: edit })).toEqual({ ticked: ['vans#task-2', 'vans#task-2.1'] });
  });

  test('the older file has no tags', async () => {
    const tasks = [{ id: 'set-up', title: 'Set up', status: 'done', dependencies: [] }];
    const { nodes } = await read({ 'tasks/tasks.json': JSON.stringify({ tasks }) });
    expect(nodes).toMatchObject([{ id: 'taskmaster:master', status: 'implemented' }, { label: 'task-set-up' }]);
  });

  test('a broken file is a warning that names its line', async () => {
    const { graph } = await read(example('taskmaster', { [FILE]: replacing('"id": 2,', '"id": 2') }));
    expect(graph.diagnostics).toMatchObject([{ rule: 'unreadable-file', atMost: 'warn', path: FILE, line: 15 }]);
  });
});

test('spec-workflow-mcp is read as Kiro, and takes no id from it', async () => {
  const requirements = '### Requirement 1\n\n#### Acceptance Criteria\n\n1. WHEN a bell rings THEN it SHALL be heard\n';
  const { names, node, edges } = await read({
    'app/.kiro/specs/bells/requirements.md': requirements,
    '.spec-workflow/specs/bells/requirements.md': requirements,
    '.spec-workflow/specs/bells/tasks.md':
      '- [-] 1. Ring\n  - File: src/bell.ts\n  - _Leverage: src/sound.ts_\n  - _Requirements: R1.1_\n  - _Prompt: Role: ringer | Task: copy src/horn.ts - carefully_\n',
  });
  expect(names('spec')).toEqual(['bells', '.spec-workflow/bells']);
  expect(node('task-1')).toMatchObject({ done: false, codePaths: ['src/bell.ts'] });
  expect(edges).toContain('task-1 implements 1.1');
});

test('installed samples and look-alikes give nothing', async () => {
  const numbered = '- FR-1: One\n- FR-2: Two\n- FR-3: Three\n';
  const { nodes, rules } = await read({
    '.claude/get-shit-done/.planning/ROADMAP.md': '# Roadmap\n',
    '.planning/phases/01-a/01-01-PLAN.md': '<task></task>\n',
    'skills/writing/SPEC.md': numbered,
    '.taskmaster/docs/prd.md': numbered,
    'bmad/bmm/docs/prd.md': numbered,
    'docs/PRD_TEMPLATE.md': numbered,
    'docs/prd.md': '- FR1: One\n- AES-256 at rest\n- E2E tests\n- V1 ships\n',
    'docs/stories/the-fox.md': '# Story of a fox\n',
    'backlog/tasks/a.md': '---\nid: a\n---\n',
    'conductor/tracks/readme.md': '- [ ] Lay track\n',
    '.vscode/tasks.json': '{ "tasks": [{ "label": "build" }] }',
    'tasks/tasks.json': '{ "tasks": [{ "id": 1, "title": "Buy milk" }] }',
    'seed/tasks/tasks.json': '{ broken',
  });
  expect([nodes, rules]).toEqual([[], []]);
});

test('the files of a format that is switched off are not read as plain documents', async () => {
  expect((await read(example('spec-kit'), { formats: { 'spec-kit': 'off' } })).nodes).toEqual([]);
});
