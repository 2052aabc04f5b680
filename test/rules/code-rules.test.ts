import { describe, expect, it } from 'vitest';
import { appending, replacing } from '../support/repo.js';
import {
  alarms,
  bikeShare,
  config,
  gateFile,
  HOLDS_SPEC,
  moreRideCode,
  reviewOf,
  RIDES_CODE,
  RIDES_SPEC,
  rulesOf,
  specText,
  type Scenario,
} from '../support/review.js';

describe('code-without-spec', () => {
  it.each<[string, Scenario]>([
    ['the title', { title: 'End rides (spec-0001)' }],
    ['the body', { body: 'For SPEC-0001#AC-2.' }],
    ['the branch', { branch: 'feature/SPEC-0001-end-rides' }],
    ['a commit', { message: 'End rides\n\nRefs: SPEC-0001' }],
    ['a tick', { head: { ...moreRideCode, [RIDES_SPEC]: replacing('[ ] A rider', '[x] A rider') } }],
  ])('is met by %s', async (_, scenario) => {
    expect(rulesOf(await reviewOf({ head: moreRideCode, ...scenario }))).toEqual([]);
  });

  it.each<[string, Scenario]>([
    ['a hidden comment', { body: '<!-- For example: SPEC-0001 -->' }],
    ['a longer id', { body: 'SPEC-00012' }],
    ["another component's spec", { body: 'SPEC-0002' }],
    ['re-wrapping the spec', { head: { ...moreRideCode, [RIDES_SPEC]: replacing('A rider takes', 'A rider\ntakes') } }],
    ['moving the file away', { head: { [RIDES_CODE]: null, 'other/ride.ts': bikeShare[RIDES_CODE]! } }],
  ])('is not met by %s', async (_, scenario) => {
    expect(alarms(await reviewOf({ head: moreRideCode, ...scenario }))).toMatchObject([
      { rule: 'code-without-spec', path: RIDES_CODE },
    ]);
  });

  it('asks nothing of comments, tests, exempt files or a component with no spec', async () => {
    const head = {
      [RIDES_CODE]: appending('// Later.\n'),
      'services/rentals/ride.test.ts': 'a();',
      'services/rentals/a.gen.ts': 'a();',
      'services/payments/a.ts': 'a();',
    };
    expect(rulesOf(await reviewOf({ base: { ...bikeShare, ...config('exempt: ["**/*.gen.ts"]') }, head }))).toEqual([]);
  });

  it('holds a file to an unfinished spec whose task names it, where the config names the rule', async () => {
    const withTask = (box: string, rules = '{ code-without-spec: warn }') => ({
      ...bikeShare,
      ...config(`rules: ${rules}`),
      [HOLDS_SPEC]: specText({ rest: `\n## Tasks\n- [${box}] T1 Edit \`tools/sweep.ts\` and \`lib/\`\n` }),
      'ops/tools/sweep.ts': '',
    });
    const head = { 'ops/tools/sweep.ts': 'a();', 'lib/a.md.ts': 'a();' };
    expect(alarms(await reviewOf({ base: withTask(' '), head }))).toMatchObject([
      { path: 'ops/tools/sweep.ts', node: 'SPEC-0004' },
    ]);
    expect(rulesOf(await reviewOf({ base: withTask('x'), head }))).toEqual([]);
    expect(rulesOf(await reviewOf({ base: withTask(' ', '{}'), head }))).toEqual([]);
  });
});

describe('spec-not-approved', () => {
  const base = { ...bikeShare, [HOLDS_SPEC]: specText() };

  it('fires for a proposed spec, also when the pull request approves it itself', async () => {
    expect(rulesOf(await reviewOf({ base, head: moreRideCode, body: 'SPEC-0004' }))).toEqual(['spec-not-approved']);
    expect(
      rulesOf(await reviewOf({ base, head: { ...moreRideCode, [HOLDS_SPEC]: specText({ status: 'approved' }) } })),
    ).toEqual(['spec-not-approved']);
  });

  it('is met by one approved spec, also one that was approved after the fork', async () => {
    expect(rulesOf(await reviewOf({ base, head: moreRideCode, body: 'SPEC-0004, SPEC-0001' }))).toEqual([]);
    expect(
      rulesOf(
        await reviewOf({
          base,
          head: moreRideCode,
          body: 'SPEC-0004',
          later: { [HOLDS_SPEC]: specText({ status: 'approved' }) },
        }),
      ),
    ).toEqual([]);
  });
});

describe('undeclared-dependency', () => {
  const importing = (path: string) => ({ 'app/ride-screen.ts': appending(`import '../services/${path}.js';\n`) });

  it('names the import, and raises the flag', async () => {
    const report = await reviewOf({ head: importing('payments/deposit'), body: 'SPEC-0003' });
    expect(alarms(report)).toMatchObject([{ rule: 'undeclared-dependency', line: 4 }]);
    expect(report.diff.risk_flags).toMatchObject([{ kind: 'new-cross-component-dep', node: 'COMP-app' }]);
  });

  it('is met by a consumed interface, or by declaring it in the same pull request', async () => {
    expect(rulesOf(await reviewOf({ head: importing('rentals/ride'), body: 'SPEC-0003' }))).toEqual([]);
    const head = {
      ...importing('payments/deposit'),
      'components/app.yaml': appending('depends_on: [COMP-payments]\n'),
    };
    expect(rulesOf(await reviewOf({ head, body: 'SPEC-0003' }))).toEqual([]);
  });
});

describe('interface-without-gate', () => {
  const contract = 'interfaces/EVT-DOCKED-V1/schema.json';
  const base = { ...bikeShare, [contract]: '{"type": "object"}\n' };
  const head = { [contract]: '{"type": "object", "title": "Docked"}\n' };

  it('fires until a gate covers the interface', async () => {
    expect(alarms(await reviewOf({ base, head }))).toMatchObject([{ rule: 'interface-without-gate', path: contract }]);
    expect(
      rulesOf(
        await reviewOf({ base: { ...base, ...gateFile({ node_type: 'interface' }, { rule: 'secrets' }) }, head }),
      ),
    ).toEqual([]);
  });

  it('takes new line ends for no change', async () => {
    expect((await reviewOf({ base, head: { [contract]: replacing('\n', '\r\n') } })).diff.nodes_changed).toEqual([]);
  });
});

it('remarks on a new source file in no component', async () => {
  expect((await reviewOf({ head: { 'tools/a.py': 'a()\n', 'tools/a.json': '{}' } })).findings).toMatchObject([
    { rule: 'unowned-code', level: 'info', path: 'tools/a.py' },
  ]);
});
