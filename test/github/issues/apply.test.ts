import { describe, expect, it } from 'vitest';
import { applyPlan } from '../../../src/github/issues/apply.js';
import { Tracker } from '../../../src/github/issues/tracker.js';
import { Pacer } from '../../../src/github/client/pacer.js';
import { memorySnapshot } from '../../../src/git/snapshot.js';
import { planIssues } from '../../../src/issues/plan.js';
import { loadIntent } from '../../../src/review/load.js';
import { planOf, seeded, sessionOn, tangledTasks, type TaskSketch } from '../../support/github/plans.js';
import { hosted } from '../../support/github/scene.js';

const WRITE = /^(POST|PATCH|DELETE) \/repos/;

async function scene() {
  const { github, repo } = await hosted();
  const session = await sessionOn(github, repo);
  const apply = async (tasks: TaskSketch[], spec?: string) =>
    applyPlan(await Tracker.read(session, planOf(tasks, spec)), planOf(tasks, spec));
  const titled = (title: string) => repo.issues.find((issue) => issue.title === title)!;
  function expectExactly(tasks: TaskSketch[]): void {
    const open = repo.issues.filter(({ state }) => state === 'open');
    expect(open.map(({ title }) => title)).toEqual(['SPEC-1', ...tasks.map(({ text }) => text)]);
    const numberOf = (id: string) => open[tasks.findIndex((task) => task.id === id) + 1]!.number;
    const expected = tasks.map(({ after = [] }) => ({ parent: open[0]!.number, blockedBy: after.map(numberOf) }));
    expect(open.slice(1)).toMatchObject(expected);
    for (const { number } of open.slice(1)) expect(open[0]!.body).toContain(`- #${number}\n`);
  }
  return { github, repo, apply, titled, expectExactly };
}

describe('applying a plan', () => {
  it('ends with exactly the plan when 60 tasks are interrupted at every write in turn', async () => {
    const { github, repo, apply, expectExactly } = await scene();
    const random = seeded(7);
    const tasks = tangledTasks(60, random);
    let interruptions = 0;
    for (let isDone = false; !isDone;) {
      // Each run dies at its first write: mostly just after it took effect, and sometimes just before.
      github.failNext(WRITE, { status: 418, afterWrite: random() < 0.85 });
      isDone = await apply(tasks).then(
        () => true,
        () => (interruptions++, false),
      );
      expect(interruptions).toBeLessThan(300);
    }
    expect(interruptions).toBeGreaterThan(61 + tasks.flatMap(({ after }) => after!).length);
    expect(repo.issues).toHaveLength(61);
    expectExactly(tasks);
  }, 180_000);

  it('rides out a 502 after a write and a rate limit, and writes nothing the second time', async () => {
    const { github, repo, apply, expectExactly } = await scene();
    const tasks = tangledTasks(4, seeded(3));
    const faults = [{ status: 429, headers: { 'retry-after': '0' } }, { status: 502, afterWrite: true }, undefined];
    let writes = 0;
    github.fault = ({ method }) => (method === 'GET' ? undefined : faults[writes++ % 3]);
    await apply(tasks);
    expect(repo.issues).toHaveLength(5);
    expectExactly(tasks);
    const before = writes;
    expect([await apply(tasks), writes]).toEqual([[], before]);
  });

  it('ends with exactly the plan when two runs write at once', async () => {
    const { apply, expectExactly } = await scene();
    const tasks = tangledTasks(6, seeded(5));
    await Promise.all([apply(tasks), apply(tasks)]);
    expectExactly(tasks);
  });

  it('keeps apart the same task id in two specs, and trusts no marker that someone copied', async () => {
    const { repo, apply } = await scene();
    const tasks = [{ id: 'T001', text: 'Set up' }];
    await apply(tasks);
    const [, child] = repo.issues.splice(0);
    for (const login of ['admin', 'mirror[bot]']) repo.openIssue(login, { body: child!.body });
    await apply(tasks);
    await apply(tasks, 'SPEC-2');
    expect(repo.issues.filter(({ title }) => title === 'Set up')).toHaveLength(2);
  });

  it("carries on from another bot's issues, however old", async () => {
    const { github, repo, apply } = await scene();
    const app = await sessionOn(github, repo, new Pacer(0), 'intent-gate[bot]');
    await applyPlan(await Tracker.read(app), planOf([{ text: 'Lock' }]));
    for (let n = 0; n < 100; n++) repo.openIssue('author', {});
    expect(await apply([{ text: 'Lock' }])).toEqual([]);
  });

  it('uses a task list where the server has no links, or the parent is full', async () => {
    const old = await scene();
    old.github.hasIssueLinks = false;
    await old.apply([
      { id: 'A', text: 'One' },
      { id: 'B', text: 'Two', after: ['A'] },
    ]);
    expect(old.titled('SPEC-1').body).toContain('- [ ] #2\n- [ ] #3');
    expect(old.titled('Two').body).toContain('Blocked by #2');

    const { repo, apply, titled } = await scene();
    await apply(Array.from({ length: 102 }, (_, n) => ({ text: `Task ${n}` })));
    expect(repo.issues.filter(({ parent }) => parent === 1)).toHaveLength(100);
    expect(titled('SPEC-1').body).toContain('- #101\n- [ ] #102\n- [ ] #103');
  });
});

