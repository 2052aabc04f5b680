import { describe, expect, test } from 'vitest';
import { example, read } from './read.js';

const SPEC = 'specs/001-x/spec.md';
const feature = (spec: string, tasks = '') =>
  read({ [SPEC]: `# Feature Specification: X\n\n${spec}`, 'specs/001-x/tasks.md': tasks });

test('the example', async () => {
  const { names, node, edges, rules } = await read(example('spec-kit'));
  expect(names('requirement')).toEqual(['US1', 'US2', 'FR-001', 'FR-002', 'FR-003', 'SC-001']);
  expect(names('interface')).toEqual(['contracts/unlock.md']);
  expect(names('gate')).toEqual(['Riders first', 'Tests before code']);
  expect(node('spec-kit:001-unlock')).toMatchObject({
    title: 'Unlock a bike',
    status: 'draft',
    codePaths: ['src/lock.ts'],
  });
  expect(node('FR-002')).toMatchObject({
    kind: 'FR',
    line: 19,
    endLine: 20,
    text: expect.stringMatching(/^A reservation.*and the bike then/),
  });
  expect(node('T002')).toMatchObject({ done: false, parallel: true, phase: { order: 2 }, codePaths: ['src/scan.ts'] });
  expect(edges.sort()).toEqual([
    'T002 implements FR-001',
    'T002 implements US1',
    'T003 depends_on T001',
    'T003 depends_on T002',
    'T003 implements US1',
    'T004 depends_on T003',
    'T004 implements FR-002',
    'T004 implements FR-003',
    'T004 implements US2',
  ]);
  expect(rules).toEqual([]);
});

describe('requirements', () => {
  test.each([
    ['- **FR-003a**: Ring', 'FR-003a'],
    ['- **FR-003-A**: Ring', 'FR-003-A'],
    ['- **FR-003-2**: Ring', 'FR-003-2'],
    ['- **FR-001:** Ring', 'FR-001'],
    ['- **FR-001** Ring', 'FR-001'],
    ['* FR-001: Ring', 'FR-001'],
    ['1. **NFR001**: Ring', 'NFR001'],
    ['- **R001**: Ring', 'R001'],
    ['- **FR-AUTH-001**： Ring', 'FR-AUTH-001'],
    ['**FR-001**: Ring', 'FR-001'],
    ['#### FR-001: Ring', 'FR-001'],
    ['| ID | Text |\n|--|--|\n| FR-001 | Ring |', 'FR-001'],
  ])('%j', async (text, id) => {
    const { names, node } = await feature(text);
    expect(names('requirement')).toEqual([id]);
    expect(node(id)).toMatchObject({ title: 'Ring', kind: id.replace(/[-\d].*/, '') });
  });

  test('mentions, samples and risks define nothing', async () => {
    const { names, node, rules } = await feature(
      [
        '## Clarifications\n- **FR-002**: reworded\n- FR-009 was dropped',
        '## Requirements\n- **FR-001**: One\n  - **FR-001a**: Inner\n- **FR-002**: Two',
        '```\n- **FR-007**: sample\n```\n<!--\n- **FR-008**: sample\n-->',
        '## Risks\n- **R001**: Rain',
      ].join('\n\n'),
    );
    expect(names('requirement')).toEqual(['FR-001', 'FR-001a', 'FR-002']);
    expect([node('FR-001').text, node('FR-002').text]).toEqual(['One', 'Two']);
    expect(rules).toEqual([]);
  });

  test.each([
    'ユーザーストーリー1 - 返却（優先度：P2）',
    '用户故事 1 - 还车 (优先级: P2)',
    'Histoire 1 – Retour (Priorité : P2)',
  ])('the story %s', async (heading) => {
    expect((await feature(`### ${heading}\n`)).node('US1')).toMatchObject({ kind: 'US', priority: 'P2' });
  });

  test('an id defined twice stays two nodes, and is reported', async () => {
    const { names, rules } = await feature('- **FR-001**: One\n- **FR-001**: Two\n');
    expect(names('requirement')).toEqual(['FR-001', 'FR-001~2']);
    expect(rules).toEqual(['spec-kit/duplicate-id']);
  });

  test('only a marker inside a requirement is an open question', async () => {
    const { messages } = await feature(
      'Mark doubts with [NEEDS CLARIFICATION: question]\n\n- **FR-001**: Pay by [NEEDS CLARIFICATION: which card?]\n',
    );
    expect(messages).toEqual(['`FR-001` still needs clarification: `which card?`.']);
  });
});

test.each([
  ['**Status**: Completed', 'implemented'],
  ['**Status:** ✅ Implemented (May)', 'implemented'],
  ['**ステータス**: 下書き', 'draft'],
  ['**Status**: Ready for planning', undefined],
])('%s', async (line, status) => {
  expect((await feature(line)).node('001-x').status).toBe(status);
});

describe('tasks', () => {
  test('ids, ticks and tags as people write them', async () => {
    const { nodes, node } = await feature(
      '',
      [
        '- [P] can run in parallel',
        '- [X] **T007** [P1] [Test] Bold',
        '- [~] T007b: Reverted',
        "- [x] T007' 追加（src/a.ts）",
        '- [ ] **T008: Whole line in bold** (file: src/b.ts)',
        '- [ ] Every test passes',
        '- [x] T007-T008 reviewed',
        '- T008 needs T007',
        '```\n- [ ] TXXX sample\n```',
      ].join('\n'),
    );
    const tasks = nodes.filter(({ type }) => type === 'task');
    expect(tasks.map(({ label, done }) => `${label} ${done}`)).toEqual([
      'T007 true',
      'T007b false',
      "T007' true",
      'T008 false',
    ]);
    expect(node('T007')).toMatchObject({ title: 'Bold', priority: 'P1', parallel: undefined });
    expect(tasks.flatMap(({ codePaths }) => codePaths)).toEqual(['src/a.ts', 'src/b.ts']);
  });

  test.each(['FR-001..FR-003', 'FR-001–FR-003', 'FR-001〜003', 'FR-001/FR-002/003'])(
    'the citation %s',
    async (citation) => {
      const { edges } = await feature(
        '- **FR-001**: A\n- **FR-002**: B\n- **FR-003**: C\n',
        `- [ ] T001 Do (${citation}), unlike FR-099`,
      );
      expect(edges).toEqual(['FR-001', 'FR-002', 'FR-003'].map((id) => `T001 implements ${id}`));
    },
  );

  test('closing prose that contradicts itself makes no cycle', async () => {
    const { edges } = await feature('', '- [ ] T001 A\n- [ ] T002 B after T001\n\n## Order\n- T002 blocks T001\n');
    expect(edges).toEqual(['T002 depends_on T001']);
  });

  test('a dependency on no task is for information', async () => {
    expect((await feature('', '- [ ] T001 A (depends on T009)')).rules).toEqual(['spec-kit/unresolved-reference']);
  });
});

test('two packages may each have a feature of one name', async () => {
  const spec = '# Feature Specification: X\n';
  const { names } = await read({
    'a/specs/001-x/spec.md': spec,
    'b/specs/001-x/spec.md': spec,
    'b/specs/_01_demo/spec.md': spec,
  });
  expect(names('spec')).toEqual(['a/001-x', 'b/001-x', '_01_demo']);
});
