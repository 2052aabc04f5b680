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
    ['- FR-001 - Ring', 'FR-001'],
    ['- **FR\u2011001**: Ring', 'FR-001'],
    ['- 🆕 **FR-001**: Ring', 'FR-001'],
    ['- <a id="ring"></a>**FR-001**: Ring', 'FR-001'],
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

  test('a text may open with a sign, but not with another id', async () => {
    const { names } = await feature(
      '- **FR-001**: /rides MUST list\n- **FR-002**: -1 is refused\n- **FR-003, FR-004**: both\n- **FR-005–FR-007**: all\n- **SC-001**: ~500 ms\n',
    );
    expect(names('requirement')).toEqual(['FR-001', 'FR-002', 'SC-001']);
  });

  test('a phase with a priority is no story', async () => {
    const { names } = await feature('## Stories\n### User Story 1 - A\n## Delivery\n### Phase 2: B (Priority: P3)\n');
    expect(names('requirement')).toEqual(['US1']);
  });

  test('stories with dotted numbers, and their headings in a later section', async () => {
    const { names, rules } = await feature(
      '## Stories\n### User Story 1.1 - A (Priority: P1)\n### User Story 1.2 - B (Priority: P1)\n## Notes\n### User Story 1.1\n',
    );
    expect([names('requirement'), rules]).toEqual([['US1.1', 'US1.2'], []]);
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

  const summary = async (tasks: string) =>
    (await feature('', tasks)).nodes
      .filter(({ type }) => type === 'task')
      .map(({ label, title, done }) => `${label} ${title}${done ? ' done' : ''}`);

  test.each(['T010-2', 'T010-TEST', 'T2-010', 'T010ab', 'T010.1'])('the id %s is read whole', async (id) => {
    const tasks = `- [ ] ${id} - Oil\n- [ ] T011 Pump after ${id}\n- [x] T011–T012 seen\n`;
    expect(await summary(tasks)).toEqual([`${id} Oil`, `T011 Pump after ${id}`]);
    expect((await feature('', tasks)).edges).toEqual([`T011 depends_on ${id}`]);
  });

  test('tags and marks before the id', async () => {
    const tasks = '- [ ] [P] [US2] T001 Oil\n- [x] ✅ T002 Pump ✅ DONE\n- [🔄] 🔜 T003 Ring\n- [ x] [T004] Ride\n';
    expect(await summary(tasks)).toEqual(['T001 Oil', 'T002 Pump done', 'T003 Ring', 'T004 Ride done']);
    const { node, edges } = await feature('### User Story 2 - Oil\n', tasks);
    expect([node('T001').parallel, edges]).toEqual([true, ['T001 implements US2']]);
  });

  test('an id with no checkbox is no task', async () => {
    expect(await summary('### T001 Oil\n- [x] Chain\n\n## Order\n- **T002** needs T001\n')).toEqual([]);
  });

  test('a checklist that repeats the ids defines nothing, but a second phase does', async () => {
    const phase = '## Phase 1\n- [ ] T001 Oil\n';
    expect(await summary(`## Overview\n- [ ] T001\n${phase}## Sign-off\n- [x] T001: Seen\n`)).toEqual(['T001 Oil']);
    expect((await feature('', `${phase}## Phase 2\n- [ ] T001 Pump\n`)).rules).toEqual(['spec-kit/duplicate-id']);
  });

  test.each([
    ['T001 → T002 → T003', '2<1 3<2'],
    ['- **Story**: T001 (the frame) -> T002 + T003; T006 is free', '2<1 3<1'],
    ['```\nT001, T002 ──→ (T003, T004)\n```', '3<1 3<2 4<1 4<2'],
    ['```mermaid\n  T001[Frame] --> T002[Wheels]\n```', '2<1'],
    ['T001 → T002, T003 → T004', '2<1 4<3'],
    ['| 1 | T001–T003 → T004 | last |', '4<1 4<2 4<3'],
    ['T004 → T005 → T006', '5<4'],
    ['T003 → T001\nT001 is slow → ask about T002\n<!-- T001 → T002 -->', ''],
  ])('the order %j', async (order, pairs) => {
    const tasks = [1, 2, 3, 4, 5, 6].map((n) => `- [ ] T00${n} ${n > 4 ? '[P] ' : ''}Step\n`).join('');
    const { edges } = await feature('', `${tasks}\n## Order\n\n${order}\n`);
    expect(
      edges
        .map((edge) => edge.replace(/T00(\d) depends_on T00/, '$1<'))
        .sort()
        .join(' '),
    ).toBe(pairs);
  });

  test.each([
    ['(depende de T001 a T002)', 2],
    ['(dépend de T001 et T002)', 2],
    ['（依赖 T001）', 1],
    ['which does not depend on T001', 0],
  ])('the dependency %s', async (words, count) => {
    expect((await feature('', `- [ ] T001 A\n- [ ] T002 B\n- [ ] T003 C ${words}`)).edges).toHaveLength(count);
  });

  test('a dependency on no task is for information', async () => {
    expect((await feature('', '- [ ] T001 A (depends on T009)')).rules).toEqual(['spec-kit/unresolved-reference']);
  });
});

test("a tool's copy of the template is no feature", async () => {
  const template = '# Feature Specification: [FEATURE NAME]\n';
  const { names } = await read({ '.agent/skills/write/spec.md': template, 'specs/002-new/spec.md': template });
  expect(names('spec')).toEqual(['002-new']);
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
