import { describe, expect, test } from 'vitest';
import { renderChecks } from '../../src/render/checks.js';
import { hasSomethingToSay } from '../../src/render/comment.js';
import { renderReportText } from '../../src/render/text.js';
import { appending } from '../support/repo.js';
import { config, gateFile, reviewOf, rulesOf } from '../support/review.js';
import { example } from './read.js';

const ASKS_FOR_A_SPEC = config('rules: { code-without-spec: warn }');
const codeIn = (path: string) => ({ [path]: 'export const ready = true;\n' });

describe('governed code', () => {
  test.each([
    ['gsd', 'src/refunds/payout.ts', 'Follow the requirements', 'feat(02-02): pay out'],
    ['bmad', 'src/lockers/stock.ts', 'Count helmets', 'Story 1.1: count helmets'],
    ['backlog-md', 'src/mail.ts', 'TASK-20', 'TASK-2 - Send mail'],
    ['conductor', 'src/reports.ts', 'Fix tyres', 'Work on flat_tyres_20260105'],
  ])('%s is cited as its users cite it', async (format, path, silent, citing) => {
    const scenario = { base: example(format, ASKS_FOR_A_SPEC), head: codeIn(path) };
    expect(rulesOf(await reviewOf({ ...scenario, title: silent }))).toEqual(['code-without-spec']);
    expect(rulesOf(await reviewOf({ ...scenario, title: citing }))).toEqual([]);
  });

  test('a merge of master does not cite the tag master', async () => {
    const base = example('taskmaster', {
      ...ASKS_FOR_A_SPEC,
      '.taskmaster/tasks/tasks.json': (text) => text.replace(/"master".*/, '').replace('"vans"', '"master"'),
    });
    const report = await reviewOf({ base, head: codeIn('src/vans/full.ts'), title: 'Merge master' });
    expect(rulesOf(report)).toEqual(['code-without-spec']);
  });

  test('a Superpowers plan governs from its first tick', async () => {
    const plan = 'docs/superpowers/plans/2026-02-01-night-fares.md';
    const head = { ...codeIn('src/fares/price.ts'), ...codeIn('src/clock.ts') };
    expect(rulesOf(await reviewOf({ base: example('superpowers', ASKS_FOR_A_SPEC), head }))).toEqual([]);
    const base = example('superpowers', { ...ASKS_FOR_A_SPEC, [plan]: (text) => text.replace('[ ]', '[x]') });
    expect((await reviewOf({ base, head })).findings).toMatchObject([
      { rule: 'code-without-spec', path: 'src/fares/price.ts' },
    ]);
  });
});

test('a finished GSD plan is judged as a whole', async () => {
  const head = { '.planning/phases/02-refunds/02-02-SUMMARY.md': '---\nkey-files:\n  created: [src/bank.ts]\n---\n' };
  expect(rulesOf(await reviewOf({ base: example('gsd'), head }))).toEqual(['task-without-change']);
  expect(rulesOf(await reviewOf({ base: example('gsd'), head: { ...head, ...codeIn('src/bank.ts') } }))).toEqual([]);
});

test.each([
  ['src/lockers/retry.ts', ['task-without-change']],
  ['rest/lockers.json', []],
])('a ticked task that names %s in prose', async (path, rules) => {
  const head = {
    '_bmad-output/implementation-artifacts/1-1-open-a-locker.md': (text: string) =>
      text.replace('[ ] Retry once', `[x] Retry in ${path}`),
  };
  expect(rulesOf(await reviewOf({ base: example('bmad'), head }))).toEqual(rules);
});

test('a gate on every spec leaves a hand-written one alone until the config names its format', async () => {
  const gate = gateFile([{ node_type: 'spec' }], { kind: 'builtin', rules: [{ require_sections: ['Risks'] }] });
  const head = { 'screens/PRD.md': appending('\nThe screens are solar.\n') };
  expect(await reviewOf({ base: example('plain', gate), head })).toMatchObject({
    verdict: 'pass',
    notes: [expect.stringContaining('plain: on')],
  });
  const asked = await reviewOf({ base: example('plain', { ...gate, ...config('formats: { plain: on }') }), head });
  expect(asked).toMatchObject({ verdict: 'fail', findings: [{ message: expect.stringContaining('Risks') }] });
});

test('with no spec at all, the summary and the command say where we looked, and nobody gets a comment', async () => {
  const base = config('formats: { gsd: off, kiro: { paths: [plans/] } }');
  const report = await reviewOf({ base, head: codeIn('src/a.ts') });
  for (const text of [renderChecks(report)[0]!.summary, renderReportText(report)])
    expect(text).toMatch(/No spec was found.*`openspec\/`, `plans\/`.*`intent bootstrap`/s);
  expect(report.no_spec!.looked_in).not.toContain('.planning/');
  expect([report.verdict, hasSomethingToSay(report)]).toEqual(['pass', false]);
  expect((await reviewOf({ base: example('plain'), head: codeIn('src/a.ts') })).no_spec).toBeUndefined();
});
