import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DIRECTED_RULES, PLAIN_RULES, PROTO_RULES } from '../../src/contracts/rules.js';

it('documents every rule with its level', () => {
  const page = readFileSync(new URL('../../docs/contracts.md', import.meta.url), 'utf8');
  const rows = page.split('\n').map((line) => line.split('|').map((cell) => cell.trim()));
  const documented = (name: string, count: number) =>
    rows.find((row) => row[1]?.includes(`\`${name}\``))?.slice(2, 2 + count);
  for (const [name, { input, output }] of Object.entries(DIRECTED_RULES))
    expect([name, documented(name, 2)]).toEqual([name, [input, output]]);
  for (const [name, level] of Object.entries({ ...PLAIN_RULES, ...PROTO_RULES }))
    expect([name, documented(name, 1)]).toEqual([name, [level]]);
});
