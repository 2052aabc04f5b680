import { expect, test } from 'vitest';
import { codeWithoutSpec } from '../../src/rules/code-without-spec.js';
import { dependencyCycle } from '../../src/rules/dependency-cycle.js';
import { RULE_BOOK } from '../../src/rules/index.js';
import { intentOf, introducedBy, type Texts } from '../support/change.js';
import { appending, replacing, type Files } from '../support/repo.js';
import { example, read } from './read.js';

const SPEC = 'specs/group-rides-SPEC.md';
const FIRST = '.claude/sessions/first/tasks/1.json';
const rides = (edits: Files = {}) => example('agent-alchemy', edits) as Texts;

function task(id: number, fields: object = {}, metadata: object = {}, session = 'first'): Texts {
  const usual = { spec_path: SPEC, task_group: 'rides', task_uid: `${SPEC}:t${id}` };
  const file = {
    id,
    subject: 'More',
    status: 'pending',
    blockedBy: [],
    ...fields,
    metadata: { ...usual, ...metadata },
  };
  return { [`.claude/sessions/${session}/tasks/${id}.json`]: JSON.stringify(file) };
}

test('a task serves each feature that it names, or else the spec', async () => {
  const { edges, graph } = await read(
    rides({
      [SPEC]: appending('\n### 5.2 Feature: Fares\n\n- [ ] The host pays\n'),
      ...task(2, {}, { source_section: '9.1, 5.1, 5.2' }),
      ...task(3, {}, { source_section: '10.3 Trial' }),
    }),
  );
  expect(edges.filter((edge) => /^t\d/.test(edge))).toEqual([
    't2 implements 5.1',
    't2 implements 5.2',
    't3 implements specs/group-rides-SPEC',
  ]);
  expect(graph.dangling).toEqual([]);
});

test('a task has its priority, its size and the files that it lists', async () => {
  const description = 'As in `docs/old.md`.\n\n**Files to modify:**\n- `src/guests.ts` (short)\n\n- [ ] `a/b.ts` stays';
  const { node } = await read(rides(task(2, { description }, { priority: 'critical', complexity: 'L', phase: 1 })));
  expect(node('t2')).toMatchObject({ priority: 'P0', effort: 'L', codePaths: ['src/guests.ts'] });
});

test('`blocks` counts as `blockedBy` does, and a circle is found', async () => {
  const intent = await intentOf(rides({ ...task(2, { blocks: [3], blockedBy: [3] }), ...task(3) }));
  expect(await dependencyCycle.onTree!(intent, RULE_BOOK)).toHaveLength(2);
});

test('a task that was archived twice is one task, at its furthest', async () => {
  const { nodes } = await read(
    rides({ ...task(2), ...task(7, { status: 'completed' }, { task_uid: `${SPEC}:t2` }, 'z') }),
  );
  expect(nodes.filter(({ id }) => id.includes('#t2')).map(({ done }) => done)).toEqual([true]);
});

test('a task finds its spec after a move, and only an open one is asked to say so', async () => {
  const moved = { [SPEC]: null, 'archive/group-rides-SPEC.md': rides()[SPEC]! };
  const { edges, messages } = await read(rides({ ...moved, ...task(2) }));
  expect(edges).toContain('guests:model:001 implements 5.1');
  expect(messages).toEqual([`\`${SPEC}\` does not exist.`]);
});

test('in a package, `spec_path` starts at the package', async () => {
  const inPackage = (name: string) => Object.entries(rides(task(2))).map(([path, text]) => [`${name}/${path}`, text]);
  const { graph, rules } = await read(Object.fromEntries([...inPackage('a'), ...inPackage('b')]));
  expect(graph.get('agent-alchemy:b/specs/group-rides-SPEC#t2')?.path).toMatch(/^b\//);
  expect(rules).toEqual([]);
});

test('a deliverable waits for one of its phase that it names', async () => {
  const { edges } = await read(rides({ [SPEC]: appending('| Receipts | One each | Tax advice, guest rides |\n') }));
  expect(edges).toContain('task-1.2 depends_on task-1.1');
});

test('a spec stops governing the files of its deliverables once its task files are completed', async () => {
  const base = rides({
    '.intent/config.yaml': 'rules: { code-without-spec: warn }',
    [SPEC]: replacing('to a host', 'in `src/guests.ts`'),
    'src/guests.ts': 'let guests = 3;\n',
  });
  const edit = { 'src/guests.ts': appending('guests++;\n') };
  const open = { ...base, [FIRST]: base[FIRST]!.replace('completed', 'pending') };
  expect(await introducedBy(codeWithoutSpec, open, edit)).toHaveLength(1);
  expect(await introducedBy(codeWithoutSpec, base, edit)).toEqual([]);
});
