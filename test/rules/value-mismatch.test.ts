import { describe, expect, it } from 'vitest';
import { INNOCENT } from '../../bench/value-mismatch/innocent.js';
import { pullRequestOf, sample, type Edit, type Sample } from '../../bench/value-mismatch/pull-request.js';
import { quantitiesIn } from '../../src/rules/value-mismatch/quantities.js';
import { valueMismatch } from '../../src/rules/value-mismatch/index.js';
import { introducedBy } from '../support/change.js';
import { parking, TICKET_CODE, TICKETS_SPEC } from '../support/parking.js';
import { appending, replacing } from '../support/repo.js';

function problemsOf(each: Sample) {
  const { base, head } = pullRequestOf(each);
  return introducedBy(valueMismatch, base, head);
}

const PERMIT = 'A permit lasts 14 days.';
const CARS = 'A resident can register at most 3 cars on a permit.';
const NO_SPACE = 'A request for an unknown space returns 404.';
type Row = [says: string, path: string, code: string, edit: Edit];
const judged = ([says, path, code, edit]: Row) => problemsOf(sample('native', ['Parking', says], [path, code], edit));

describe('quantities', () => {
  it.each([
    ['for a week', 1, 'week'],
    ['costs $1,200.50', 1200.5, 'whole'],
    ['1 hour 30 minutes', 1.5, 'hour'],
    ['two hundred and fifty cars', 250, undefined],
    ['a 30-minute slot', 30, 'minute'],
    ['one and a half hours', 1.5, 'hour'],
    ['for an hour and a half', 1.5, 'hour'],
    ['three quarters of an hour', 0.75, 'hour'],
    ['lasts a fortnight', 1, 'fortnight'],
    ['28 days instead of 21 days', 28, 'day'],
    ['costs 12,50 €', 12.5, 'whole'],
    ['costs 20p', 20, 'cent'],
    ['10 000 cars', 10_000, undefined],
    ['at most one car', 1, undefined],
    ['is extended once.', 1, undefined],
    ['500ms', 500, 'ms'],
    ['99.9% of scans', 99.9, 'percent'],
    ['returns 404 Not Found', 404, 'status'],
    ['returns 200 results', 200, undefined],
  ])('reads "%s"', (text, amount, unit) => {
    expect(quantitiesIn(text)).toMatchObject([{ amount, unit }]);
  });

  it('takes no id, version, date or time for one', () => {
    expect(quantitiesIn('FR-001 in v1.2.3 on 2024-01-02 at 10:30, with 2FA and RFC 6238, for one of them')).toEqual([]);
  });
});

