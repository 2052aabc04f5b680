import { expect, it } from 'vitest';
import { appending, replacing, type Files } from '../support/repo.js';
import {
  alarms,
  bikeShare,
  config,
  gateFile,
  RENTALS_API,
  reviewOf,
  RIDES_CODE,
  RIDES_SPEC,
  TEST_GATE_FILE,
} from '../support/review.js';

const RENTALS = 'components/rentals.yaml';
const GATE = 'gates/GATE-0002-rentals-dependencies.yaml';
const README = 'interfaces/API-RENTALS-V1/README.md';
const STRICT = 'rules: { code-without-spec: block }';
const ungated = Object.fromEntries(Object.entries(bikeShare).filter(([path]) => !path.startsWith('gates/')));
const strict = { ...ungated, ...config(STRICT) };
const guard = (more = {}, target: unknown = 'COMP-rentals') => gateFile(target, { kind: 'builtin', rule: 'pii' }, more);
const owned = { ...bikeShare, [RENTALS]: `${bikeShare[RENTALS]}owners: ['@lead']\n` };
const pointing = {
  ...ungated,
  ...guard({}, 'API-RENTALS-V1'),
  [README]: '---\ncontract: api/a.yaml\n---\n# API\n',
  'api/a.yaml': '',
  'api/b.yaml': '',
};

it.each<[string, string | undefined, Files, Files]>([
  ['removing a gate', 'block', bikeShare, { [GATE]: null }],
  ['switching it off', 'block', bikeShare, { [GATE]: replacing('active', 'disabled') }],
  ['lowering it', 'block', bikeShare, { [GATE]: replacing('mode: block', 'mode: warn') }],
  ['pointing it elsewhere', 'block', bikeShare, { [GATE]: replacing('COMP-rentals', 'COMP-app') }],
  ['editing what enforces it', 'block', bikeShare, { [GATE]: replacing('dependency-check', 'pii') }],
  [
    'editing a file that it protects',
    'block',
    { ...ungated, ...guard({ protects: ['tools/*.sh'] }) },
    { 'tools/check.sh': 'true' },
  ],
  ['ignoring its file', 'block', bikeShare, config('ignore: [gates/**]')],
  ['moving the folder of gates', 'block', bikeShare, config('paths: { gates: elsewhere/ }')],
  ['switching the format off', 'block', bikeShare, config('formats: { native: off }')],
  ['report mode', 'block', bikeShare, config('mode: report')],
  ['report mode in a later config', 'block', { ...ungated, ...config('version: 1') }, config('mode: report')],
  [
    'ignoring a spec while editing it',
    'block',
    bikeShare,
    { ...config(`ignore: [${RIDES_SPEC}]`), [RIDES_SPEC]: appending('More.\n') },
  ],
  [
    'moving a contract out of its folder',
    'block',
    { ...ungated, ...guard({}, 'API-RENTALS-V1') },
    { [README]: pointing[README], 'api/a.yaml': '', [RENTALS_API]: null },
  ],
  ['lowering a blocking rule', 'block', ungated, config('rules: { dangling-link: warn }')],
  ['deleting a strict config', 'block', strict, { '.intent/config.yaml': null }],
  ['exempting governed code', 'block', strict, config(`${STRICT}\nexempt: [services/**]`)],
  ['exempting files yet to be written', 'block', strict, config(`${STRICT}\nexempt: [services/rentals/next/**]`)],
  [
    'widening an allow-list',
    'block',
    bikeShare,
    { [RENTALS]: replacing('components: [', 'components: [COMP-payments, ') },
  ],
  ["narrowing a component's paths", 'block', bikeShare, { [RENTALS]: replacing('rentals/**', 'rentals/*.ts') }],
  [
    'taking a future folder out of them',
    'block',
    bikeShare,
    { [RENTALS]: replacing('rentals/**', "rentals/**, '!services/rentals/next/**'") },
  ],
  [
    'carving a component out of a gated one',
    'block',
    bikeShare,
    { 'components/fares.yaml': 'paths: [services/rentals/fares/**]' },
  ],
  ['adding an owner', 'block', owned, { [RENTALS]: replacing("'@lead'", "'@lead', '@author'") }],
  ['deleting CODEOWNERS', 'block', { ...bikeShare, CODEOWNERS: '* @lead\n' }, { CODEOWNERS: null }],
  ['moving a contract', 'block', pointing, { [README]: replacing('a.yaml', 'b.yaml') }],

  [
    'removing a gate that warns',
    'warn',
    { ...ungated, ...guard({ policy: { mode: 'warn' } }) },
    { [TEST_GATE_FILE]: null },
  ],
  ['switching off a warning', 'warn', ungated, config('rules: { code-without-spec: off }')],
  ['exempting code under a warning', 'warn', ungated, config('exempt: [services/**]')],

  ['a first config', undefined, bikeShare, config('ignore: [old/**]\nexempt: ["**/*.gen.ts"]')],
  ['a trial where there is no intent yet', undefined, { 'a.ts': '' }, config('mode: report')],
  ['a trial as the first set-up', undefined, ungated, config('mode: report')],
  [
    'carving a component out of one with no gate',
    undefined,
    bikeShare,
    { 'components/maps.yaml': 'paths: [app/maps/**]' },
  ],
  ['a stricter config', undefined, bikeShare, config(STRICT)],
  ['widening a gate', undefined, bikeShare, { [GATE]: replacing('node: COMP-rentals', 'node_type: component') }],
  [
    "rewording or renaming a gate's file",
    undefined,
    bikeShare,
    { [GATE]: null, 'gates/GATE-0002.yml': bikeShare[GATE]!.replace('A bike', 'Any bike') },
  ],
  [
    'removing a gate that is off',
    undefined,
    { ...ungated, ...guard({ status: 'disabled' }) },
    { [TEST_GATE_FILE]: null },
  ],
  ['naming the first owner', undefined, bikeShare, { [RENTALS]: appending("owners: ['@lead']\n") }],
  [
    'moving code along with its paths',
    undefined,
    bikeShare,
    {
      [RENTALS]: replacing('services/rentals', 'services/hire'),
      [RIDES_CODE]: null,
      'services/hire/ride.ts': bikeShare[RIDES_CODE]!,
    },
  ],
  [
    'moving a contract within its folder',
    undefined,
    bikeShare,
    { [RENTALS_API]: null, 'interfaces/API-RENTALS-V1/api.yaml': bikeShare[RENTALS_API]! },
  ],
])('%s is %s', async (_, level, base, head) => {
  const report = await reviewOf({ base, head });
  expect(alarms(report).find(({ rule }) => rule === 'policy-weakened')?.level).toBe(level);
  expect(report.diff.risk_flags.some(({ kind }) => kind === 'policy-weakened')).toBe(level !== undefined);
});

it('does not blame a branch for a gate that came after it', async () => {
  expect(alarms(await reviewOf({ head: { 'README.md': 'New.' }, later: { ...guard(), ...config(STRICT) } }))).toEqual(
    [],
  );
});

it('finds no loss in allowing what the target branch has allowed since', async () => {
  const edit = { [RENTALS]: replacing('components: [', 'components: [COMP-payments, ') };
  const later = { ...edit, 'README.md': 'Later.' };
  expect(alarms(await reviewOf({ head: edit, later }))).toEqual([]);
});

it('reads a level in any letter case', async () => {
  const report = await reviewOf({ base: ungated, head: config('mode: Enforce\nrules: { dangling-link: Warn }') });
  expect(alarms(report)).toMatchObject([{ rule: 'policy-weakened' }]);
});
