import { expect, test } from 'vitest';
import { replacing } from '../support/repo.js';
import { example, read } from './read.js';

const FOLDER = '.kiro/specs/dock-repair';
const withTasks = (tasks: string) => read(example('kiro', { [`${FOLDER}/tasks.md`]: tasks }));

test('the example', async () => {
  const { names, node, edges, rules } = await read(example('kiro'));
  expect(names('requirement')).toEqual(['1', '1.1', '1.2', '1.3', '2', '2.1']);
  expect(names('component')).toEqual(['component-TicketService']);
  expect(node('kiro:dock-repair').status).toBe('approved');
  expect(node('task-1.1')).toMatchObject({ done: true, parallel: true, codePaths: ['src/tickets.ts'] });
  expect(node('task-2')).toMatchObject({ done: false, optional: true, title: 'Test the round' });
  expect(edges.filter((edge) => edge.startsWith('task-1.2')).sort()).toEqual([
    'task-1.2 belongs_to task-1',
    'task-1.2 depends_on task-1.1',
    'task-1.2 implements 1.2',
    'task-1.2 implements 1.3',
  ]);
  expect(rules).toEqual([]);
});

test('only cc-sdd records approval and components', async () => {
  const { node, names } = await read(example('kiro', { [`${FOLDER}/spec.json`]: null }));
  expect([node('dock-repair').status, names('component')]).toEqual([undefined, []]);
  const unapproved = await read(
    example('kiro', {
      [`${FOLDER}/spec.json`]: replacing('"tasks": { "approved": true', '"tasks": { "approved": false'),
    }),
  );
  expect(unapproved.node('dock-repair').status).toBe('draft');
});

test.each([
  '### Requisito 17: Pago\n#### Criterios de Aceptación\n1. A\n2. B\n',
  '### 要件１７：支払い\n#### 受け入れ基準\n1. A\n1. B\n',
  '### Vaatimus 17: Maksu\n#### Ehdot\n1. A\n2. B\n',
  '## Requirement 17\n**Acceptance Criteria:**\n1. A\n   1. Inner\n2. B\n',
  '### Requirement 17\n#### Notes\n1. Aside\n#### Acceptance Criteria 17\n17.1 A\n17.2 B\n',
  '### R17 Payment\n#### Acceptance Criteria\n- R17.1: A\n- **AC-17.2** B\n',
  '### 17. Payment\n#### Acceptance Criteria\n1. A\n2. B\n',
])('the requirement %j', async (text) => {
  expect((await read({ [`${FOLDER}/requirements.md`]: text })).names('requirement')).toEqual(['17', '17.1', '17.2']);
});

test('a free-form document has no requirements, and citing it is no fault', async () => {
  const { names, rules } = await read(
    example('kiro', { [`${FOLDER}/requirements.md`]: '## 1. Goal\n### 1.1 Scope\n1. Docks\n' }),
  );
  expect([names('spec'), names('requirement'), rules]).toEqual([['dock-repair'], [], []]);
});

test('a bugfix, one level deeper', async () => {
  const { names, node } = await read({
    '.kiro/specs/archive/stuck/bugfix.md': '1.1 WHEN it rains\nTHEN it sticks\n\n2.1 WHEN it rains THEN it opens\n',
  });
  expect(names('requirement')).toEqual(['1.1', '2.1']);
  expect(node('1.1').text).toBe('WHEN it rains THEN it sticks');
  expect(node('kiro:archive/stuck').status).toBe('archived');
});

test.each([
  ['1, 2', ['1', '2']],
  ['Requirement 1.1, Requirement 2', ['1.1', '2']],
  ['1.1–1.3 (within 30 seconds)', ['1.1', '1.2', '1.3']],
  ['1.2 and the limit of 500 docks', ['1.2']],
  ['All requirements', []],
  ['R1.1, REQ-2', ['1.1', '2']],
  ['Req 1.1-Req 1.2', ['1.1', '1.2']],
  ['1-2', ['1', '2']],
  ['2.1, NFR 1.1, 1.2, NFR-1.3', ['2.1']],
])('the citation %s', async (citation, cited) => {
  const { edges, rules } = await withTasks(`- [ ] 1. A\n  - _Requirements: ${citation}_\n`);
  expect(edges.filter((edge) => edge.startsWith('task'))).toEqual(cited.map((label) => `task-1 implements ${label}`));
  expect(rules).toEqual([]);
});

test.each(['_Требования: 1.2_', '_Requerimientos: 1.2_', '**Valida: Requisitos 1.2**', '**验证：需求 1.2**'])(
  'the translated citation %s',
  async (line) => {
    expect((await withTasks(`- [ ] 1. A\n  - ${line}\n`)).edges).toContain('task-1 implements 1.2');
  },
);

test.each([
  ['{ "phase": 3, "approvals": { "requirements": true, "design": true, "tasks": true } }', 'approved'],
  ['{ "approvals": { "requirements": { "approved": "soon" } }, "ready_for_implementation": "no" }', 'draft'],
  ['{ "approvals": [] }', undefined],
])('the record %s', async (record, status) => {
  const { node, rules } = await read(example('kiro', { [`${FOLDER}/spec.json`]: record }));
  expect([node('dock-repair').status, rules]).toEqual([status, []]);
});

test('criteria that are plain bullets are cited through their requirement', async () => {
  const { edges, rules } = await read({
    [`${FOLDER}/requirements.md`]: '### Requirement 1\n#### Acceptance Criteria\n- A\n- B\n',
    [`${FOLDER}/tasks.md`]: '- [ ] 4 - Oil\n  - _Requirements: 1.2_\n',
  });
  expect([edges, rules]).toEqual([['task-4 implements 1'], []]);
});

test('stars, and waves', async () => {
  const { node } = await withTasks(
    '- [x]* 1.1 A\n- [ ] 1.2* B\n- [ ] **1.3 C**\n\n```json\n{ "waves": [{ "id": 0, "tasks": ["1.2"] }, { "id": 1, "tasks": ["1.1"] }] }\n```\n',
  );
  expect(node('task-1.1')).toMatchObject({ done: true, optional: true, phase: { order: 2 } });
  expect(node('task-1.2')).toMatchObject({ title: 'B', optional: true, phase: { order: 1 } });
  expect(node('task-1.3')).toMatchObject({ title: 'C', optional: undefined });
});

test('a citation of nothing is reported', async () => {
  expect((await withTasks('- [ ] 1. A\n  - _Requirements: 4.1_\n')).messages).toEqual([
    '`task-1` cites `4.1`, which is not defined.',
  ]);
});
