import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { readModule } from '../../src/formats/nls/module.js';
import { renderSpecsFound } from '../../src/render/specs-found.js';
import { appending, replacing, type Files } from '../support/repo.js';
import { example, read } from './read.js';

describe('each example gives its nodes and edges', () => {
  test.each([
    [
      'backstage',
      { component: 2, interface: 1, doc: 1 },
      'component:default/rides depends_on resource:default/rides-db',
    ],
    [
      'gherkin',
      { spec: 2, requirement: 4 },
      'A full dock costs no time / Extra minutes belongs_to A full dock costs no time',
    ],
    ['openfasttrace', { spec: 2, requirement: 3 }, 'dsn~dynamo implements req~night-lights'],
    ['nls', { spec: 1, requirement: 2, interface: 1 }, 'ride-fare depends_on minute-rate'],
    ['ntnt', { spec: 1, requirement: 2, gate: 1 }, 'feature.map gated_by works_offline'],
    ['intend', { spec: 2, requirement: 4, interface: 2 }, 'EndRide depends_on Charge'],
    [
      'prov',
      { spec: 1, requirement: 2, gate: 1, doc: 1, feature: 1, task: 1 },
      'plan:helmets implements spec:helmets:v1',
    ],
    ['ifd', { spec: 1, adr: 1, risk: 1, interface: 1, doc: 1 }, 'DDD-001 relates_to RISK-001'],
    ['spec-guard', { spec: 1, requirement: 2, interface: 1 }, 'trip-export provides contracts/export'],
    ['codd', { spec: 1, requirement: 1 }, 'design:van-routes depends_on req:rebalancing'],
    ['sdd-blueprint', { spec: 2, requirement: 1, task: 1, component: 1, interface: 1 }, 'WP-001-BE belongs_to billing'],
    ['ad-sdlc', { spec: 3, requirement: 3, component: 1 }, 'CMP-001 implements UC-001'],
    [
      'sdd-pipeline',
      { spec: 1, requirement: 1, gate: 1, task: 2, doc: 1, feature: 2 },
      'TASK-F1-002 depends_on TASK-F1-001',
    ],
    ['redkey', { spec: 2, requirement: 1, interface: 3, gate: 1, doc: 2 }, 'bikes relates_to docks'],
    ['agent-alchemy', { spec: 1, requirement: 2, task: 2 }, 'guests:model:001 implements 5.1'],
    ['steroids', { spec: 1, requirement: 3, component: 1, task: 3 }, 'DES-1 implements REQ-1.2'],
  ])('%s', async (format, counts, edge) => {
    const { nodes, edges } = await read(example(format));
    const found: Record<string, number> = {};
    for (const { type } of nodes) found[type] = (found[type] ?? 0) + 1;
    expect(found).toEqual(counts);
    expect(edges).toContain(edge);
  });
});

