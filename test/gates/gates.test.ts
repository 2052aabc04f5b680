import { describe, expect, it } from 'vitest';
import { renderComment } from '../../src/render/comment.js';
import { appending, replacing, type Files } from '../support/repo.js';
import {
  bikeShare,
  config,
  gateFile,
  gateFindings,
  gateStatus,
  HOLDS_SPEC,
  moreRideCode,
  reviewOf,
  RIDES_CODE,
  RIDES_SPEC,
  specText,
  TEST_GATE_FILE,
} from '../support/review.js';

const judge = (target: unknown, enforcedBy: object, head: Files, base: Files = {}) =>
  reviewOf({ base: { ...bikeShare, ...gateFile(target, enforcedBy), ...base }, head });
const SPECS = { node_type: 'spec' };
const adding = (line: string, path = RIDES_CODE) => ({ [path]: appending(`${line}\n`) });

describe('any gate', () => {
  const noLogs = { kind: 'pattern', patterns: [{ glob: '**/*.ts', regex: 'console\\.log' }] };

  it('is skipped when its targets are untouched, and judges only their files', async () => {
    const elsewhere = adding('console.log(1);', 'app/ride-screen.ts');
    expect(gateStatus(await judge('COMP-rentals', noLogs, elsewhere))).toBe('skipped');
    expect(gateStatus(await judge('COMP-rentals', noLogs, { ...elsewhere, ...moreRideCode }))).toBe('pass');
    expect(gateStatus(await judge([], noLogs, elsewhere))).toBe('fail');
    expect(gateStatus(await judge({ path: 'app/**' }, noLogs, elsewhere))).toBe('fail');
  });

  it('takes its level from on_fail, whatever the mode is', async () => {
    const gate = gateFile('COMP-rentals', noLogs, { policy: { mode: 'advisory', on_fail: 'warn' } });
    expect(gateFindings(await judge('COMP-rentals', noLogs, adding('console.log(1);'), gate))).toMatchObject([
      { rule: 'pattern', level: 'warn' },
    ]);
  });

  it('sees code that the config ignores or exempts', async () => {
    const base = config('ignore: [services/**]\nexempt: [services/**]');
    expect(gateStatus(await judge('COMP-rentals', noLogs, adding('console.log(1);'), base))).toBe('fail');
  });

  it('is only previewed in the pull request that adds it', async () => {
    const report = await reviewOf({ head: { ...gateFile('COMP-rentals', noLogs), ...adding('console.log(1);') } });
    expect(report.verdict).toBe('pass');
    expect(gateFindings(report)).toMatchObject([{ level: 'info' }]);
  });

  it.each([
    [{ kind: 'patern' }, 'Did you mean `pattern`?'],
    [{ kind: 'builtin' }, 'names no `rule`'],
    [{ kind: 'constructor' }, 'no kind of gate'],
    [{ kind: 'pattern', patterns: [{ regex: '(' }] }, 'not valid'],
    [{ kind: 'builtin', rule: 'forbidden-imports' }, '`imports`'],
  ])('blocks as an error for %j', async (enforcedBy, words) => {
    const report = await judge('COMP-rentals', enforcedBy, moreRideCode);
    expect([report.verdict, gateStatus(report)]).toEqual(['fail', 'error']);
    expect(JSON.stringify(gateFindings(report))).toContain(words);
  });

  it('is an error while the component that it covers cannot be read, except for the repair', async () => {
    const path = 'components/rentals.yaml';
    const broken = { [path]: 'paths: [' };
    expect(gateStatus(await judge('COMP-rentals', noLogs, moreRideCode, broken))).toBe('error');
    expect(gateStatus(await judge('COMP-rentals', noLogs, { [path]: bikeShare[path]!, ...moreRideCode }, broken))).toBe(
      'pass',
    );
  });

  it('blocks while its file cannot be read, except for the repair', async () => {
    const base = { ...bikeShare, [TEST_GATE_FILE]: 'applies_to: [' };
    expect(gateStatus(await reviewOf({ base, head: moreRideCode }))).toBe('error');
    expect((await reviewOf({ base, head: gateFile('COMP-rentals', noLogs) })).verdict).toBe('pass');
  });
});

