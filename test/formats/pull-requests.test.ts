import { describe, expect, test } from 'vitest';
import type { Report } from '../../src/model/report.js';
import { diffPicture } from '../../src/render/mermaid.js';
import { diffLines } from '../../src/render/text.js';
import { appending, moving, replacing, type Files } from '../support/repo.js';
import { gateFile, gateStatus, reviewOf, rulesOf, type Scenario } from '../support/review.js';
import { example } from './read.js';

const reviewIn = (format: string, head: Files, more: Scenario = {}) =>
  reviewOf({ base: example(format), head, ...more });
const shown = (report: Report) => diffLines(report, {});
const introduced = (report: Report) => report.findings.filter((finding) => finding.introduced);

describe('an edit of a few words is shown under the name that the team uses', () => {
  test.each([
    ['spec-kit', 'specs/001-unlock/spec.md', '5 seconds', '3 seconds', '`FR-001` changed'],
    ['openspec', 'openspec/specs/fares/spec.md', '15 cents', '20 cents', '`Ride fare` changed'],
    ['kiro', '.kiro/specs/dock-repair/requirements.md', 'hide the', 'grey the', '`1.2` changed'],
    ['adr', 'docs/adr/0003-receipt-templates.md', 'one template', 'two template', 'Decision'],
    ['backstage', 'services/rides/catalog-info.yaml', 'type: service', 'type: website', 'type'],
    ['gherkin', 'features/return.feature', 'pushed into', 'rolled into', '`Free slot` changed'],
    ['openfasttrace', 'doc/design.md', '20 lux', '30 lux', '`dsn~light-sensor` changed'],
    ['ntnt', 'site.intent', 'Free bikes', 'Free docks', '`Open the map` changed'],
    ['prov', 'spec/helmets.spec.yaml', 'offers a', 'lends a', '`req:helmets:offer` changed'],
    ['ifd', 'docs/reference/decisions/solar-docks.md', 'takes months', 'takes years', 'Decision'],
    ['spec-guard', '.spec-guard/specs/trip-export.md', 'only the header', 'only the title', '`AC-2` changed'],
    ['codd', 'docs/van-routes.md', '15 minutes', '30 minutes', 'Planning'],
    ['sdd-blueprint', 'spec/001-gift-cards/FS-001.md', 'is refused', 'is ignored', '`AC-001` changed'],
    ['ad-sdlc', 'docs/SRS-001-theft.md', 'is carried', 'is shaken', '`SF-001` changed'],
    ['sdd-pipeline', 'requirements/REQUIREMENTS.md', 'and keep', 'and hold', '`REQ-F-001` changed'],
    ['redkey', 'docs/specs/phases/01-map-spec.json', 'dock is marked', 'stand is marked', '`FEAT-1.1` changed'],
    ['agent-alchemy', 'specs/group-rides-SPEC.md', 'three more', 'four more', '`US-001` changed'],
    ['steroids', '.specs/changes/low-battery/requirements.md', 'the range', 'the charge', '`REQ-1.2` changed'],
  ])('%s', async (format, path, from, to, lead) => {
    const report = await reviewIn(format, { [path]: replacing(from, to) });
    const newWord = to.split(' ').find((word) => !from.includes(word));
    expect(shown(report)).toEqual([expect.stringMatching(/^Changed /), expect.stringContaining(`  ${lead}: `)]);
    expect(shown(report)[1]).toContain(`{+${newWord}`);
    expect(rulesOf(report)).toEqual([]);
  });
});