describe("a format's own checks", () => {
  const GUARD = '.spec-guard/specs/trip-export.md';
  const REVIEW = '.spec-guard/reviews/trip-export.md';
  const PHASE = 'docs/specs/phases/01-map-spec.json';
  const GIFTS = 'spec/001-gift-cards';
  const BATTERY = '.specs/changes/low-battery';
  const TASK_FILE = '.claude/sessions/first/tasks/1.json';
  const waves = (dependency: string) =>
    `wave_config:\n  1:\n    - { node_id: "design:van-routes", depends_on: [{ id: "${dependency}" }] }\n`;
  const cases: [string, Files][] = [
    ['backstage/duplicate-id', { 'catalog/again.yaml': example('backstage')['catalog/database.yaml']! }],
    ['openfasttrace/predated-link', { 'doc/design.md': replacing('lights~2', 'lights~3') }],
    ['openfasttrace/orphaned-link', { 'doc/design.md': replacing('night-lights', 'day-lights') }],
    ['openfasttrace/unwanted-link', { 'doc/requirements.md': replacing('Needs: dsn', 'Needs: impl') }],
    ['openfasttrace/uncovered', { 'doc/requirements.md': appending('\n## Bell\n`req~bell~1`\n\nNeeds:\n\n* dsn\n') }],
    ['openfasttrace/duplicate-id', { 'doc/more.md': '`req~night-lights~2`\n' }],
    [
      'nls/unresolved-reference',
      { 'fares.nl': replacing('DEPENDS: [minute', 'DEPENDS: [hour'), 'fares.nl.lock': null },
    ],
    ['ntnt/unresolved-term', { 'site.intent': replacing('→ they see', '→ they smell') }],
    ['ntnt/uncovered-feature', { 'site.tnt': 'fn map() {}\n' }],
    ['intend/missing-import', { 'src/intents/pay.intent': replacing('export ', '') }],
    ['intend/unresolved-call', { 'src/intents/ride.intent': replacing('  Charge(', '  Refund(') }],
    ['prov/malformed-id', { 'spec/helmets.spec.yaml': replacing('helmets:clean', 'Clean') }],
    ['prov/unresolved-reference', { 'plans/helmets.yaml': replacing('safety', 'speed') }],
    ['ifd/incomplete-decision', { 'docs/reference/decisions/solar-docks.md': replacing('## Options', '## Ideas') }],
    ['ifd/broken-link', { 'docs/reference/features/battery-alerts.md': replacing('solar-docks.md', 'wind.md') }],
    ['ifd/missing-path', { 'docs/reference/features/battery-alerts.md': appending('See `src/alerts.ts:12`.\n') }],
    ['spec-guard/missing-section', { [GUARD]: replacing('- Invoices', '<!-- Fill in -->') }],
    ['spec-guard/classification', { [GUARD]: replacing('[ ] Bugfix', '[x] Bugfix') }],
    [
      'spec-guard/ui-design',
      { [GUARD]: replacing('REST/service API', 'One-off application UI\n\n## Component Library\n\nNone\n\n## Other') },
    ],
    ['spec-guard/test-evidence', { [GUARD]: replacing('REST/service API', 'Bugfix') }],
    ['spec-guard/no-plan', { [GUARD]: appending('\n## Planning\n\n- [x] Planning required\n') }],
    ['spec-guard/open-question', { [GUARD]: appending('\n## Open Questions\n\n- Which currency?\n- Resolved: UTC\n') }],
    ['spec-guard/draft', { [GUARD]: replacing('Ready for Implementation', 'Draft') }],
    ['spec-guard/review-alignment', { [REVIEW]: replacing('one row', 'a line') }],
    ['spec-guard/review-unticked', { [REVIEW]: appending('- [ ] Docs updated\n') }],
    ['codd/undefined-dependency', { 'docs/van-routes.md': replacing('req:rebalancing', 'req:other') }],
    ['codd/no-backlink', { 'docs/requirements.md': replacing('design:van-routes', 'design:other') }],
    ['codd/wave-mismatch', { 'codd/codd.yaml': waves('req:other') }],
    [
      'sdd-blueprint/unknown-workspace',
      { 'routes.yaml': replacing('path: workspaces/billing', 'path: workspaces/pay') },
    ],
    ['sdd-blueprint/uncovered-criterion', { [`${GIFTS}/FS-001.md`]: appending('\n#### AC-002 — Expiry\n') }],
    [
      'sdd-blueprint/blocking-question',
      { [`${GIFTS}/FS-001.md`]: appending('\n## Questions\n- [ ] [BLOCKS APPROVAL] Tax?\n') },
    ],
    [
      'sdd-blueprint/approval-order',
      { [`${GIFTS}/status.yaml`]: (text) => text.replace('approved', 'awaiting_review') },
    ],
    ['ad-sdlc/uncovered', { 'docs/SRS-001-theft.md': appending('\n### SF-002: Siren\n\nSource: FR-001\n') }],
    ['ad-sdlc/unresolved-reference', { 'docs/SRS-001-theft.md': replacing(': FR-001', ': FR-001, FR-009') }],
    ['ad-sdlc/numbering-gap', { 'docs/SRS-001-theft.md': appending('\n##### UC-003: Later\n') }],
    ['sdd-pipeline/no-use-case', { 'requirements/REQUIREMENTS.md': appending('\n### REQ-F-002: Resume\n') }],
    ['sdd-pipeline/never-cited', { 'task/TASK-FASE-1.md': replacing(', INV-RIDE-001', '') }],
    ['redkey/open-questions', { [PHASE]: replacing('"open_questions": []', '"open_questions": ["Which map?"]') }],
    ['redkey/incomplete-feature', { [PHASE]: replacing('"when"', '"if"') }],
    ['redkey/placeholder', { [PHASE]: replacing('Directions', 'TBD') }],
    ['redkey/column', { 'docs/specs/BLUEPRINT.json': replacing('docks.id', 'docks') }],
    ['agent-alchemy/no-criteria', { 'specs/group-rides-SPEC.md': replacing('- [ ] A member', 'A member') }],
    [
      'agent-alchemy/missing-spec',
      { [TASK_FILE]: (text) => text.replace('completed', 'pending').replace('"specs/', '"old/') },
    ],
    ['steroids/ears', { [`${BATTERY}/requirements.md`]: replacing(', THEN', ' then') }],
    ['steroids/untraced', { [`${BATTERY}/tasks.md`]: replacing('_Implements: REQ-1.1_', 'More') }],
    [
      'steroids/phases',
      { [`${BATTERY}/tasks.md`]: replacing('Final Checkpoint\n\n- [ ] 2.1 Check every criterion', 'Polish') },
    ],
    [
      'steroids/no-discovery',
      { [`${BATTERY}/design.md`]: replacing('Anatomy\n', 'Anatomy\n\nCoverage: Representative\n') },
    ],
    ['steroids/files', { [`${BATTERY}/notes.md`]: 'More\n' }],
  ];
  test.each(cases)('%s', async (rule, edits) => {
    const { rules } = await read(example(rule.split('/')[0]!, edits));
    expect([...new Set(rules)]).toEqual([rule]);
  });

  test("CoDD's canon.lock", async () => {
    const lock = `# path, digest, reference\ndocs/requirements.md\tsha256:${'0'.repeat(64)}\tfirst\n`;
    const { graph } = await read(
      example('codd', { 'codd/codd.yaml': waves('req:rebalancing'), 'codd/canon.lock': lock }),
    );
    expect(graph.diagnostics).toMatchObject([{ rule: 'stale-lock', path: 'docs/requirements.md' }]);
  });
});

