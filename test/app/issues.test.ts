import { describe, expect, it } from 'vitest';
import { example } from '../formats/read.js';
import { timestamp } from '../support/github/http.js';
import { HARMLESS, SPEC, spec } from '../support/github/example.js';
import { appOn, hosted, installed } from '../support/github/scene.js';
import { appending, moving, replacing } from '../support/repo.js';

const TASKS = '\n## Tasks\n- [ ] T1 Read the lock, says @admin (fixes #1)\n- [ ] T2 End the ride (depends on T1)\n';
const DRAFT = { [SPEC]: spec('SPEC-0001', 'draft', TASKS) };
const APPROVE = { [SPEC]: replacing('draft', 'approved') };

describe('issues under the App', () => {
  it('open once when a merge approves a spec, and follow its edits', async () => {
    const { github, repo, app, reviewsOn } = await installed(DRAFT);
    github.canFilter = true;
    github.dispatch = (delivery) => Promise.all([1, 2].map(() => github.deliver(delivery)));
    const pull = repo.openPull(APPROVE);
    await app.settled();
    expect(reviewsOn(pull)[0]).toContain('3 issues');
    const commit = repo.merge(pull);
    await app.settled();
    const [parent, first, second] = repo.issues;
    expect(repo.issues).toHaveLength(3);
    expect(second).toMatchObject({ parent: parent!.number, blockedBy: [first!.number] });
    expect(first!.body).toContain(`/blob/${commit}/${SPEC}?plain=1#L`);
    expect(first!.body.replace(/`[^`]*`/g, '')).not.toMatch(/@admin|fixes #1/);
    expect([...repo.labels]).toEqual(expect.arrayContaining(first!.labels));

    const untouched = structuredClone(second);
    repo.push({
      [SPEC]: (text) => `${text.replace('[ ] T1', '[x] T1').replace('# Returns', '# Returns\n')}- [ ] T3 Say thanks\n`,
    });
    await app.settled();
    expect(repo.issues.map(({ state }) => state)).toEqual(['open', 'closed', 'open', 'open']);
    expect(second).toEqual(untouched);

    repo.push({ [SPEC]: replacing('- [ ] T3 Say thanks\n', '') });
    await app.settled();
    expect(repo.issues[3]!.labels).toContain('intent:obsolete');
  });

  it('do not open on installing, moving, editing an old approval, or with the setting off', async () => {
    const { github, repo } = await hosted();
    const earlier = repo.openPull(HARMLESS);
    const app = await appOn(github);
    repo.emit('installation', { action: 'created' });
    await app.settled();
    expect(repo.verdict(earlier)).toBe('success');
    const moved = SPEC.replace('returns', 'moved');
    repo.push({ [SPEC]: null, [moved]: spec('SPEC-0001', 'approved') });
    repo.push({ [moved]: appending(TASKS) });
    await app.settled();
    repo.push({
      '.intent/config.yaml': 'issues: { enabled: false }\n',
      [SPEC.replace('0001', '0002')]: spec('SPEC-0002', 'approved'),
    });
    await app.settled();
    expect(repo.issues).toEqual([]);
  });

  it('open for a label or a comment, only from someone with write permission', async () => {
    const { repo, app, notesOn } = await installed(DRAFT);
    const pull = repo.openPull({ [SPEC.replace('0001', '0002')]: spec('SPEC-0002', 'draft') });
    repo.label(pull, 'intent:approved', 'triager');
    repo.merge(pull);
    repo.comment(pull.number, 'outsider', '/intent approve SPEC-0001');
    repo.comment(pull.number, 'maintainer', '/intent approve SPEC-0099');
    await app.settled();
    expect([repo.issues, notesOn(pull).length]).toEqual([[], 3]);

    repo.label(pull, 'intent:approved', 'maintainer');
    await app.settled();
    expect(repo.issues).toHaveLength(3);
    repo.comment(repo.issues[0]!.number, 'maintainer', '/intent approve spec-0001');
    await app.settled();
    expect(repo.issues).toHaveLength(6);
  });

  it('ask first when a push would open too many', async () => {
    const { repo, app } = await installed(DRAFT);
    const many = Array.from({ length: 98 }, (_, n) => `- [ ] T${n + 1} Task ${n}\n`).join('');
    repo.push({ ...APPROVE, [SPEC.replace('0001', '0002')]: spec('SPEC-0002', 'approved', `\n## Tasks\n${many}`) });
    await app.settled();
    expect(repo.issues).toMatchObject([{ body: expect.stringContaining('/intent approve SPEC-0002') }]);
    repo.comment(1, 'maintainer', '/intent approve SPEC-0001');
    await app.settled();
    await app.sweep();
    await app.settled();
    expect(repo.issues).toHaveLength(4);
  });

  it('say why they cannot open, where the approver will see it', async () => {
    const { github, repo, app, notesOn } = await installed(DRAFT);
    repo.hasIssues = false;
    const pull = repo.openPull(APPROVE);
    repo.merge(pull);
    await app.settled();
    expect(notesOn(pull)).toEqual([expect.stringContaining('switched off')]);

    repo.hasIssues = true;
    delete github.installations.get('acme')!.permissions.issues;
    const pushed = repo.push({ [SPEC.replace('0001', '0002')]: spec('SPEC-0002', 'approved') });
    const cycle = '\n## Tasks\n- [ ] T1 One (depends on T2)\n- [ ] T2 Two (depends on T1)\n';
    const cyclic = repo.push({ [SPEC.replace('0001', '0003')]: spec('SPEC-0003', 'approved', cycle) });
    await app.settled();
    expect(repo.check(pushed, 'Intent / issues')!.output.summary).toContain('issues: write');
    expect(repo.check(cyclic, 'Intent / issues')!.output.summary).toMatch(/T1.*T2/);
  });

  it('open in a sweep when their webhooks were lost', async () => {
    const { github, repo } = await hosted({ ...DRAFT, [SPEC.replace('0001', '0002')]: spec('SPEC-0002', 'draft') });
    // The first commit stands for all that came before the installation.
    github.installations.get('acme')!.created_at = timestamp(Date.now() - 60_000);
    repo.push(APPROVE);
    repo.push(HARMLESS);
    repo.comment(repo.openIssue('author', {}).number, 'maintainer', '/intent approve SPEC-0002');
    const pull = repo.openPull({ [SPEC.replace('0001', '0003')]: spec('SPEC-0003', 'draft') });
    repo.label(pull, 'intent:approved', 'admin');
    repo.merge(pull);
    const app = await appOn(github);
    for (let round = 0; round < 2; round++) {
      await app.sweep();
      await app.settled();
      expect(repo.issues).toHaveLength(1 + 3 * 3);
    }
  });
});

describe('the issues of a spec whose folder is renamed', () => {
  const KIRO = example('kiro');
  const [OLD, NEW] = ['.kiro/specs/dock-repair', '.kiro/specs/repairs'];
  const ticking = replacing('[-] 1.2', '[x] 1.2');

  async function withIssues() {
    const { github, repo } = await hosted();
    github.installations.get('acme')!.created_at = timestamp(Date.now() - 60_000);
    const app = await appOn(github);
    repo.push(KIRO);
    await app.settled();
    const states = () => repo.issues.map(({ state }) => state);
    const opened = states();
    expect(opened.length).toBeGreaterThan(2);
    return { github, repo, app, states, opened };
  }

  it('are not opened again by a sweep, a label or a comment, nor is one that a person closed', async () => {
    const { repo, app, states } = await withIssues();
    repo.issues.at(-1)!.state = 'closed';
    const before = states();
    const pull = repo.openPull(moving(KIRO, OLD, NEW, (text) => text.replace('by distance', 'by age')));
    repo.label(pull, 'intent:approved', 'maintainer');
    repo.merge(pull);
    await app.settled();
    await app.sweep();
    repo.comment(pull.number, 'maintainer', '/intent approve repairs');
    await app.settled();
    expect(states()).toEqual(before);
    expect(repo.issues[0]!.title).toContain('repairs');
    expect(repo.issues.flatMap(({ labels }) => labels)).not.toContain('intent:obsolete');
  });

  it('follow its ticks, and leave its old name to another spec', async () => {
    const { repo, app, states, opened } = await withIssues();
    repo.push(moving(KIRO, OLD, NEW));
    await app.settled();
    repo.push({
      [`${OLD}/requirements.md`]: '### Requirement 1\n\n1. WHEN it snows THEN the dock SHALL heat up\n',
      [`${OLD}/tasks.md`]: '- [x] 1.2 Hide broken docks\n',
    });
    await app.settled();
    expect(states()).toEqual(opened);
    repo.push({ [`${NEW}/tasks.md`]: ticking });
    await app.settled();
    expect(repo.issues.filter(({ state }) => state === 'closed')).toMatchObject([
      { title: 'repairs: Hide broken docks' },
    ]);
  });

  it('are all carried over by the next run when one stops half way', async () => {
    const { github, repo, app, states, opened } = await withIssues();
    github.failNext(/^PATCH .*\/issues\/1$/, { status: 418 });
    repo.push(moving(KIRO, OLD, NEW));
    await app.settled();
    await app.sweep();
    await app.settled();
    expect(states()).toEqual(opened);
    for (const { body } of repo.issues) expect(body).toContain('"spec":"kiro:repairs"');
  });

  it('do not go to another spec that has only its tasks', async () => {
    const { repo, app, opened } = await withIssues();
    const story = 'WHEN snow falls overnight THEN heaters under each platform SHALL melt ice before commuters arrive';
    repo.push({
      ...moving(KIRO, OLD, NEW),
      [`${NEW}/requirements.md`]: `### Requirement 1\n\n1. ${story}\n`,
    });
    await app.settled();
    expect(repo.issues).toHaveLength(2 * opened.length);
  });
});
