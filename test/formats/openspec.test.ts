import { expect, test } from 'vitest';
import { appending, replacing } from '../support/repo.js';
import { example, read } from './read.js';

const MAIN = 'openspec/specs/fares/spec.md';
const CHANGE = 'openspec/changes/add-day-pass';
const DELTAS = `${CHANGE}/specs/fares/spec.md`;
const edited = (edits: Parameters<typeof example>[1]) => read(example('openspec', edits));

test('the example', async () => {
  const { names, node, rules } = await edited({});
  expect(names('spec')).toEqual(['fares', 'add-day-pass']);
  expect(names('requirement')).toEqual(['Ride fare', 'Paper receipt']);
  expect(names('task')).toEqual(['task-1.1', 'task-1.2', 'task-3']);
  expect(node('add-day-pass')).toMatchObject({
    status: 'proposed',
    codePaths: ['src/fares.ts'],
    deltas: [{ operation: 'added', target: 'openspec:fares#Day pass', line: 3 }],
  });
  expect(rules).toEqual([]);
});

test('every way to name a removal or a rename', async () => {
  const { node } = await edited({
    [DELTAS]: [
      '## REMOVED Requirements\n### Requirement: One ###\n**Reason**: Gone\n- `### Requirement: Two`',
      '## RENAMED Requirements\n- FROM: `### Requirement: Use `x``\n- TO: ### Requirement: Four',
      '```\n## ADDED Requirements\n### Requirement: Sample\n```',
    ].join('\n\n'),
  });
  const deltas = node('add-day-pass').deltas!.map(({ operation, title, renamedTo }) => [operation, title, renamedTo]);
  expect(deltas).toEqual([
    ['removed', 'One', undefined],
    ['removed', 'Two', undefined],
    ['renamed', 'Use `x`', 'openspec:fares#Four'],
  ]);
});

test('tasks with any bullet, mark and depth', async () => {
  const { nodes, edges } = await edited({
    [`${CHANGE}/tasks.md`]: '* [X] 1.2 A\n+ [ ] 1.2.3 B\n    - [?] 1.2.3.4 C\n1. [x] 3.6a D\n- [ ] 30 days of logs\n',
  });
  const tasks = nodes
    .filter(({ type }) => type === 'task')
    .map(({ label, title, done }) => `${label} ${title} ${done}`);
  expect(tasks).toEqual([
    'task-1.2 A true',
    'task-1.2.3 B false',
    'task-1.2.3.4 C false',
    'task-3.6a D true',
    'task-5 30 days of logs false',
  ]);
  expect(edges).toContain('task-1.2.3.4 belongs_to task-1.2.3');
});

test('a custom schema names the file of tasks', async () => {
  const { names } = await edited({
    'openspec/schemas/lean/schema.yaml': 'apply:\n  tracks: steps.md\n',
    [`${CHANGE}/tasks.md`]: null,
    [`${CHANGE}/steps.md`]: '- [ ] 7.1 A\n',
  });
  expect(names('task')).toEqual(['task-7.1']);
});

test('ids stay apart: nested capabilities, a name that is used again, and packages', async () => {
  const main = example('openspec')[MAIN]!;
  const { names } = await edited({
    'openspec/specs/mail/templates/spec.md': main,
    'openspec/changes/archive/2024-01-01-add-day-pass/proposal.md': '# Old',
    'openspec/changes/fares/proposal.md': '# Same name',
    'apps/kiosk/openspec/specs/fares/spec.md': main,
    'node_modules/x/openspec/specs/y/spec.md': main,
  });
  expect(names('spec').sort()).toEqual([
    'add-day-pass',
    'apps/kiosk/fares',
    'archive/2024-01-01-add-day-pass',
    'changes/fares',
    'fares',
    'mail/templates',
  ]);
});

test.each([
  ['no-scenario', { [MAIN]: appending('\n### Requirement: Bare\nIt SHALL.\n') }],
  ['no-shall', { [MAIN]: replacing('SHALL print', 'prints') }],
  ['duplicate-id', { [MAIN]: replacing('Paper receipt', 'Ride fare') }],
  ['stray-delta', { [MAIN]: replacing('### Requirement: Paper', '## ADDED Requirements\n### Requirement: Paper') }],
  ['missing-section', { [MAIN]: replacing('## Purpose', '## About') }],
  ['placeholder-purpose', { [MAIN]: replacing('What a ride', 'TBD - ride') }],
  ['no-deltas', { [DELTAS]: null }],
  [
    'dropped-scenario',
    { [DELTAS]: '## MODIFIED Requirements\n### Requirement: Ride fare\nIt SHALL.\n#### Scenario: Short ride\n- x\n' },
  ],
  ['flat-spec', { 'openspec/specs/docks.md': '# Docks\n' }],
])('the check %s', async (check, edits) => {
  expect((await edited(edits)).rules).toEqual([`openspec/${check}`]);
});

test.each([
  ['SHALL on a wrapped line', { [MAIN]: replacing('dock SHALL', 'dock\nSHALL') }],
  ['a change that declares it has no deltas', { [DELTAS]: null, [`${CHANGE}/.openspec.yaml`]: 'skip_specs: true\n' }],
  ['sample deltas outside specs/', { 'openspec/AGENTS.md': '## ADDED Requirements\n### Requirement: X\n' }],
  ['an archived change', { 'openspec/changes/archive/2024-01-01-old/tasks.md': '- [ ] 1.1 A\n- [ ] 1.1 B\n' }],
])('no finding for %s', async (_, edits) => {
  expect((await edited(edits)).rules).toEqual([]);
});

const BELL = '### Requirement: Bell\nIt SHALL ring.\n#### Scenario: Pressed\n- **WHEN** pressed\n';

test.each([
  ['missing-section', { [MAIN]: appending(`\n## Later\n${BELL}`) }],
  ['missing-section', { [DELTAS]: appending(`\n## NEW Requirements\n${BELL}`) }],
  ['missing-section', { [DELTAS]: `## Requirements\n${BELL}` }],
  ['no-deltas', { [`${CHANGE}/specs/bells/spec.md`]: '## ADDED Requirements\n\n- A bell\n' }],
  ['no-deltas', { [`${CHANGE}/specs/bells.md`]: `## ADDED Requirements\n${BELL}` }],
  ['duplicate-id', { [DELTAS]: `## ADDED Requirements\n${BELL}## REMOVED Requirements\n### Requirement: Bell\n` }],
  ['no-scenario', { [DELTAS]: `## ADDED Requirements\n${BELL.replace(/- .*/, '')}` }],
])('what archiving would refuse or lose is one %s', async (check, edits) => {
  expect((await edited(edits)).rules).toEqual([`openspec/${check}`]);
});

test('notes beside the deltas, and an empty section, are no fault', async () => {
  const { rules } = await edited({
    [`${CHANGE}/specs/README.md`]: '## Reading order\n\nFares first.\n',
    [DELTAS]: appending('\n## REMOVED Requirements\n\nNone.\n'),
  });
  expect(rules).toEqual([]);
});