describe('Spec Kit', () => {
  const TASKS = 'specs/001-unlock/tasks.md';

  test('a tick is progress, and no change', async () => {
    const report = await reviewIn('spec-kit', { [TASKS]: replacing('[ ] T003', '[X] T003') });
    expect(shown(report)).toEqual(['`001-unlock`: 2 of 4 tasks done, 1 in this pull request.']);
  });

  test('so is a mark beside the task or its phase', async () => {
    const report = await reviewIn('spec-kit', {
      [TASKS]: (text) => text.replace(/\[ \] (T002.*)/, '[x] $1 ✅').replace(/^## Phase.*/gm, '$& ✅ **COMPLETE**'),
    });
    expect(shown(report)).toEqual(['`001-unlock`: 2 of 4 tasks done, 1 in this pull request.']);
  });

  test('a new feature folder is one row', async () => {
    const report = await reviewOf({ base: { 'README.md': 'Bikes\n' }, head: example('spec-kit') });
    expect(shown(report).filter((line) => line.includes('Unlock'))).toEqual([
      'New spec 001-unlock Unlock a bike (draft; 1 interface, 6 requirements, 4 tasks)',
    ]);
    expect(shown(report)).toHaveLength(3);
  });

  test('a plan and a long task list that come later are a row each', async () => {
    const tasks = Array.from({ length: 40 }, (_, index) => `- [ ] T${101 + index} Step ${index}\n`).join('');
    const base = example('spec-kit', { [TASKS]: null });
    const report = await reviewOf({
      base,
      head: {
        [TASKS]: `# Tasks\n\n## Phase 1\n\n${tasks}`,
        'specs/001-unlock/research.md': '## Locks\nA.\n## Docks\nB.\n',
      },
    });
    expect(shown(report).slice(1)).toEqual([
      '  `tasks.md` and `research.md` added',
      '  40 tasks added, from `T101` to `T140`',
    ]);
  });

  test('a task that is inserted renumbers the others, and changes none', async () => {
    const base = example('spec-kit', { [TASKS]: '- [x] T001 Oil the chain\n- [ ] T002 Pump the tyres\n' });
    const head = { [TASKS]: '- [ ] T001 Find a stand\n- [x] T002 Oil the chain\n- [ ] T003 Pump the tyres\n' };
    expect(shown(await reviewOf({ base, head })).slice(1)).toEqual(['  `T001` added: {+Find a stand+}']);
  });

  test('tasks that swap their ids change the one that cites them', async () => {
    const tasks = (first: string, second: string) => ({
      [TASKS]: `- [ ] T001 ${first}\n- [ ] T002 ${second}\n- [ ] T003 Drop the table (depends on T001)\n`,
    });
    const base = example('spec-kit', tasks('Back up', 'Announce'));
    const { diff } = await reviewOf({ base, head: tasks('Announce', 'Back up') });
    expect(diff.nodes_changed).toContain('spec-kit:001-unlock#T003');
  });
});

describe('files that move', () => {
  test.each([
    ['spec-kit', '', 'apps/rider/'],
    ['spec-kit', 'specs/001', 'specs/007'],
    ['adr', 'docs/adr', 'apps/rider/decisions'],
    ['gherkin', 'features', 'test/features'],
    ['openspec', 'openspec/changes/add-day-pass', 'openspec/changes/day-pass'],
  ])('change nothing: %s from "%s" to "%s"', async (format, from, to) => {
    const report = await reviewIn(format, moving(example(format), from, to));
    expect([shown(report), introduced(report), report.diff.risk_flags]).toEqual([[], [], []]);
  });

  test('keep an edit in sight, and bring their old faults along', async () => {
    const base = example('spec-kit', { 'specs/001-unlock/tasks.md': appending('\n- [ ] T009 Ring (after T099)\n') });
    const head = moving(base, 'specs/001', 'specs/007', (text) => text.replace('5 seconds', '3 seconds'));
    const report = await reviewOf({ base, head });
    expect(shown(report).slice(1)).toEqual([expect.stringContaining('`FR-001` changed')]);
    expect(introduced(report)).toEqual([]);
  });

  test('are changed by a part that is dropped on the way', async () => {
    const base = example('spec-kit', { 'specs/001-unlock/tasks.md': appending('\n- [ ] T009 Ring\n') });
    const head = {
      ...moving(base, 'specs/001', 'specs/007'),
      ...moving(example('spec-kit'), 'specs/001', 'specs/007'),
    };
    expect((await reviewOf({ base, head })).diff.nodes_changed).toContain('spec-kit:007-unlock');
  });

  test('stay approved, and get no new title from their folder', async () => {
    const base = example('kiro', { 'src/tickets.ts': 'export const open = 1;\n' });
    const head = { ...moving(base, '.kiro/specs/dock-repair', '.kiro/specs/repairs'), 'src/tickets.ts': 'shut();\n' };
    const report = await reviewOf({ base, head, title: 'Build repairs' });
    expect([shown(report), introduced(report), report.diff.risk_flags]).toEqual([[], [], []]);
  });

  test.each([
    ['docs/adr/**', 'pending'],
    ['apps/**', 'pending'],
    ['**/0*.md', 'pass'],
  ])('need approval where they enter or leave a gate: %s', async (path, status) => {
    const base = example('adr', gateFile([{ path }], { kind: 'builtin', rule: 'approval' }));
    expect(gateStatus(await reviewOf({ base, head: moving(base, 'docs/adr', 'apps/adr') }))).toBe(status);
  });

  test('still warn of citations that an insertion on the way repoints', async () => {
    const base = example('kiro');
    const inserting = (text: string) =>
      text.replace('3. WHEN', '4. WHEN').replace('2. WHEN', '2. WHEN it snows THEN a dock SHALL heat up\n3. WHEN');
    const head = moving(base, '.kiro/specs/dock-repair', '.kiro/specs/repairs', inserting);
    expect(rulesOf(await reviewOf({ base, head }))).toEqual(Array(2).fill('kiro/repointed-citation'));
  });

  test.each(['spec-kit', 'kiro', 'openspec'])(
    '%s: stay themselves when another package takes their name',
    async (format) => {
      const inPackage = (name: string): Files =>
        Object.fromEntries(Object.entries(example(format)).map(([path, text]) => [`apps/${name}/${path}`, text]));
      const { diff } = await reviewOf({ base: inPackage('rider'), head: inPackage('kiosk') });
      expect([diff.nodes_removed, diff.nodes_changed]).toEqual([[], []]);
      expect(diff.nodes_added.filter((id) => !id.includes('apps/kiosk/'))).toEqual([]);
    },
  );

  test('leave no tag in the code dangling unseen', async () => {
    const base = example('spec-kit', { 'src/lock.ts': '// @implements spec-kit:001-unlock#FR-001\nexport {};\n' });
    const report = await reviewOf({ base, head: moving(base, 'specs/001', 'specs/007') });
    expect(introduced(report).map(({ rule }) => rule)).toEqual(['dangling-trace']);
  });

  test('into the archive are one event', async () => {
    const report = await reviewIn('kiro', moving(example('kiro'), '.kiro/specs', '.kiro/specs/archive'));
    expect(shown(report)).toEqual([expect.stringMatching(/^Archived spec archive\/dock-repair/)]);
  });

  test('are not taken for another document with the same title', async () => {
    const report = await reviewOf({
      base: { 'adr/0001-a.md': '# Roofs\n\nEvery dock gets one.\n' },
      head: { 'adr/0001-a.md': null, 'adr/0002-b.md': '# Roofs\n\nRiders bring umbrellas.\n' },
    });
    expect(report.diff).toMatchObject({ nodes_added: ['adr:adr/0002-b'], nodes_removed: ['adr:adr/0001-a'] });
  });
});

test('a new cycle in a Backstage catalog blocks, as between any components', async () => {
  const report = await reviewIn('backstage', {
    'catalog/database.yaml': appending('  dependsOn: [component:rides]\n'),
  });
  expect(introduced(report)).toMatchObject([{ rule: 'dependency-cycle', level: 'block' }]);
});

describe('OpenSpec', () => {
  const MAIN = 'openspec/specs/fares/spec.md';
  const proposal = (name: string, deltas: string) => ({
    [`openspec/changes/${name}/proposal.md`]: '## Why\n\nCosts rose.\n',
    [`openspec/changes/${name}/specs/fares/spec.md`]: deltas,
  });
  const rideFare = /### Requirement: Ride fare[^]*?(?=### Requirement: Paper)/.exec(
    String(example('openspec')[MAIN]),
  )![0];
  const costing = (cents: number) => `## MODIFIED Requirements\n\n${rideFare.replace('15', String(cents))}`;
  const archiving = Object.fromEntries(
    Object.entries(example('openspec'))
      .filter(([path]) => path.includes('/changes/'))
      .flatMap(([path, text]) => [
        [path, null],
        [path.replace('changes/', 'changes/archive/2025-05-01-'), text],
      ]),
  );
  const dayPass = String(example('openspec')['openspec/changes/add-day-pass/specs/fares/spec.md']).replace(
    '## ADDED Requirements',
    '',
  );

  test('a proposal shows what its deltas do to the main spec', async () => {
    const rename =
      '## RENAMED Requirements\n- FROM: `### Requirement: Paper receipt`\n- TO: `### Requirement: Receipt`\n';
    const report = await reviewIn('openspec', proposal('raise-fare', costing(20) + rename));
    expect(shown(report)).toEqual([
      expect.stringMatching(/^New proposal raise-fare/),
      expect.stringContaining('Changes `Ride fare` in `fares`: The system SHALL charge [-15-] {+20+} cents'),
      '  Renames `Paper receipt` to `Receipt` in `fares`',
    ]);
    expect(diffPicture(report, report.impact)).toBeUndefined();
    expect(introduced(report)).toEqual([]);
  });

  test('a requirement that only gets another name is one row', async () => {
    const report = await reviewIn('openspec', { [MAIN]: replacing('Requirement: Ride fare', 'Requirement: Fare') });
    expect(shown(report).slice(1)).toEqual(['  `Ride fare` renamed to `Fare`']);
  });

  test('a delta that is dropped is named', async () => {
    const base = example(
      'openspec',
      proposal('tidy', `${costing(20)}## REMOVED Requirements\n### Requirement: Paper receipt\n`),
    );
    const report = await reviewOf({ base, head: proposal('tidy', costing(20)) });
    expect(shown(report).slice(1)).toEqual(['  No longer removes `Paper receipt` from `fares`']);
  });

  test('archiving is one event', async () => {
    const report = await reviewIn('openspec', { ...archiving, [MAIN]: appending(dayPass) });
    expect(shown(report)).toEqual([
      'Archived proposal add-day-pass Add a day pass',
      '  Merged into `fares`: `Day pass` added',
    ]);
    expect(report.diff.nodes_removed).toEqual([]);
    expect(introduced(report)).toEqual([]);
  });

  test('an edit that comes along with archiving stays in sight', async () => {
    const report = await reviewIn('openspec', {
      ...archiving,
      [MAIN]: (text) => text.replace('15', '99') + dayPass.replace('midnight', 'noon'),
    });
    expect(shown(report).join('\n')).toMatch(/`Day pass` added.*noon[^]*`Ride fare` changed.*99/);
    expect(introduced(report).map(({ rule }) => rule)).toEqual(['openspec/unmerged-delta']);
  });

  test('two proposals for one requirement conflict, also when the other lands first', async () => {
    const head = proposal('lower-fare', costing(10));
    const rival = proposal('raise-fare', costing(20));
    for (const scenario of [{ base: example('openspec', rival) }, { later: rival }]) {
      expect(introduced(await reviewIn('openspec', head, scenario))).toMatchObject([
        {
          rule: 'conflicting-change',
          path: 'openspec/changes/lower-fare/specs/fares/spec.md',
          line: 3,
          message: expect.stringContaining('`raise-fare`'),
        },
      ]);
    }
  });

  test('a delta must name a requirement that exists, or that an open proposal adds', async () => {
    const misspelt = await reviewIn('openspec', proposal('raise-fare', costing(20).replace('Ride fare', 'Ride Fares')));
    expect(introduced(misspelt)).toMatchObject([{ rule: 'conflicting-change', fix: 'Did you mean `Ride fare`?' }]);
    const stacked = await reviewIn(
      'openspec',
      proposal('longer-pass', `## MODIFIED Requirements${dayPass.replace('midnight', 'dawn')}`),
    );
    expect(introduced(stacked)).toEqual([]);
  });

  test('a proposal that is synced and left open conflicts with nothing', async () => {
    expect(introduced(await reviewIn('openspec', { [MAIN]: appending(dayPass) }))).toEqual([]);
  });
});

