import { describe, expect, it } from 'vitest';
import { memorySnapshot } from '../../src/git/snapshot.js';
import { specEvents } from '../../src/issues/events.js';
import { planIssues } from '../../src/issues/plan.js';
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
