import { describe, expect, it } from 'vitest';
import { Repository } from '../../src/git/repository.js';
import { hasSomethingToSay, renderComment } from '../../src/render/comment.js';
import { renderReportText } from '../../src/render/text.js';
import { loadIntent } from '../../src/review/load.js';
import { traceCode } from '../../src/trace/stated/links.js';
import { FAILURE, junitOf, testcase } from '../support/junit.js';
import { appending, replacing, TestRepo } from '../support/repo.js';
import { config, gateFile, gateFindings, gateStatus, reviewOf } from '../support/review.js';

const SPEC = 'openspec/specs/docks/spec.md';
const CODE = 'src/lock.ts';
const TEST = 'test/lock.test.ts';
const scenario = (name: string) =>
  `\n#### Scenario: ${name}\n- **WHEN** a bike is pushed in\n- **THEN** the dock answers\n`;
const requirement = `### Requirement: Locking up\nA dock SHALL lock a returned bike.\n${scenario('Bike returned')}${scenario('Power cut')}`;

const gate = gateFile([{ node_type: 'spec' }], { kind: 'builtin', rule: 'verified' });
const ungated = {
  [SPEC]: `# Docks\n\n## Purpose\nHow docks hold bikes.\n\n## Requirements\n\n${requirement}`,
  [CODE]: '// @implements docks#Locking-up\nexport const lock = () => 1;\n\nexport const beep = () => 2;\n',
  [TEST]: "it('bike returned', () => {});\n",
};
const base = { ...ungated, ...gate };
const relocked = { [CODE]: replacing('=> 1', '=> 3') };
const passed = [junitOf(testcase(TEST, 'bike returned'))];
const failed = [junitOf(testcase(TEST, 'bike returned', FAILURE))];

describe('the gate `verified`', () => {
  it.each([
    ['pending', undefined],
    ['pass', passed],
    ['fail', failed],
    ['fail', [...passed, ...failed]],
    ['fail', [junitOf()]],
  ])('is %s for tagged code that changes, by its results', async (status, junit) => {
    expect(gateStatus(await reviewOf({ base, head: relocked, junit }))).toBe(status);
  });

  it.each([
    ['code beside the tagged code', { [CODE]: replacing('=> 2', '=> 3') }],
    ['a comment', { [CODE]: replacing('=> 1;', '=> 1; // quickly') }],
    ['a requirement without code', { [SPEC]: replacing('returned bike', 'docked bike') }],
  ])('asks nothing of an edit to %s', async (_, head) => {
    expect((await reviewOf({ base, head })).verdict).toBe('pass');
  });

  it.each([
    ['is exempt', config('exempt: ["src/**"]'), relocked],
    ['loses its tag', {}, { [CODE]: 'export const lock = () => 3;\n' }],
  ])('sees tagged code that %s', async (_, more, head) => {
    expect(gateStatus(await reviewOf({ base: { ...base, ...more }, head, junit: failed }))).toBe('fail');
  });

  it('sees a test under `ignore`', async () => {
    const report = await reviewOf({ base: { ...base, ...config('ignore: [test]') }, head: relocked, junit: passed });
    expect(gateStatus(report)).toBe('pass');
  });

  it('is not satisfied by a likely test, names it, and passes once its fix is followed', async () => {
    const delta = `## ADDED Requirements\n\n### Requirement: Alarm (night)\nA dock SHALL ring.\n${scenario('Forced lock rings')}`;
    const proposal = {
      'openspec/changes/alarm/specs/docks/spec.md': delta,
      'src/alarm.ts': 'export const ring = 1;\n',
    };
    const test = "it('rings the alarm', () => {});\n";
    const junit = [junitOf(testcase(TEST, 'rings the alarm'))];
    const [finding] = gateFindings(await reviewOf({ base, head: { ...proposal, [TEST]: appending(test) }, junit }));
    expect(finding!.fix).toContain('If `rings the alarm` in `test/lock.test.ts:2` is its test');

    const line = /add `(.+?)` above/.exec(finding!.fix)![1];
    const head = { ...proposal, [TEST]: appending(`${line}\n${test}`) };
    expect(gateStatus(await reviewOf({ base, head, junit }))).toBe('pass');
  });
});