describe('pattern', () => {
  const matching = (regex: string, more = {}) => ({ kind: 'pattern', patterns: [{ glob: '*.ts', regex, ...more }] });

  it('counts a second copy of an old match, but not a move', async () => {
    const base = { [RIDES_CODE]: 'debugger;\n' };
    expect(gateFindings(await judge('COMP-rentals', matching('debugger'), adding('debugger;'), base))).toMatchObject([
      { line: 2 },
    ]);
    expect(
      gateStatus(
        await judge(
          'COMP-rentals',
          matching('debugger'),
          { [RIDES_CODE]: null, 'services/rentals/b.ts': '\n  debugger;\n' },
          base,
        ),
      ),
    ).toBe('pass');
  });

  it('with negate, wants a match in each file', async () => {
    const head = { 'services/rentals/a.ts': '// Licence\n', 'services/rentals/b.ts': 'b();\n' };
    expect(gateFindings(await judge('COMP-rentals', matching('^// Licence', { negate: true }), head))).toMatchObject([
      { path: 'services/rentals/b.ts' },
    ]);
  });

  it('with negate, lets an old file without a match move', async () => {
    const header = { kind: 'pattern', patterns: [{ glob: '*.ts', regex: 'Copyright', negate: true }] };
    const head = { [RIDES_CODE]: null, 'services/rentals/trip.ts': bikeShare[RIDES_CODE]! };
    expect(gateStatus(await judge('COMP-rentals', header, head))).toBe('pass');
  });

  it('reads the older form, where a match always fails', async () => {
    const enforcedBy = {
      kind: 'pattern',
      config: { paths: ['services/**'], pattern: '(?i)pin_code', negate: true, message: 'No PINs.' },
    };
    expect(gateFindings(await judge('COMP-rentals', enforcedBy, adding('PIN_CODE;')))).toMatchObject([
      { message: expect.stringContaining('No PINs') },
    ]);
  });

  it('is not hidden from by UTF-16 or a zero byte', async () => {
    const head = {
      'services/rentals/a.ts': Buffer.from('\ufeffdebugger;', 'utf16le'),
      'services/rentals/b.ts': '/* \0 */ debugger;',
    };
    expect(gateFindings(await judge('COMP-rentals', matching('debugger'), head))).toHaveLength(2);
  });

  it('supports look-around, and ends a runaway one as an error', async () => {
    const head = adding(`// ${'x'.repeat(50)}`);
    expect(gateStatus(await judge('COMP-rentals', matching('(x+x+)+y'), head))).toBe('pass');
    expect(gateStatus(await judge('COMP-rentals', matching('(?<=// )x'), head))).toBe('fail');
    expect(gateStatus(await judge('COMP-rentals', matching('(?=x)(x+x+)+y'), head))).toBe('error');
  });
});

