import { describe, expect, it } from 'vitest';
import { appending, replacing } from '../support/repo.js';
import { bikeShare, config, gateFile, gateFindings, gateStatus, RENTALS_API, reviewOf } from '../support/review.js';

const FOLDER = 'interfaces/API-RENTALS-V1';
const gated = (settings?: object, more = {}) => ({
  ...bikeShare,
  ...gateFile(['API-RENTALS-V1'], { kind: 'builtin', rule: 'compat', config: settings }),
  ...more,
});
const retyped = { [RENTALS_API]: replacing('bike: { type: string }', 'bike: { type: integer }') };
const flagsOf = (report: any) => report.diff.risk_flags.filter(({ kind }: any) => kind === 'breaking-interface-change');

describe('the compat gate', () => {
  it('fails on the line of a break, and names the consumers', async () => {
    const report = await reviewOf({ base: gated(), head: retyped });
    expect(report.verdict).toBe('fail');
    expect(gateFindings(report)).toMatchObject([{ path: RENTALS_API, line: 17, node: 'API-RENTALS-V1' }]);
    const [{ consumers }] = report.contracts;
    expect(consumers).not.toEqual([]);
    expect(gateFindings(report)[0].fix).toContain(consumers[0]);
    expect(flagsOf(report)).toMatchObject([{ node: 'API-RENTALS-V1', severity: 'high' }]);
  });

  it('passes a compatible change, and lists it', async () => {
    const report = await reviewOf({
      base: gated(),
      head: { [RENTALS_API]: appending('                  dock: { type: string }\n') },
    });
    expect(gateStatus(report)).toBe('pass');
    expect(report.contracts).toMatchObject([{ changes: [{ rule: 'output-property-added', level: 'safe' }] }]);
  });

  it('lets its config change the level of a rule, for the flag too', async () => {
    const report = await reviewOf({ base: gated({ rules: { 'output-type-changed': 'risky' } }), head: retyped });
    expect([gateStatus(report), flagsOf(report)]).toEqual(['pass', []]);
    expect(gateFindings(report)).toMatchObject([{ level: 'info' }]);
  });

  it('is in error when its config names no rule', async () => {
    const report = await reviewOf({ base: gated({ rules: { 'output-typ-changed': 'safe' } }), head: retyped });
    expect(gateFindings(report)).toMatchObject([{ rule: 'gate-error', fix: 'Did you mean `output-type-changed`?' }]);
  });

  it.each([
    [undefined, 'fail'],
    [{ level: 'wire' }, 'pass'],
  ])('judges a renamed Protobuf field under %j', async (settings, status) => {
    const path = `${FOLDER}/ride.proto`;
    const base = gated(settings, { [path]: 'syntax = "proto3"; message Ride { string bike = 1; }' });
    const report = await reviewOf({ base, head: { [path]: replacing('bike', 'cycle') } });
    expect([gateStatus(report), flagsOf(report).length]).toEqual([status, status === 'fail' ? 1 : 0]);
  });

  it.each([
    ['deleted', { [RENTALS_API]: null }, 'fail'],
    ['deleted with its interface', { [RENTALS_API]: null, [`${FOLDER}/README.md`]: null }, 'fail'],
    ['emptied', { [RENTALS_API]: '' }, 'fail'],
    ['cut down to a comment', { [RENTALS_API]: '# Gone.\n' }, 'fail'],
    ['renamed', { [RENTALS_API]: null, [`${FOLDER}/rentals.yml`]: bikeShare[RENTALS_API] }, 'pass'],
  ])('judges a contract that is %s', async (_, head, status) => {
    expect(gateStatus(await reviewOf({ base: gated(), head }))).toBe(status);
  });

  it('is in error on the line that no longer parses', async () => {
    const report = await reviewOf({ base: gated(), head: { [RENTALS_API]: appending('info: again\n') } });
    expect(gateStatus(report)).toBe('error');
    expect(gateFindings(report)).toMatchObject([{ path: RENTALS_API, line: 19 }]);
  });

  it('lets a repair through, and says that nothing was compared', async () => {
    const base = gated(undefined, { [RENTALS_API]: `${bikeShare[RENTALS_API]}info: again\n` });
    const report = await reviewOf({ base, head: { [RENTALS_API]: bikeShare[RENTALS_API] } });
    expect(gateStatus(report)).toBe('pass');
    expect(report.contracts).toMatchObject([{ changes: [{ rule: 'not-checked' }] }]);
  });

  it('runs when only a file that the contract refers to changes, even an ignored one', async () => {
    const base = gated(undefined, {
      ...config('ignore: ["common/**"]'),
      [RENTALS_API]: bikeShare[RENTALS_API].replace('bike: { type: string }', 'bike: { $ref: ../../common/bike.json }'),
      'common/bike.json': '{ "$ref": "id.yaml" }',
      'common/id.yaml': '$schema: https://json-schema.org/draft/2020-12/schema\ntype: string\n',
    });
    const report = await reviewOf({
      base,
      head: { 'common/id.yaml': replacing('type: string', 'type: [string, "null"]') },
    });
    expect(gateFindings(report)).toMatchObject([{ path: 'common/id.yaml', line: 2 }]);
    expect(report.diff.nodes_changed).toEqual(['API-RENTALS-V1']);
    expect(report.contracts).toHaveLength(1);
  });

  it('judges a schema beside the contract by the direction in which the contract uses it', async () => {
    const path = `${FOLDER}/bike.json`;
    const base = gated(undefined, {
      [RENTALS_API]: bikeShare[RENTALS_API].replace('bike: { type: string }', 'bike: { $ref: bike.json }'),
      [path]: '{ "type": "number" }',
    });
    expect(gateStatus(await reviewOf({ base, head: { [path]: '{ "type": "integer" }' } }))).toBe('pass');
  });

  it('is in error when the contract is of no kind that it knows', async () => {
    const base = gated(undefined, { [RENTALS_API]: 'rides: [start]\n' });
    expect(gateStatus(await reviewOf({ base, head: { [RENTALS_API]: 'rides: []\n' } }))).toBe('error');
  });
});
