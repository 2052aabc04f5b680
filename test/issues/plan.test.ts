import { describe, expect, it } from 'vitest';
import { memorySnapshot } from '../../src/git/snapshot.js';
import { specEvents } from '../../src/issues/events.js';
import { workInCode } from '../../src/issues/built.js';
import { stepsOf } from '../../src/issues/order.js';
import { planIssues } from '../../src/issues/plan.js';
import { phraseOf } from '../../src/render/issues/phrase.js';
import { renderPlanText } from '../../src/render/issues/terminal.js';
import { loadIntent } from '../../src/review/load.js';
import { bikeShare, HOLDS_SPEC, specText } from '../support/review.js';

const load = (text: string, path = HOLDS_SPEC) => loadIntent(memorySnapshot({ ...bikeShare, [path]: text }));
const criteria = ['A bike can be held.', 'A hold ends by itself.'];
const withTasks = (tasks: string) => specText({ criteria, rest: `\n## Tasks\n${tasks}\n` });
const planOf = async (text: string) =>
  planIssues(await load(text), 'spec-0004', {
    withIndex: true,
    fileUrl: (path, line, end) => `https://host.test/${path}#L${line}-L${end}`,
  });

async function orderOf(tasks: string) {
  const children = (await planOf(withTasks(tasks))).issues.slice(1);
  return children.map(({ key, wave, blocked_by: keys }) =>
    `${wave} ${[key, ...keys].join(' < ')}`.replaceAll('SPEC-0004#', ''),
  );
}

describe('the order', () => {
  it('reads past a remark between two ids', async () => {
    expect(await orderOf('- [ ] T1 a\n- [ ] T2 b\n- [ ] T3 c, after T1 (the table) and T2')).toContain(
      '2 T3 < T1 < T2',
    );
  });

  it('follows the words, and leaves out what is done', async () => {
    expect(await orderOf('- [x] T1 a\n- [ ] T2 b (after T3)\n- [ ] T3 c, depends on T1')).toEqual([
      '1 T3',
      '2 T2 < T3',
    ]);
  });

  it('starts a phase when the one before has ended', async () => {
    const tasks =
      '### Phase 1\n- [ ] T1 a\n- [ ] T2 b (after T1)\n- [ ] T3 c\n### Phase 2\n- [x] T4 d\n### Phase 3\n- [ ] T5 e\n- [ ] T6 f (after T5)';
    expect(await orderOf(tasks)).toEqual(['1 T1', '1 T3', '2 T2 < T1', '3 T5 < T2 < T3', '4 T6 < T5']);
  });

  it('lets the words win over the phases', async () => {
    expect(await orderOf('### Phase 1\n- [ ] T1 a (after T2)\n### Phase 2\n- [ ] T2 b')).toEqual(['1 T2', '2 T1 < T2']);
  });

  it('finishes a task after its subtasks', async () => {
    expect(await orderOf('- [ ] T1 a\n- [ ] T2 b (after T1)\n  - [ ] T3 c')).toEqual([
      '1 T1',
      '2 T3 < T1',
      '3 T2 < T1 < T3',
    ]);
  });

  it('names a cycle', async () => {
    await expect(orderOf('- [ ] T1 a (after T2)\n- [ ] T2 b (after T1)')).rejects.toThrow(
      `${HOLDS_SPEC}:28: these tasks wait for each other in a cycle: \`T1 → T2 → T1\``,
    );
  });
});