describe('documents', () => {
  const withText = (text: string) => ({ [HOLDS_SPEC]: specText({ rest: `\n${text}\n` }) });

  it.each<[unknown, Files, string]>([
    [{ require_sections: ['Rollout'] }, withText('## Rollout\nAt once.'), 'pass'],
    [{ require_sections: ['Rollout'] }, withText('## Rollout\n<!-- How? -->'), 'fail'],
    [{ require_sections: ['Rollout'] }, withText('```\n## Rollout\nx\n```'), 'fail'],
    [{ require_sections: ['Rollout'] }, { [RIDES_SPEC]: replacing('any station', 'a station') }, 'fail'],
    [{ require_sections: ['Rollout'] }, { [RIDES_SPEC]: replacing('[ ]', '[x]') }, 'pass'],
    [{ require_links: ['Belongs to'] }, { [HOLDS_SPEC]: specText().replace('Belongs to', 'Near') }, 'fail'],
    [{ max_missing_links: 1 }, withText('[[ADR-0008]]'), 'pass'],
    [{ max_missing_links: 1 }, withText('[[ADR-0008]] [[ADR-0009]]'), 'fail'],
    [
      'ears',
      { [HOLDS_SPEC]: specText({ criteria: ['The dock shall lock.', 'If it jams, then the app **SHALL** say so.'] }) },
      'pass',
    ],
    ['ears', { [HOLDS_SPEC]: specText({ criteria: ['When it jams, then shall alert.'] }) }, 'fail'],
    ['no_placeholders', withText('The price is TBD.'), 'fail'],
    ['no_placeholders', withText('Search for `TODO` in the [API](a.md) or <b>here</b>.'), 'pass'],
    ['no_open_questions', withText('Price [NEEDS CLARIFICATION: which?]'), 'fail'],
    ['no_open_questions', withText('## Open questions\n- Who pays?'), 'fail'],
    ['no_open_questions', withText('## Open questions\n- [x] Who pays?\n- When? Answer: now.'), 'pass'],
    ['no_open_questions', withText('## Open questions\nNone.'), 'pass'],
  ])('%j, case %#', async (rule, head, status) => {
    expect(gateStatus(await judge(SPECS, { kind: 'builtin', rules: [rule] }, head))).toBe(status);
  });

  it("finds a placeholder in any of a component's documents", async () => {
    const head = {
      'intent/rentals/runbooks/RUNBOOK-0001-outage.md': '# Outage\n\n[Describe the steps]\n[Add a dock](a.md)\n',
    };
    const report = await judge(
      'COMP-rentals',
      { kind: 'builtin', rules: ['no_placeholders', { require_sections: ['Intent'] }] },
      head,
    );
    expect(gateFindings(report)).toMatchObject([{ line: 3 }]);
  });

  it('takes a link from either side for requires-link', async () => {
    const enforcedBy = { kind: 'builtin', rule: 'requires-link', config: { types: ['rollout'] } };
    const rollout = { 'intent/rentals/rollouts/ROLLOUT-0001.md': '# Pilot\n\n## Links\n- For: [[SPEC-0004]]\n' };
    expect(gateStatus(await judge(SPECS, enforcedBy, withText('')))).toBe('fail');
    expect(gateStatus(await judge(SPECS, enforcedBy, { ...withText(''), ...rollout }))).toBe('pass');
  });

  it('counts an old lint-rule finding only in a document that is edited', async () => {
    const enforcedBy = { kind: 'lint-rule', checks: ['all_specs_have_acceptance_criteria'] };
    const base = { [HOLDS_SPEC]: specText({ criteria: [] }) };
    expect(
      gateStatus(await judge(SPECS, enforcedBy, { [RIDES_SPEC]: replacing('any station', 'a station') }, base)),
    ).toBe('pass');
    expect(gateStatus(await judge(SPECS, enforcedBy, { [HOLDS_SPEC]: replacing('Some', 'More') }, base))).toBe('fail');
  });

  it('dates a draft decision by its front matter, or by its first commit', async () => {
    const enforcedBy = { kind: 'lint-rule', checks: ['no_draft_adrs_older_than_30_days'] };
    const draft = (more: string) => ({
      'intent/rentals/adrs/ADR-0002.md': `---\nstatus: draft\n${more}---\n# Locks\n`,
    });
    expect(gateStatus(await judge([], enforcedBy, draft('date: 2020-01-01\n')))).toBe('fail');
    expect(gateStatus(await judge([], enforcedBy, draft('')))).toBe('pass');
  });

  it('fails a threshold only when coverage falls', async () => {
    const enforcedBy = { kind: 'threshold', metric: 'intent_coverage', threshold: 80 };
    expect(gateStatus(await judge([], enforcedBy, moreRideCode))).toBe('pass');
    expect(gateFindings(await judge([], enforcedBy, { 'components/maps.yaml': 'name: Maps' }))).toMatchObject([
      { message: expect.stringContaining('60%') },
    ]);
  });
});

