import { expect, it } from 'vitest';
import { explain, explainAll } from '../../src/render/explain.js';
import { renderSarif } from '../../src/render/sarif.js';
import { staleLock } from '../../src/rules/stale-lock.js';
import { intent } from '../support/cli.js';
import { bikeShare, gateFile, reviewOf } from '../support/review.js';

it('has whole sentences, under a name of its own, for every rule and gate', async () => {
  for (const each of await explainAll()) {
    expect(await explain(each.name)).toEqual(each);
    for (const words of [each.checks, each.why]) expect(words, each.name).toMatch(/^[A-Z`].{15,}\.$/);
  }
});

it('gives SARIF the words of the rule or gate', async () => {
  const base = { ...bikeShare, ...gateFile([], { rule: 'pii' }) };
  const report = await reviewOf({ base, head: { 'a.txt': 'rider.one@mailbox.io', '.intent/config.yaml': 'mod: x' } });
  const { rules } = ((await renderSarif(report)) as any).runs[0].tool.driver;
  for (const name of ['pii', 'unknown-config-key']) {
    expect(rules.find(({ id }) => id.endsWith(name)).help.text).toContain((await explain(name))!.why);
  }
});

it('answers `intent explain`, and guesses at a misspelt name', async () => {
  expect((await intent(['explain', 'stale-lock'])).stdout).toContain(staleLock.why);
  expect((await intent(['explain', 'stale-lok'])).stderr).toContain('Did you mean `stale-lock`?');
});