describe('the review of the intent', () => {
  it('goes from a requirement to its code and the test of each scenario', async () => {
    const report = await reviewOf({ base: ungated, head: relocked, junit: passed });
    const comment = renderComment(report, { fileUrl: (path, line) => `${path}#L${line}` });
    expect(comment).toContain('Checked 1 changed file against 1 requirement in 1 OpenSpec spec, with 1 test result.');
    expect(comment).toContain(
      `| [\`lock.ts:2\`](${CODE}#L2) | ⚪ Power cut: no test<br>✅ [bike returned](${TEST}#L1) |`,
    );
    expect(renderReportText(report)).toContain('no test: Power cut\n    passed: bike returned');
    expect(hasSomethingToSay(report)).toBe(true);
  });

  it('gives no tick without results, and no comment under `comment: findings`', async () => {
    const report = await reviewOf({ base: { ...ungated, ...config('comment: findings') }, head: relocked });
    expect(renderComment(report)).toContain('<br>• bike returned |');
    expect(hasSomethingToSay(report)).toBe(false);
  });

  it('tells of archiving in one line', async () => {
    const delta = `## MODIFIED Requirements\n\n${requirement.replace('SHALL lock', 'SHALL firmly lock')}`;
    const open = 'openspec/changes/firm/specs/docks/spec.md';
    const head = {
      [open]: null,
      [open.replace('firm', 'archive/2026-01-01-firm')]: delta,
      [SPEC]: replacing('SHALL lock', 'SHALL firmly lock'),
    };
    const comment = renderComment(await reviewOf({ base: { ...ungated, [open]: delta }, head }));
    expect(comment.match(/^ *[-|>].*/gm)).toEqual(['- **Archived proposal** `firm` (1 requirement merged into docks)']);
  });

  it('fits the top of a large change on a screen', async () => {
    const many = Array.from({ length: 60 }, (_, at) => requirement.replace('Locking up', `Rule ${at}`)).join('\n');
    const comment = renderComment(
      await reviewOf({ base, head: { ...relocked, [SPEC]: appending(many) }, junit: failed }),
    );
    expect(comment).toContain('58 more problems');
    expect(
      comment
        .replace(/<details>[^]*?<\/details>/g, 'a fold')
        .split('\n')
        .filter(Boolean).length,
    ).toBeLessThan(35);
  });

  it('links a test named after a scenario in `trace` too', async () => {
    const intent = await loadIntent(await (await Repository.open(new TestRepo(ungated).dir)).current());
    expect((await traceCode(intent)).fromFile.get(TEST)).toMatchObject([
      { type: 'verifies', dst: 'openspec:docks#Locking up' },
    ]);
  });

  it('shows a delta against its requirement, with the lines of each scenario', async () => {
    const edited = requirement.replace('SHALL lock', 'SHALL firmly lock').replace('dock answers', 'dock beeps');
    const delta = `## MODIFIED Requirements\n\n${edited}${scenario('Dock full')}`;
    const comment = renderComment(
      await reviewOf({ base: ungated, head: { 'openspec/changes/firm/specs/docks/spec.md': delta } }),
    );
    expect(comment).toContain('A dock SHALL <ins>firmly</ins> lock a returned bike.');
    expect(comment).toContain(
      'Bike returned\n> - WHEN a bike is pushed in\n> - THEN the dock <del>answers</del> <ins>beeps</ins>',
    );
    expect(comment).toContain('*New scenario:* Dock full\n> - WHEN a bike');
    expect(comment).toContain('1 scenario is unchanged.');
  });
});
