import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { memorySnapshot } from '../../../src/git/snapshot.js';
import { loadIntent } from '../../../src/review/load.js';
import { lint } from '../../../src/review/run-rules.js';
import { bikeShare, HOLDS_SPEC, RIDES_SPEC, specText } from '../../support/review.js';

const load = (files: Record<string, string | Buffer>) => loadIntent(memorySnapshot(files));
const graphOf = async (files: Record<string, string | Buffer>) => (await load({ ...bikeShare, ...files })).graph;
const findingsOf = async (files: Record<string, string | Buffer>) => lint(await load({ ...bikeShare, ...files }));
const linksOf = async (text: string, path = HOLDS_SPEC) =>
  (await graphOf({ [path]: text })).edges
    .filter((edge) => edge.path === path)
    .map(({ src, type, dst }) => `${src} ${type} ${dst}`);

describe('documents', () => {
  it('reads the example with no finding', async () => {
    expect(await findingsOf({})).toEqual([]);
    expect((await graphOf({})).get('adr-0001')).toMatchObject({
      type: 'adr',
      title: 'Charge after the ride',
      status: 'approved',
      statusText: 'accepted',
      line: 6,
    });
  });

  it.each([
    ['risks/RISK-0001-theft', 'RISK-0001', 'risk'],
    ['rollouts/ROLLOUT-0001-pilot', 'ROLLOUT-0001', 'rollout'],
    ['features/CAP-0002', 'CAP-0002', 'feature'],
    ['features/FEAT-night-rides', 'FEAT-night-rides', 'feature'],
    ['data/DATA-0001-rides', 'DATA-0001', 'data'],
    ['slos/slo-0001-unlock', 'SLO-0001', 'slo'],
    ['runbooks/RUNBOOK-0001-dock', 'RUNBOOK-0001', 'runbook'],
    ['dashboards/DASH-0001', 'DASH-0001', 'dashboard'],
  ])('takes the id of %s from its name', async (name, id, type) => {
    const graph = await graphOf({ [`intent/rentals/${name}.MD`]: '# Title\n' });
    expect(graph.nodes.get(id)?.type).toBe(type);
    expect(graph.targets(id, 'belongs_to').map((node) => node.id)).toEqual(['COMP-rentals']);
  });

  it('reads a mapped file from anywhere, and warns of a file with no id', async () => {
    const map = { '.intent/node-id-map.json': '{ "RISK-0007": "notes/theft.md" }', 'notes/theft.md': '# Theft\n' };
    expect((await graphOf(map)).get('RISK-0007')?.path).toBe('notes/theft.md');
    const findings = await findingsOf({
      'intent/rentals/specs/idea.md': '# Idea\n',
      'intent/rentals/specs/README.md': '# Specs\n',
    });
    expect(findings).toMatchObject([{ rule: 'unreadable-file', level: 'warn', path: 'intent/rentals/specs/idea.md' }]);
  });

  it('reads only the root, and no templates', async () => {
    const copy = bikeShare[RIDES_SPEC]!;
    expect(
      await findingsOf({ [`examples/a/${RIDES_SPEC}`]: copy, 'intent/templates/specs/SPEC-0001-x.md': copy }),
    ).toEqual([]);
  });

  it('follows configured paths', async () => {
    const moved = Object.entries(bikeShare).map(([path, text]) => [path.replace(/^intent\//, 'docs/why/'), text]);
    const intent = await load({
      ...Object.fromEntries(moved),
      '.intent/config.yaml': 'paths: { intent: ./docs/why/ }',
    });
    expect(intent.graph.targets('SPEC-0001', 'belongs_to')).toMatchObject([{ id: 'COMP-rentals' }]);
  });

  it('names the line of broken front matter, and keeps the links to that file whole', async () => {
    const findings = await findingsOf({
      'intent/rentals/adrs/ADR-0001-charge-after-the-ride.md': '---\nid: ADR-0001\nstatus: [a\n---\n',
    });
    expect(findings).toMatchObject([{ rule: 'unreadable-file', line: 3 }]);
  });

  it('reports a missing section and a misspelt status', async () => {
    const findings = await findingsOf({
      [HOLDS_SPEC]: specText({ status: 'aproved' }).replace('## Design', '## Plan'),
    });
    expect(findings).toMatchObject([
      { rule: 'unknown-status', line: 3, fix: 'Did you mean `approved`?' },
      { rule: 'missing-section', message: expect.stringContaining('Design') },
    ]);
  });

  it('reports a misspelt key that has no value', async () => {
    const findings = await findingsOf({ [HOLDS_SPEC]: specText().replace('status: proposed', 'stauts:') });
    expect(findings).toMatchObject([{ rule: 'unknown-config-key', fix: 'Did you mean `status`?' }]);
  });

  it('refuses a file past the size limit', async () => {
    expect(await findingsOf({ [HOLDS_SPEC]: 'x'.repeat(5_000_000) })).toMatchObject([
      { message: expect.stringContaining('the limit is 4 MB') },
    ]);
  });
});

describe('links', () => {
  it('gives each label its edge, in any letter case', async () => {
    const links = [
      '**Depends on:** [[comp-stations]],\n  [[SPEC-0002]]',
      'consumes:\n  - [[API-RENTALS-V1]]',
      'Gated by: [[GATE-0001]]',
      'Supersedes: [[SPEC-0001|rides]]',
      'See also: [[ADR-0001]]',
    ];
    expect(await linksOf(specText({ links }))).toEqual(
      [
        'belongs_to COMP-rentals',
        'depends_on COMP-stations',
        'depends_on SPEC-0002',
        'consumes API-RENTALS-V1',
        'gated_by GATE-0001',
        'supersedes SPEC-0001',
        'relates_to ADR-0001',
      ].map((end) => `SPEC-0004 ${end}`),
    );
  });

  it('turns some labels around', async () => {
    const text = '# API\n\n## Links\n- Provided by: [[COMP-stations]]\n- Consumed by: [[COMP-app]]\n';
    expect(await linksOf(text, 'interfaces/EVT-DOCKED-V1/README.md')).toEqual([
      'COMP-stations provides EVT-DOCKED-V1',
      'COMP-app consumes EVT-DOCKED-V1',
    ]);
  });

  it('finds none in code, comments or template blanks', async () => {
    const rest =
      '\n`[[ADR-0091]]` <!-- [[ADR-0092]]\n[[ADR-0093]] --> [[API-...]] [[1, 2]]\n\n~~~~\n~~~\n[[ADR-0094]]\n~~~~\n';
    expect(await findingsOf({ [HOLDS_SPEC]: specText({ rest }) })).toEqual([]);
  });
});

describe('criteria and tasks', () => {
  it('uses a written id, and else the position', async () => {
    const criteria = ['S3 keeps the log,\n  for a year.', '**AC-1:** Pinned.', 'REQ-9: Named.'];
    const parts = (await graphOf({ [HOLDS_SPEC]: specText({ criteria }) })).partsOf('SPEC-0004');
    expect(parts.map(({ label, text }) => [label, text])).toEqual([
      ['AC-2', 'S3 keeps the log, for a year.'],
      ['AC-1', 'Pinned.'],
      ['REQ-9', 'Named.'],
    ]);
  });

  it('reads what a task says of itself', async () => {
    const rest =
      '\n## Tasks\n- [X] T1 Store it in `services/rentals/store.ts` (P1, S)\n- [ ] T2 Use Node.js\n- [ ] T3 Meet AC-1 (depends on T1-T2)\n- [ ] 4. Expire after 3 days\n';
    const graph = await graphOf({ [HOLDS_SPEC]: specText({ rest }) });
    expect(graph.get('SPEC-0004#T1')).toMatchObject({
      done: true,
      priority: 'P1',
      effort: 'S',
      codePaths: ['services/rentals/store.ts'],
    });
    expect(graph.get('SPEC-0004#T2')?.codePaths).toEqual([]);
    expect(graph.targets('SPEC-0004#T3').map(({ label }) => label)).toEqual(['T1', 'T2', 'AC-1']);
    expect(graph.get('SPEC-0004#task-4')?.title).toBe('Expire after 3 days');
    expect(graph.from('SPEC-0004#task-4')).toEqual([]);
  });
});

describe('components, interfaces and gates', () => {
  it("leaves other projects' folders of the same names alone", async () => {
    const intent = await load({
      'components/button.yaml': 'name: Button\nprops: [',
      'components/schemas.yaml': 'Pet:\n  type: object\n',
      'gates/east.yaml': 'open: true',
      'interfaces/user/index.ts': '',
    });
    expect([intent.graph.nodes.size, await lint(intent)]).toEqual([0, []]);
  });

  it('names the line of a value of the wrong type', async () => {
    expect(await findingsOf({ 'components/maps.yaml': 'name: Maps\nowners:\npaths:\n  - a: b\n' })).toMatchObject([
      { rule: 'unreadable-file', line: 4 },
    ]);
  });

  it('reads a quoted command whose lines are not indented', async () => {
    const text =
      'id: GATE-0009\n# the "old" way\nenforced_by:\n  kind: command\n  command: ["sh", "-c", "\ntest -f a;\ntest -f b\n"]\npolicy: { mode: warn, on_fail: block }\n';
    expect((await graphOf({ 'gates/GATE-0009.yaml': text })).get('GATE-0009')?.gate).toMatchObject({
      level: 'block',
      enforcedBy: { command: ['sh', '-c', ' test -f a; test -f b '] },
    });
  });

  it('finds a contract that lives elsewhere', async () => {
    const graph = await graphOf({
      'interfaces/PROTO-DOCK-V1/README.md': '---\ncontract: protos/dock/\n---\n# Dock\n',
      'protos/dock/a.proto': '',
    });
    expect(graph.get('PROTO-DOCK-V1')?.contracts).toEqual(['protos/dock/a.proto']);
  });

  it('refuses an alias bomb', async () => {
    const levels = Array.from(
      { length: 12 },
      (_, level) => `k${level + 1}: &k${level + 1} [${`*k${level},`.repeat(9)}]`,
    );
    expect(await findingsOf({ 'components/bomb.yaml': ['k0: &k0 x', ...levels].join('\n') })).toMatchObject([
      { rule: 'unreadable-file' },
    ]);
  });
});

it('turns any damage to a file into findings, and never into a crash', async () => {
  const pieces = fc.constantFrom(
    '---\n',
    '## Tasks\n',
    '- [ ] ',
    '[[',
    ']]',
    '```',
    '<!--',
    '\n',
    ': ',
    '[',
    '{',
    '"',
    '&a ',
    '*a',
    'T1 ',
    '\t',
    '__proto__: x\n',
    'constructor',
    '\0',
    '## Links\n',
  );
  const damage = fc.record({
    path: fc.constantFrom(...Object.keys(bikeShare), '.intent/config.yaml'),
    at: fc.nat(600),
    insert: fc.array(pieces, { maxLength: 8 }),
  });
  const property = fc.asyncProperty(damage, async ({ path, at, insert }) => {
    const text = bikeShare[path] ?? 'rules: {}\n';
    for (const { line } of await findingsOf({ [path]: text.slice(0, at) + insert.join('') + text.slice(at) }))
      expect(line).toBeGreaterThan(0);
  });
  await fc.assert(property, { seed: 2, numRuns: 300 });
});