describe('Kiro', () => {
  const [REQUIREMENTS, TASKS] = ['requirements', 'tasks'].map((name) => `.kiro/specs/dock-repair/${name}.md`) as [
    string,
    string,
  ];
  const DESIGN = TASKS.replace('tasks', 'design');
  const inserting = {
    [REQUIREMENTS]: (text: string) =>
      text.replace('3. WHEN', '4. WHEN').replace('2. WHEN', '2. IF a photo is attached THEN it SHALL be kept\n3. WHEN'),
  };

  test('an inserted criterion is one addition, and the citations that it repoints are named', async () => {
    const report = await reviewIn('kiro', inserting);
    expect(shown(report).slice(1)).toEqual(['  `1.2` added: {+IF a photo is attached THEN it SHALL be kept+}']);
    expect(introduced(report)).toMatchObject([
      { path: DESIGN, line: 7, fix: 'Correct the citation: what was `1.3` is now `1.4`.' },
      {
        rule: 'kiro/repointed-citation',
        path: TASKS,
        line: 7,
        fix: 'Correct the citation: what was `1.2` is now `1.3` and `1.3` is now `1.4`.',
      },
    ]);
  });

  test.each(['1.3-1.4', '1.2-1.4'])('citations that were corrected to %s are left alone', async (range) => {
    const corrected = { [TASKS]: replacing('1.2-1.3', range), [DESIGN]: replacing('1.1-1.3', '1.1-1.4') };
    expect(rulesOf(await reviewIn('kiro', { ...inserting, ...corrected }))).toEqual([]);
  });

  test('a removed criterion repoints too', async () => {
    const report = await reviewIn('kiro', {
      [REQUIREMENTS]: (text) => text.replace(/1\. WHEN a rider.*\n2\./, '1.').replace('3. WHEN', '2. WHEN'),
    });
    expect(introduced(report).map(({ fix }) => fix)).toContain('Correct the citation: what was `1.1` is gone.');
  });
});