test('Backstage: a folder of code, a contract, and references in any form', async () => {
  const { node, edges } = await read(
    example('backstage', { 'services/rides/catalog-info.yaml': replacing('[rides]', '[API:Default/Rides]') }),
  );
  expect(node('component:default/rides').codePaths).toEqual(['services/rides/**']);
  expect(node('api:default/rides').contracts).toEqual(['services/rides/schema.graphql']);
  expect(edges).toContain('component:default/rides provides api:default/rides');
});

test.each(['  name: dock-${{ values.town }}\n', '  name: dock\nspec:\n  owner: {{ cookiecutter.town }}-docks\n'])(
  'Backstage: a skeleton with %j is no catalog',
  async (rest) => {
    const entity = `apiVersion: backstage.io/v1alpha1\nkind: Component\nmetadata:\n${rest}`;
    expect(await read({ 'skeleton/catalog-info.yaml': entity })).toMatchObject({ nodes: [], rules: [] });
  },
);

test('Backstage: a lifecycle that is a bare dash', async () => {
  const entity =
    'apiVersion: backstage.io/v1alpha1\nkind: Component\nmetadata:\n  name: docks\nspec:\n  lifecycle: -\n';
  const { nodes, rules } = await read({ 'catalog-info.yaml': entity });
  expect(nodes).toMatchObject([{ title: 'docks', statusText: '-' }]);
  expect(rules).toEqual([]);
});

test('Gherkin: repeated names, opaque doc strings, Markdown, and a syntax error', async () => {
  const { names, graph } = await read({
    'a.feature':
      '# A licence\nFeature: A\n  Scenario: S\n    Given text\n      """\n      Scenario: Not one\n      """\n  Example: S\n',
    'b.feature.md': '# Feature: B\n\n## Scenario: M\n\n* Given a step\n',
    'c.feature': 'Feature: C\n  Scenario: S\n    Given a\n  stray words\n',
  });
  expect(names('requirement')).toEqual(['S', 'S~2', 'M']);
  expect(graph.diagnostics).toMatchObject([{ rule: 'unreadable-file', path: 'c.feature', line: 4 }]);
});

test.each([
  '# language: en-GB\nFeature: A\n  Scenario: S\n    Given a bike\n',
  '#language: de-CH\nFunktionalität: A\n  Szenario: S\n    Angenommen ein Velo\n',
  'Funcionalidade: A\n  Cenário: S\n    Dado uma bicicleta\n    Então ela anda\n',
])('Gherkin: a language with a region, or with no header: %j', async (text) => {
  const { names, rules } = await read({ 'a.feature': text });
  expect([names('requirement'), rules]).toEqual([['S'], []]);
});