describe('the issues', () => {
  it('can each be handed over as they are', async () => {
    const { issues, requirements } = await planOf(
      withTasks('- [ ] T1 Store holds in `services/rentals/holds.ts` for AC-1 (P1, M)'),
    );
    expect(issues[1]!.labels).toEqual(['intent', 'component:rentals', 'priority:P1', 'effort:M']);
    for (const words of [
      'Store holds',
      criteria[0],
      '- `services/rentals/holds.ts`',
      '`GATE-0002` blocks',
      `${HOLDS_SPEC}#L28-L28`,
    ])
      expect(issues[1]!.body).toContain(words);
    expect(requirements.map(({ served_by: keys }) => keys)).toEqual([['SPEC-0004#T1'], []]);
    expect(issues[0]!.body).toMatch(/AC-2.*\*\*No task\*\*/);
  });

  it('keep a fingerprint when a criterion moves', async () => {
    const [before, after] = [
      await planOf(specText({ criteria })),
      await planOf(specText({ criteria: ['New.', ...criteria] })),
    ];
    expect(after.issues[2]).toMatchObject({
      key: 'SPEC-0004#AC-2',
      fingerprint: before.issues[1]!.fingerprint,
      title: before.issues[1]!.title,
      positional: true,
    });
  });

  it('mention nobody and close nothing', async () => {
    const { issues } = await planOf(withTasks('- [ ] T1 Ask @city/team, closes #12'));
    expect(issues[1]!.title + issues[1]!.body).not.toMatch(/@city|#12/);
  });

  it('are refused for a spec that does not exist, with a guess', async () => {
    const intent = await load(specText());
    expect(() => planIssues(intent, 'SPEC-004')).toThrow('Did you mean `SPEC-0004`?');
  });
});

it('takes an approval for an event, and a move or a tick for none', async () => {
  const approved = specText({ status: 'approved' });
  const before = await load(approved);
  expect(specEvents(await load(specText()), before)).toEqual({
    approved: ['SPEC-0004'],
    changed: ['SPEC-0004'],
    moved: [],
  });
  expect(specEvents(before, await load(approved, 'intent/rentals/specs/SPEC-0004-other.md'))).toEqual({
    approved: [],
    changed: [],
    moved: [],
  });
  expect(specEvents(before, await load(approved.replace('[ ]', '[x]')))).toEqual({
    approved: [],
    changed: ['SPEC-0004'],
    moved: [],
  });
});

it("gives a proposal's tasks the requirements that it proposes", async () => {
  const intent = await loadIntent(
    memorySnapshot({
      'openspec/changes/add-holds/proposal.md': '# Holds\n\n## Why\nQueues.\n',
      'openspec/changes/add-holds/tasks.md': '- [ ] 1.1 Store holds\n',
      'openspec/changes/add-holds/specs/holds/spec.md':
        '## ADDED Requirements\n\n### Requirement: Expiry\nA hold SHALL end by itself.\n',
    }),
  );
  expect(planIssues(intent, 'add-holds').issues[1]!.body).toContain('A hold SHALL end by itself.');
});

it('refuses a spec with more tasks than anyone could take on', async () => {
  await expect(planOf(withTasks('- [ ] a\n'.repeat(1001)))).rejects.toThrow('the limit is 1000');
});

describe('a proposal with numbered groups', () => {
  const requirement = (name: string, statement: string) =>
    `### Requirement: ${name}\n${statement}\n\n#### Scenario: Usual\n- **WHEN** it is time\n- **THEN** it happens\n`;
  const planPer = async (per: string) => {
    const files = {
      '.intent/config.yaml': `issues: { per: ${per} }`,
      'openspec/changes/add-holds/proposal.md': '## Why\nQueues.\n',
      'openspec/changes/add-holds/tasks.md':
        '## 1. Storage\n- [x] 1.1 Add a table\n- [ ] 1.2 Expire stale holds nightly\n## 2. Desk\n- [ ] 2.1 Print a slip\n- [ ] 2.2 Tidy up\n',
      'openspec/changes/add-holds/specs/holds/spec.md': [
        '## ADDED Requirements\n',
        requirement('Expiry', 'Stale holds SHALL expire.'),
        requirement('Slips', 'The desk SHALL print a slip.'),
        requirement('Fees', 'A hold SHALL be free.'),
        requirement('Mail', 'Members SHALL get a letter.'),
      ].join('\n'),
    };
    return planIssues(await loadIntent(memorySnapshot(files)), 'add-holds');
  };

  it('is ordered by them, and each task gets only its own requirement, in lines', async () => {
    const plan = await planPer('task');
    expect(plan.issues.map(({ wave, title }) => `${wave} ${title}`)).toEqual([
      '1 Add holds',
      '1 add-holds: Expire stale holds nightly',
      '2 add-holds: Print a slip',
      '2 add-holds: Tidy up',
    ]);
    expect(plan.issues[1]!.body).toMatch(/may serve\n\n- Expiry: .*\n {2}- Scenario: Usual\n {4}- WHEN it is time\n/);
    expect(plan.issues[1]!.body).not.toMatch(/###|slip/);
    expect(renderPlanText(plan)).toMatch(/^4 issues: a parent, and 3 in 2 waves\.\nLeft out: 1 that is ticked/);
  });

  it('can have one issue for each', async () => {
    const [, storage, desk, ...others] = (await planPer('group')).issues;
    expect(others).toEqual([]);
    expect(storage!.body).toContain('- [x] Add a table\n- [ ] Expire stale holds nightly');
    expect(desk).toMatchObject({ title: 'add-holds: Desk', wave: 2, blocked_by: [storage!.key] });
  });
});

it('orders numbered groups within each task file, and not across them', async () => {
  const intent = await loadIntent(
    memorySnapshot({
      'openspec/config.yaml': 'schema: split',
      'openspec/schemas/split/schema.yaml': 'apply:\n  tracks: work/*.md',
      'openspec/changes/tune/proposal.md': '## Why\nQueues.\n',
      'openspec/changes/tune/work/app.md': '- [ ] 1.1 Fetch it\n- [ ] 2.1 Show it\n',
      'openspec/changes/tune/work/dock.md': '- [ ] 3.1 Print it\n',
    }),
  );
  const steps = stepsOf(intent.graph, intent.graph.get('openspec:tune')!);
  expect(Object.fromEntries(steps.map(({ node, wave }) => [node.title, wave]))).toEqual({
    'Fetch it': 1,
    'Print it': 1,
    'Show it': 2,
  });
});

it('opens nothing for a requirement that code and a test cite', async () => {
  const intent = await loadIntent(
    memorySnapshot({
      ...bikeShare,
      [HOLDS_SPEC]: specText({ criteria }),
      'services/rentals/holds.ts':
        '// @implements SPEC-0004#AC-1\nconst a = 1;\n// @implements SPEC-0004#AC-2\nconst b = 1;\n',
      'services/rentals/holds.test.ts': "// @verifies SPEC-0004#AC-1\ntest('holds', () => {});\n",
    }),
  );
  const plan = planIssues(intent, 'SPEC-0004', await workInCode(intent, intent.graph.get('SPEC-0004')!));
  expect(plan.issues.map(({ key }) => key)).toEqual(['SPEC-0004', 'SPEC-0004#AC-2']);
  expect(plan.issues[1]!.body).toMatch(/- `services\/rentals\/holds.ts`.*Code cites this already/s);
  expect(plan.built).toMatchObject([{ key: 'SPEC-0004#AC-1' }]);
});

it('opens nothing for a cancelled task, or its subtasks', async () => {
  const task = (id: number, status: string, subtasks: object[] = []) => ({
    id,
    title: `Job ${id}`,
    status,
    dependencies: [],
    subtasks,
  });
  const tasks = [task(1, 'cancelled', [task(1, 'pending')]), task(2, 'pending')];
  const intent = await loadIntent(
    memorySnapshot({ '.taskmaster/tasks/tasks.json': JSON.stringify({ master: { tasks } }) }),
  );
  expect(planIssues(intent, 'master').issues.slice(1)).toMatchObject([{ title: expect.stringContaining('Job 2') }]);
});

it.each([
  ['Add red, green, blue, yellow, and orange buttons', 'Add red, green, blue, yellow, and orange buttons'],
  [`Add red, green, ${'very pale blue, '.repeat(8)}and orange buttons`, 'Add red, green, and orange buttons'],
  ['Stop the job when a tool resolves to nothing at all', 'Stop the job'],
  ['Add a table. It holds the holds.', 'Add a table'],
  ['Add a resolver (the override first, and then the fallback)', 'Add a resolver'],
  ['Print the slip at the desk so that members can find their book', 'Print the slip at the desk'],
  ['WHEN a member returns a book that is late THEN the desk SHALL charge a fine', 'The desk SHALL charge a fine'],
  ['Rename the flag `--with a, and b for c` in every command of the tool', 'Rename the flag `--with a, and b for c`'],
])('shortens "%s" by whole clauses', (text, phrase) => expect(phraseOf(text, 40)).toBe(phrase));