describe('Gherkin', () => {
  test('a renamed scenario is known by its steps', async () => {
    const report = await reviewIn('gherkin', {
      'features/return.feature': replacing('Scenario: Free slot', 'Scenario: Empty slot'),
    });
    expect(report.diff).toMatchObject({ nodes_added: [], nodes_removed: [] });
    expect(shown(report)[1]).toContain('[-Free-] {+Empty+}');
  });

  test('a file that no longer parses blocks, and is not shown as removed', async () => {
    const report = await reviewIn('gherkin', { 'features/return.feature': replacing('Then the ride', 'So the ride') });
    expect([rulesOf(report), shown(report)]).toEqual([['unreadable-file'], []]);
  });

  test('an edited Background changes its scenarios, and is shown once', async () => {
    const report = await reviewIn('gherkin', { 'features/return.feature': replacing('a rider on', 'a guest on') });
    expect(report.diff.nodes_changed).toContain('gherkin:features/return#Free slot');
    expect(shown(report).slice(1)).toEqual(['  Background: Given a [-rider-] {+guest+} on a ride']);
  });
});

describe('checks that compare the two sides', () => {
  test.each([
    ['openfasttrace', 'doc/requirements.md', 'after sunset', 'at all times', ['openfasttrace/unrevised-change']],
    [
      'openfasttrace',
      'doc/requirements.md',
      'lights~2',
      'lights~3',
      ['openfasttrace/outdated-link', 'openfasttrace/outdated-link'],
    ],
    ['ad-sdlc', 'docs/PRD-001-theft.md', 'locked bike', 'parked bike', ['ad-sdlc/cascade']],
    ['nls', 'fares.nl', 'RETURNS: 15', 'RETURNS: 20', ['stale-lock']],
    ['nls', 'fares.nl', 'Negative ride', 'No ride', ['stale-lock']],
    ['intend', 'src/intents/pay.intent', 'stored card', 'wallet', ['stale-lock']],
  ])('%s: in %s, "%s" becomes "%s"', async (format, path, from, to, rules) => {
    expect(introduced(await reviewIn(format, { [path]: replacing(from, to) })).map(({ rule }) => rule)).toEqual(rules);
  });

  test('generated code that is edited by hand', async () => {
    const report = await reviewIn('nls', { 'out/fares.py': replacing('15', '20') });
    expect(introduced(report).filter(({ rule }) => rule === 'stale-lock')).toMatchObject([{ path: 'out/fares.py' }]);
  });

  test('an Intend source that changes with its lock', async () => {
    const report = await reviewIn('intend', {
      'src/intents/pay.intent': replacing('stored card', 'wallet'),
      'intend.lock': replacing('1a', '3c'),
    });
    expect(introduced(report)).toEqual([]);
    expect(shown(report)[1]).toContain('`Charge` changed');
  });
});