describe('value-mismatch', () => {
  it.each<Row>([
    [PERMIT, 'a.ts', 'const PERMIT_MS = 14 * 24 * 60 * 60 * 1000;', ['14', '28']],
    [PERMIT, 'a.ts', 'const PERMIT_DAYS = 14;', ['DAYS = 14', 'WEEKS = 4']],
    [PERMIT, 'a.ts', 'const PERMIT_DAYS = Number(process.env.PERMIT_DAYS ?? 14);', ['14', '28']],
    [PERMIT, 'a.ts', 'let a;', ['let a', 'const PERMIT_DAYS = 28']],
    [PERMIT, 'A.cs', 'class Permit\n{\n  public int Days { get; set; } = 14;\n}', ['14', '28']],
    [PERMIT, 'a.rb', 'class Permit\n  PERIOD = 14.days\nend', ['14', '28']],
    [PERMIT, 'a.kt', 'const val PERMIT_DAYS: Int = 14', ['14', '28']],
    [PERMIT, 'a.py', 'def due(permit):\n    return permit.start + timedelta(days=14)', ['14', '28']],
    [PERMIT, 'config.yaml', 'permit:\n  ttl: P14D', ['14', '28']],
    [PERMIT, 'deploy.yaml', 'env:\n  - name: PERMIT_DAYS\n    value: "14"', ['14', '28']],
    [PERMIT, 'config.json', '{"permit": {"days": 14}}', ['14', '28']],
    [PERMIT, 'config.yaml', 'permit: { days: 14, cars: 3 }', ['14', '28']],
    [PERMIT, 'a.c', '#define PERMIT_DAYS 14', ['14', '28']],
    [PERMIT, 'a.py', 'PERMIT_PERIOD = timedelta(14)', ['14', '28']],
    ['A photo is at most 2 MB.', 'a.yaml', 'max_photo_size: 2M', ['2', '8']],
    [NO_SPACE, 'a.py', 'def get_space(id):\n    return 404', ['404', '400']],
    [PERMIT, 'a.py', 'def due(start):\n    return start + timedelta(days=14)', ['14', '28']],
    [PERMIT, '.env', 'PERMIT_DAYS=14', ['14', '28']],
    [CARS, 'a.ts', 'const fits = (cars) => cars < 3;', ['< 3', '<= 4']],
    [CARS, 'a.ts', 'const MAX_CARS = 3;\nconst fits = (cars) => cars < MAX_CARS;', ['< MAX_CARS', '< 6']],
    [CARS, 'a.ts', 'const MAX_CARS = 3;\nconst fits = (cars) => cars < MAX_CARS;', ['3', '6']],
    [NO_SPACE, 'a.py', 'def get_space(id):\n    if not space:\n        return {}, 404', ['404', '400']],
  ])('reports once: %s %s %j', async (...row) => expect(await judged(row)).toHaveLength(1));

  it.each<Row>([
    [PERMIT, 'a.ts', 'const PERMIT_DAYS = 14;', ['DAYS = 14', 'WEEKS = 2']],
    [PERMIT, 'a.ts', 'let a;', ['let a', 'const PERMIT_TIMEOUT_MS = 500']],
    [PERMIT, 'a.ts', 'let a;', ['let a', 'const visitors = { permitDays: 2 }']],
    [PERMIT, 'a.ts', 'let a;', ['let a;', 'for (let permitDays = 1; ; ) {}']],
    [PERMIT, 'a.py', 'PERMIT_DAYS = 14', ['PERMIT_DAYS = 14', 'WEEKS = 2\nPERMIT_DAYS = WEEKS * 7']],
    [PERMIT, 'a.py', 'PERMIT_DAYS = 14', ['14', '1 if TESTING else 14']],
    [PERMIT, 'a.ts', 'const RETENTION_DAYS = 14;', ['14', '30']],
    [PERMIT, 'permit.ts', 'const MIN_AGE = 14;', ['14', '18']],
    [PERMIT, 'a.ts', 'const MAX_PERMITS = 14;', ['14', '18']],
    [PERMIT, 'config.dev.yaml', 'permit_days: 14', ['14', '1']],
    [CARS, 'a.ts', 'const fits = (cars) => cars < 3;', ['< 3', '<= 2']],
    [CARS, 'a.ts', 'const cars = rows * 3;', ['3', '4']],
    [CARS, 'a.ts', 'const RESIDENT_PERMIT_LIMIT = 3;', ['3', '4']],
    [
      NO_SPACE,
      'a.py',
      'def get_space(id):\n    if hidden:\n        abort(404)\n    if not space:\n        abort(404)',
      ['hidden:\n        abort(404', 'hidden:\n        abort(403'],
    ],
  ])('is silent: %s %s %j', async (...row) => expect(await judged(row)).toEqual([]));

  it('raises no false alarm on the labelled set', async () => {
    for (const each of INNOCENT) expect(await problemsOf(each), each.code).toEqual([]);
  });

  it('quotes both sides with their lines, and nothing else of the code', async () => {
    const base = { ...parking, [TICKET_CODE]: 'issue(key="hunter2-Xy", ticket_expiry_hours=12)\n' };
    const [problem] = await introducedBy(valueMismatch, base, { [TICKET_CODE]: replacing('12', '24') });
    expect(problem).toMatchObject({ path: TICKET_CODE, line: 1, node: 'spec-kit:001-tickets#FR-001' });
    expect(problem!.message).toBe(
      `The code has \`ticket_expiry_hours = 24\`, and \`spec-kit:001-tickets#FR-001\` says \`A ticket MUST expire after 12 hours.\` (\`${TICKETS_SPEC}:5\`).`,
    );
  });

  it('finds the constant that a changed requirement leaves behind, but only when code changes', async () => {
    const spec = { [TICKETS_SPEC]: replacing('12 hours', 'two days') };
    const withCode = await introducedBy(valueMismatch, parking, { ...spec, 'src/sign.py': appending('show()\n') });
    expect(withCode).toMatchObject([{ path: TICKET_CODE, line: 2 }]);
    expect(await introducedBy(valueMismatch, parking, { ...spec, 'src/sign.py': appending('# Later.\n') })).toEqual([]);
  });

  it('holds a standing constant to a new requirement, and not to an old one', async () => {
    const base = { ...parking, [TICKET_CODE]: 'TICKET_EXPIRY_HOURS = 48\nLOST_TICKET_FEE_CENTS = 500\n' };
    const asking = (fee: string) => ({ [TICKETS_SPEC]: appending(`- **FR-003**: A lost ticket MUST cost ${fee}.\n`) });
    const code = { 'src/sign.py': appending('show()\n') };
    expect(await introducedBy(valueMismatch, base, { ...asking('$8'), ...code })).toMatchObject([{ line: 2 }]);
    expect(await introducedBy(valueMismatch, base, { ...asking('$5'), ...code })).toEqual([]);
    expect(await introducedBy(valueMismatch, base, asking('$8'))).toEqual([]);
  });

  it('follows a requirement that a proposal renames', async () => {
    const { base } = pullRequestOf(sample('openspec', ['Permits', PERMIT], ['a.go', 'const permitDays = 14'], {}));
    const renamed = '## RENAMED Requirements\n- FROM: `### Requirement: Permits`\n- TO: `### Requirement: Term`\n';
    const modified = '## MODIFIED Requirements\n### Requirement: Term\nA permit lasts 30 days.\n';
    const setting = (days: string) =>
      introducedBy(valueMismatch, base, {
        'openspec/changes/longer/specs/product/spec.md': renamed + modified,
        'src/a.go': replacing('14', days),
      });
    expect(await setting('30')).toEqual([]);
    expect(await setting('31')).toHaveLength(1);
  });

  it('trusts a tag where the name says nothing', async () => {
    const base = { ...parking, [TICKET_CODE]: '# @implements FR-001\nLIMIT = 12\n' };
    expect(await introducedBy(valueMismatch, base, { [TICKET_CODE]: replacing('12', '24') })).toHaveLength(1);
  });

  it('lets code follow a proposal that was merged earlier', async () => {
    const { base, head } = pullRequestOf(
      sample('openspec', ['Permits', PERMIT], ['a.go', 'const permitDays = 14'], { specEdit: ['14', '30'] }),
    );
    const proposed = { ...base, ...(head as Record<string, string>) };
    expect(await introducedBy(valueMismatch, proposed, { 'src/a.go': replacing('14', '30') })).toEqual([]);
    expect(await introducedBy(valueMismatch, proposed, { 'src/a.go': replacing('14', '31') })).toHaveLength(1);
  });
});
