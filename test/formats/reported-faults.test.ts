// Situations that users of the formats have met.
import { describe, expect, test } from 'vitest';
import { pathsIn } from '../../src/formats/shared/task-words.js';
import { LIMITS } from '../../src/model/limits.js';
import { codeWithoutSpec } from '../../src/rules/code-without-spec.js';
import { unmergedDelta } from '../../src/rules/formats/unmerged-delta.js';
import { taskWithoutChange } from '../../src/rules/task-without-change.js';
import { unreadableFile } from '../../src/rules/unreadable-file.js';
import { changeOf, introducedBy } from '../support/change.js';
import { appending, fixture, replacing } from '../support/repo.js';
import { alarms, bikeShare, reviewOf, RIDES_CODE, rulesOf } from '../support/review.js';
import { example, read } from './read.js';

describe('OpenSpec', () => {
  const FARES = 'openspec/specs/fares/spec.md';
  const ARCHIVED = 'openspec/changes/archive/2026-01-01-tune';
  const base = { [FARES]: fixture('formats/openspec')[FARES]! };
  const delta = (text: string) => ({ 'openspec/changes/tune/specs/fares/spec.md': text });
  const modified = delta(
    `## MODIFIED Requirements\n\n${/### Requirement: Paper[^]*/.exec(base[FARES])![0].replace('print', 'mail')}`,
  );
  const renames = (...lines: string[]) =>
    delta(`## RENAMED Requirements\n${lines.map((line) => `- ${line.replace(':', ': ### Requirement:')}\n`).join('')}`);

  test.each([
    ['gains a scenario', appending('\n#### Scenario: No paper\n- **WHEN** it is out\n'), ['openspec/dropped-scenario']],
    ['rewords it', replacing('on request', 'always'), ['conflicting-change']],
    ['rewords another', replacing('15 cents', '20 cents'), []],
  ])('a delta is open while the target branch %s', async (_, edit, rules) => {
    expect(rulesOf(await reviewOf({ base, head: modified, later: { [FARES]: edit } }))).toEqual(rules);
  });

  test.each([
    [['FROM: Ride fare', 'TO: Paper receipt'], ['conflicting-change']],
    [['FROM: Paper receipt', 'TO: Slip', 'FROM: Ride fare', 'TO: Paper receipt'], []],
    [['FROM: Ride fare', 'TO: Fare', 'TO: Slip'], ['openspec/unpaired-rename']],
  ])('the renames %j', async (lines, rules) => {
    expect(rulesOf(await reviewOf({ base, head: renames(...lines) }))).toEqual(rules);
  });

  test('a heading alone states nothing', async () => {
    const { rules } = await read(
      delta('## ADDED Requirements\n### Requirement: It SHALL work\n#### Scenario: A\n- b\n'),
    );
    expect(rules).toEqual(['openspec/no-statement']);
  });

  test('a change that arrives archived answers for its ticks and its stray deltas', async () => {
    const head = {
      [`${ARCHIVED}/tasks.md`]: '- [x] 1.1 Add `src/fare.ts`',
      [`${ARCHIVED}/specs/fares.md`]: '## ADDED Requirements\n### Requirement: Cap\n',
    };
    expect(await introducedBy(taskWithoutChange, base, head)).toHaveLength(1);
    expect(await introducedBy(unmergedDelta, base, head)).toMatchObject([{ path: `${ARCHIVED}/specs/fares.md` }]);
  });

  test('tasks come from each tracked file, and may share their numbers', async () => {
    const { names, rules } = await read({
      ...modified,
      'openspec/config.yaml': 'schema: split',
      'openspec/schemas/split/schema.yaml': 'apply:\n  tracks: work/*.md',
      'openspec/changes/tune/work/app.md': '- [ ] 1.1 Show it',
      'openspec/changes/tune/work/dock.md': '- [ ] 1.1 Print it',
    });
    expect([names('task'), rules]).toEqual([['task-1.1', 'work/dock/task-1.1'], []]);
  });
});