test('OpenFastTrace: comments count, fences and oft:off do not, and a target may lie elsewhere', async () => {
  const text = [
    '<!--\n`dsn~hidden~1`\nCovers:\n- sys~elsewhere~4\nNeeds: arch\n-->',
    '```\n`dsn~sample~1`\n```',
    '<!-- oft:off -->\n`dsn~off~1`\n<!-- oft:on -->',
    '## Other\n`arch~größe.v2~1`\n\n## Passed on\n\n* `arch --> impl : dsn~hidden~1`',
  ].join('\n\n');
  const { names, rules } = await read({ 'README.md': text });
  expect([names('requirement'), rules]).toEqual([['dsn~hidden', 'arch~größe.v2'], []]);
});

describe('NLS', () => {
  test('the hash of a unit', () => {
    const unit =
      '[late-fee]\nPURPOSE: Fee for an overdue loan\nINPUTS:\n- days: Number, min 0\n* rate: number\nRETURNS: days * rate\nDEPENDS: [grace-days]\n';
    expect(readModule(unit, 'a.nl')!.units[0]!.hash).toBe('sha256:2b4856626e3f');
  });

  test('a stale lock names the units that differ', async () => {
    const { messages } = await read(example('nls', { 'fares.nl': replacing('of a ride', 'of a trip') }));
    expect(messages).toEqual(['`fares.nl` has changed since its lock was written, in `ride-fare`.']);
  });

  test('a lock that was written with the source read as Windows-1252 is not stale', async () => {
    const misread = String(example('nls')['fares.nl']).replaceAll('•', 'â€¢').replace('→', 'â†’');
    const hash = createHash('sha256').update(misread).digest('hex').slice(0, 12);
    expect(
      (await read(example('nls', { 'fares.nl.lock': (text) => text.replace(/(?<=sha256:)\w+/, hash) }))).rules,
    ).toEqual([]);
  });

  test('a literal block hides what looks like a unit', async () => {
    expect(
      (await read({ 'a.nl': '@module a\n@literal python {\n[x]\n{ }\n}\n[y]\n目的： 例\n' })).names('requirement'),
    ).toEqual(['y']);
  });
});

test('Spec Guard: a work packet', async () => {
  const specs = [
    { id: 'a', title: 'A', acceptance_criteria: [{ id: 'AC1', text: 'It rings.' }] },
    { id: 'b', dependencies: { spec_dependencies: [{ spec_id: 'a' }] } },
  ];
  const packet = {
    artifact_type: 'work_packet',
    id: 'bell',
    specs,
    lifecycle: { approval: { by: 'maintainer' }, completion: null },
  };
  const { node, edges } = await read({ '.spec-guard/packets/bell.json': JSON.stringify(packet, null, '\t') });
  expect([node('bell/a').status, node('AC1').text, edges]).toEqual([
    'approved',
    'It rings.',
    ['bell/b depends_on bell/a'],
  ]);
});

test('AD-SDLC: translations and mirrors are skipped', async () => {
  const prd = example('ad-sdlc')['docs/PRD-001-theft.md']!;
  const { names } = await read(
    example('ad-sdlc', { 'docs/PRD-001-theft.kr.md': prd, 'docs/api/_media/PRD-001-theft.md': prd }),
  );
  expect(names('spec')).toHaveLength(3);
});

test('an .intent file in another language is named by the index, and is no finding', async () => {
  const { graph, rules } = await read({
    'prove.toml': '',
    'src/a.intent': 'Feature: Looks like NTNT\n',
    'x/y/b.intent': 'module B\n',
  });
  expect(renderSpecsFound(graph)).toContain('Passed over 2 .intent files in a language that has no reader');
  expect(rules).toEqual([]);
});

test.each([
  ['redkey', 'docs/specs/POLICY.json', replacing('"rules"', 'rules'), 4, 'its JSON is not valid'],
  ['prov', 'spec/helmets.spec.yaml', appending('title: Again\n'), 10, 'keys must be unique'],
])('%s: a broken %s is named with its line and cause', async (format, path, edit, line, cause) => {
  const { graph } = await read(example(format, { [path]: edit }));
  expect(graph.diagnostics[0]).toMatchObject({
    rule: 'unreadable-file',
    path,
    line,
    message: expect.stringContaining(cause),
  });
});

test('a catalog file with a non-breaking space after its first key is reported, not passed over', async () => {
  const text = 'apiVersion:\u00a0backstage.io/v1alpha1\nkind: Component\nmetadata:\n  name: rides\n';
  expect((await read({ 'catalog-info.yaml': text })).rules).toEqual(['unreadable-file']);
});