describe('a spec that changes', () => {
  const named = (texts: string[]) => texts.map((text, n) => ({ id: `T${n}`, text }));

  it('treats each issue by its state, once', async () => {
    const { repo, apply, titled } = await scene();
    const names = ['untouched', 'assigned', 'linked', 'edited', 'closed', 'ticked', 'gone'];
    await apply(named(names));
    const [untouched, assigned, linked, edited, closed, ticked, gone] = names.map(titled);
    untouched!.body = `Above\r\n${untouched!.body.replaceAll('\n', '\r\n')}\r\nBelow`;
    assigned!.assignees = [{ login: 'author', type: 'User' }];
    repo.events.push({ number: linked!.number, event: 'cross-referenced', source: { issue: { pull_request: {} } } });
    edited!.body = edited!.body.replace('Do this', 'Do this with care');
    closed!.state = 'closed';
    const kept = structuredClone([assigned, linked, edited, closed]);

    const changed = [
      ...named(names.slice(0, 5).map((name) => `${name} anew`)),
      { id: 'T5', text: 'ticked', done: true },
    ];
    await apply(changed);
    expect(await apply(changed)).toEqual([]);
    expect(untouched).toMatchObject({
      title: 'untouched anew',
      body: expect.stringMatching(/^Above[^]*untouched anew[^]*Below$/),
    });
    expect([assigned, linked, edited, closed]).toEqual(kept);
    expect(repo.comments.map(({ number }) => repo.issue(number))).toEqual([assigned, linked, edited, gone]);
    expect(repo.comments[0]!.body).toContain('+ Do this: assigned anew');
    expect(ticked).toMatchObject({ state: 'closed', state_reason: 'completed' });
    expect(gone).toMatchObject({ state: 'open', labels: ['intent', 'intent:obsolete'] });
    expect(repo.issues).toHaveLength(8);
  });

  it('never shifts an issue onto other text', async () => {
    const { repo, apply } = await scene();
    const [lock, full, night] = ['A locked bike ends the ride', 'A full dock names another', 'Nights cost less'];
    await apply([lock, full, night].map((text) => ({ text })));
    repo.issue(4).state = 'closed';
    await apply(['Helmets are free', night, `${lock} at once`, full].map((text) => ({ text })));
    expect(repo.issues.slice(1).map(({ title }) => title)).toEqual([
      `${lock} at once`,
      full,
      night,
      'Helmets are free',
    ]);
  });

  it('moves its own links, and keeps those that people made and those to finished tasks', async () => {
    const { apply, titled } = await scene();
    const [a, b, c, d] = named(['a', 'b', 'c', 'd']) as [TaskSketch, TaskSketch, TaskSketch, TaskSketch];
    await apply([a, b, c, d, { id: 'Z', text: 'z', after: ['T0', 'T1'] }]);
    titled('z').blockedBy.push(titled('c').number);
    await apply([{ ...a, done: true }, b, c, d, { id: 'Z', text: 'z', after: ['T3'] }]);
    expect(titled('z').blockedBy).toEqual(['a', 'c', 'd'].map((title) => titled(title).number));
  });
});

describe('a spec with numbered groups', () => {
  const TASKS = '## 1. Storage\n- [ ] 1.1 Add a table\n- [ ] 1.2 Fill it\n## 2. Desk\n- [ ] 2.1 Print a slip\n';

  async function shop() {
    const { github, repo } = await hosted();
    const session = await sessionOn(github, repo);
    const sync = async (per: string, tasks = TASKS) => {
      const files = {
        '.intent/config.yaml': `issues: { per: ${per} }`,
        'openspec/changes/holds/proposal.md': '## Why\nQueues.\n',
        'openspec/changes/holds/tasks.md': tasks,
      };
      const plan = planIssues(await loadIntent(memorySnapshot(files)), 'holds');
      return (await applyPlan(await Tracker.read(session, plan), plan)).map(({ action }) => action);
    };
    return { repo, sync };
  }

  it.each([
    ['task', 'group', 4],
    ['group', 'task', 3],
  ])('keeps its issues per %s when the config changes to %s', async (first, second, count) => {
    const { repo, sync } = await shop();
    await sync(first);
    expect(await sync(second)).toEqual([]);
    expect(repo.issues).toHaveLength(count);
  });

  it('ticks the checklist of a group that is under way, and closes it with the last box', async () => {
    const { repo, sync } = await shop();
    await sync('group');
    const storage = repo.issues[1]!;
    storage.labels.push('in progress');
    expect(await sync('group', TASKS.replace('[ ]', '[x]'))).not.toContain('commented');
    expect(storage.body).toContain('- [x] Add a table');
    await sync('group', TASKS.replaceAll('[ ] 1.', '[x] 1.'));
    expect(storage.state).toBe('closed');
  });

  it('does not take our own new wording for a change to the spec', async () => {
    const { repo, sync } = await shop();
    await sync('task');
    const issue = repo.issues[1]!;
    issue.body = issue.body.replace(/"meaning":"\w+","wording":2/, '"meaning":"older"').replace('## Done', '## Over');
    expect(issue.body).toContain('"older"');
    expect(await sync('task')).toEqual([]);
    expect(await sync('task', TASKS.replace('Add a table', 'Add a table first'))).toContain('commented');
  });
});