test.each([
  ['adr', 'docs/adr/0002-let-docks-push.md', '0002-let', '0004-let', '0004-make'],
  ['spec-kit', 'specs/001-unlock/spec.md', '001-unlock', '002-lock', '002-pay'],
])('%s: a number that was taken since the fork is a warning', async (format, path, name, theirs, ours) => {
  const base = example(format);
  const copy = (to: string) => ({ [path.replace(name, to)]: base[path]! });
  const found = alarms(await reviewOf({ base, head: copy(ours), later: copy(theirs) }));
  expect(found.filter(({ rule }) => rule === 'duplicate-id')).toMatchObject([
    { level: 'warn', path: path.replace(name, ours) },
  ]);
});

test.each([
  ['accepted', 0],
  ['rejected', 1],
])('an ADR gains the front matter status %s', async (status, changes) => {
  const base = { 'docs/adr/0001-a.md': '# A\n\n## Status\n\nAccepted\n\n## Decision\n\nB.\n' };
  const { diff } = await changeOf(base, { 'docs/adr/0001-a.md': (text) => `---\nstatus: ${status}\n---\n${text}` });
  expect(diff.changed).toHaveLength(changes);
});

describe('Kiro', () => {
  const design = { '.kiro/specs/bell/design.md': '# Design Document: Bell\n\nIt rings in src/bell.ts.\n' };

  test('a design alone is a spec, and names its files', async () => {
    expect((await read(design)).node('kiro:bell')).toMatchObject({ title: 'Bell', codePaths: ['src/bell.ts'] });
  });

  test('a task that the waves leave out waits for those above it', async () => {
    const tasks =
      '- [ ] 1. A\n  - [ ] 1.1 B\n- [ ] 2. Check\n- [ ] 3. C\n- [ ] 4. Check\n```json\n{"waves": [["1.1"], [3]]}\n```';
    const { edges, node } = await read({ ...design, '.kiro/specs/bell/tasks.md': tasks });
    expect(edges.filter((edge) => edge.includes('depends_on'))).toEqual([
      'task-2 depends_on task-1',
      'task-4 depends_on task-2',
      'task-4 depends_on task-3',
    ]);
    expect(node('task-3').phase?.order).toBe(2);
  });
});

test('OpenFastTrace: a scenario is an item, and a tag may cover several', async () => {
  const { edges, rules } = await read({
    'doc/a.md': '# A\n## Lock\n`req~lock~2`\n\nNeeds: scn, impl\n## Pay\n`req~pay~1`\n\nNeeds: impl\n',
    'a.feature': 'Feature: A\n  @slow @id:scn~locks~1\n  # Covers: req~lock~1\n  Scenario: Locks\n    Then it locks\n',
    'a.ts': '// [impl->req~lock~2 , req~pay~1]\n',
  });
  expect(edges).toContain('scn~locks implements req~lock');
  expect(rules).toEqual(['openfasttrace/outdated-link']);
});

test('a suffix, or a path with a variable, is no file', () => {
  expect(
    pathsIn('Write .json and *.test.ts to $OUT/a.json or logs/$DATE.txt, by .eslintrc.json and routes/$id.tsx'),
  ).toEqual(['.eslintrc.json', 'routes/$id.tsx']);
});

test('a zero byte takes no file out of view unseen', async () => {
  const damaged = appending('\0');
  expect((await read(example('codd', { 'docs/requirements.md': damaged }))).rules).toContain('unreadable-file');
  const image = Buffer.from(Array.from({ length: 200 }, (_, index) => index % 8));
  expect(await introducedBy(unreadableFile, fixture('formats/nls'), { 'fares.nl': image })).toMatchObject([
    { path: 'fares.nl' },
  ]);
});