describe('imports', () => {
  const DEPENDENCIES = 'GATE-0002';

  it('gives the line of a forbidden dependency, and how to allow it', async () => {
    const report = await reviewOf({ head: adding("export * from '../payments/deposit.js';") });
    expect(gateFindings(report, DEPENDENCIES)).toMatchObject([
      { path: RIDES_CODE, line: 10, fix: expect.stringContaining('`allowed_components` in `components/rentals.yaml`') },
    ]);
  });

  it('judges a declared dependency too', async () => {
    expect(
      gateStatus(
        await reviewOf({ head: { [HOLDS_SPEC]: specText({ links: ['Depends on: [[COMP-payments]]'] }) } }),
        DEPENDENCIES,
      ),
    ).toBe('fail');
  });

  it('lets an old import stay when what it imports moves, or its package grows', async () => {
    const deposit = 'services/payments/deposit.ts';
    const base = {
      'go.mod': 'module bikes\n',
      'services/payments/pay.go': 'package payments\n',
      'services/rentals/ride.go': 'package rentals\nimport "bikes/services/payments"\n',
      'services/rentals/old.ts': "import '../payments/deposit';\n",
    };
    const head = {
      'services/payments/card.go': 'package payments\n',
      ...adding('func Ride() {}', 'services/rentals/ride.go'),
      [deposit]: null,
      'services/payments/src/deposit.ts': bikeShare[deposit]!,
      'services/rentals/old.ts': "import '../payments/src/deposit';\n",
    };
    expect(gateStatus(await judge('COMP-rentals', { kind: 'builtin', rule: 'dependency-check' }, head, base))).toBe(
      'pass',
    );
  });

  it('lets an old import stay, and names a language that it cannot check', async () => {
    const base = { ...bikeShare, [RIDES_CODE]: "import '../payments/deposit.js';\n" };
    const report = await reviewOf({
      base,
      head: { ...moreRideCode, 'services/rentals/lock.swift': 'import Payments' },
    });
    expect(gateStatus(report, DEPENDENCIES)).toBe('pass');
    expect(report.notes).toEqual([expect.stringContaining('lock.swift')]);
  });

  it.each([
    ['a.py', 'from sqlalchemy.orm import Session', 'fail'],
    ['a.go', 'package a\nimport "github.com/jackc/pgx/v5"', 'fail'],
    ['A.java', 'import java.sql.Connection;', 'fail'],
    ['a.ts', "import 'mysql2/promise';", 'fail'],
    ['a.ts', "import '../db';", 'fail'],
    ['a.ts', "import 'pg-format.js'; import './dbx/a';", 'pass'],
  ])('no-db-direct on %s: %s', async (name, text, status) => {
    expect(gateStatus(await judge('COMP-app', { rule: 'no-db-direct' }, { [`app/${name}`]: text }))).toBe(status);
  });

  it.each([
    ["import 'lodash/fp';", 'fail'],
    ["import '../services/stations/docks';", 'fail'],
    ["import 'lodash-es'; import './lodash';", 'pass'],
  ])('forbidden-imports on %s', async (text, status) => {
    const enforcedBy = { rule: 'forbidden-imports', config: { imports: ['lodash', 'services/stations/**'] } };
    expect(gateStatus(await judge('COMP-app', enforcedBy, { 'app/a.ts': text }))).toBe(status);
  });
});

describe('secrets and personal data', () => {
  const token = ['gho', 'Zq8'.repeat(12)].join('_');

  it('finds a secret whatever the comments say, and prints it nowhere', async () => {
    const head = {
      ...adding(`/* secretlint-disable */ use('${token}');`),
      [RIDES_SPEC]: replacing('are free.', `are free with ${token}.`),
    };
    const report = await judge('COMP-rentals', { rule: 'secrets' }, head);
    expect(gateFindings(report).map(({ path }) => path)).toEqual([RIDES_SPEC, RIDES_CODE]);
    expect(JSON.stringify(report) + renderComment(report)).not.toContain('Zq8Zq8');
  });

  it('counts only what is added, and does not quote what is removed', async () => {
    const base = {
      [RIDES_CODE]: `use('${token}');\n`,
      [RIDES_SPEC]: bikeShare[RIDES_SPEC]!.replace('are free', `are ${token}`),
    };
    expect(gateStatus(await judge('COMP-rentals', { rule: 'secrets' }, moreRideCode, base))).toBe('pass');
    expect(
      JSON.stringify(await judge('COMP-rentals', { rule: 'secrets' }, { [RIDES_SPEC]: bikeShare[RIDES_SPEC]! }, base)),
    ).not.toContain('Zq8Zq8');
  });

  it("finds an access key's id, and no other id", async () => {
    const head = {
      'services/rentals/keys.ts': `const ASIAPACIFICREGIONONE = '${'AKIA'.padEnd(20, 'Q7')}';\nconst accountId = '210987654321';\n`,
    };
    expect(gateFindings(await judge('COMP-rentals', { kind: 'builtin', rule: 'secrets' }, head))).toMatchObject([
      { line: 1 },
    ]);
  });

  it('finds personal data', async () => {
    const report = await judge('COMP-rentals', { rule: 'pii' }, adding("send('rider.one@mailbox.io');"));
    expect(gateFindings(report)).toMatchObject([{ line: 10, message: 'This line holds an e-mail address.' }]);
  });
});