describe('a new file that only its content shows to be a spec', () => {
  const unreadableIn = async (files: Record<string, string | Buffer>, config = {}) =>
    (await read(files, config)).graph.diagnostics
      .filter(({ rule }) => rule === 'unreadable-file')
      .map(({ path, atMost }) => [path, atMost]);

  test.each([
    ['plain', 'screens/PRD.md', 'warn'],
    ['nls', 'fares.nl', undefined],
    ['adr', 'docs/adr/0001-poll-the-docks.md', undefined],
    ['bmad', '_bmad-output/implementation-artifacts/1-1-open-a-locker.md', 'warn'],
    ['bmad', '_bmad-output/implementation-artifacts/sprint-status.yaml', 'warn'],
    ['bmad', '_bmad-output/planning-artifacts/epics.md', 'warn'],
  ])('is named when it is damaged: %s, %s', async (format, path, level) => {
    const text = fixture(`formats/${format}`)[path];
    expect(await unreadableIn({ [path]: `\0${text}` })).toEqual([[path, level]]);
    expect(await unreadableIn({ [path]: `${text}\n${'x'.repeat(LIMITS.intentFileBytes)}` })).toEqual([[path, level]]);
  });

  test('blocks where gates judge its format', async () => {
    const files = example('plain', { 'screens/PRD.md': appending('\0') });
    expect(await unreadableIn(files, { formats: { plain: true } })).toEqual([['screens/PRD.md', undefined]]);
  });

  test('is named once, though two readers know it', async () => {
    const text = '# Bell\n\n- **FR-001**: Ring.\n- **FR-002**: Stop.\n- **FR-003**: Rest.\n\0';
    const files = { '.specify/memory/constitution.md': '# Rules\n', 'specs/001-bell/spec.md': text };
    expect(await unreadableIn(files)).toEqual([['specs/001-bell/spec.md', undefined]]);
  });

  test("is left alone when it is somebody else's", async () => {
    const files = { 'SPEC.md': '# Notes\n\0', 'words.nl': 'fiets\0', 'docs/stories/tour.md': '# A tour\n\0' };
    expect(await unreadableIn(files)).toEqual([]);
  });
});

describe('native files', () => {
  test.each([
    ['[[dock-map.png]] [[notes/field-guide#Locks|guide]]', [], []],
    ['[[SPEC-0002#Acceptance Criteria]]', ['SPEC-0002'], []],
    ['[[SPEC-0002-docks#^block]]', ['SPEC-0002'], []],
    ['[[SPEC-0002#AC-99]] [[lost-note]]', [], ['SPEC-0002#AC-99', 'lost-note']],
  ])('the links %s', async (links, related, dangling) => {
    const { graph } = await read({
      ...bikeShare,
      'intent/app/specs/SPEC-0009-a.md': links,
      'notes/field-guide.md': '',
      'dock-map.png': '',
    });
    expect(graph.targets('SPEC-0009', 'relates_to').map(({ id }) => id)).toEqual(related);
    expect(graph.dangling.map(({ dst }) => dst)).toEqual(dangling);
  });

  test.each([
    ['gates/GATE-0009.yaml', 'enforced_by: { rule: pii }\npolicy: { mdoe: block }', ['unknown-config-key']],
    ['gates/GATE-0009.yaml', 'enforced_by: { rule: pii }\ndescription: Ours.', []],
    ['gates/GATE-0009.yaml', `enforced_by: { rule: pii }\nprotects: "${'{a,b}'.repeat(9)}"`, ['unreadable-file']],
    ['components/bell.yaml', 'dependency_policy: { allowed_component: [] }', ['unknown-config-key']],
    ['intent/app/bell.md', 'A zero\0byte.', ['unreadable-file']],
  ])('%s with %j', async (path, text, rules) => {
    expect((await read({ ...bikeShare, [path]: text })).rules).toEqual(rules);
  });

  test.each([
    ["import './fixtures/fares';\n", 1],
    ['', 0],
  ])('code among the fixtures needs a spec if the product has %j', async (code, count) => {
    const path = 'services/rentals/fixtures/fares.ts';
    const base = { ...bikeShare, [RIDES_CODE]: code, [path]: 'export const fare = 1;\n' };
    expect(await introducedBy(codeWithoutSpec, base, { [path]: replacing('1', '2') })).toHaveLength(count);
  });
});
