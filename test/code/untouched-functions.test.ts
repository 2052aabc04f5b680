import { expect, it } from 'vitest';
import { withoutUntouchedFunctions } from '../../src/code/untouched-functions.js';
import { danglingTrace } from '../../src/rules/dangling-trace.js';
import { valueMismatch } from '../../src/rules/value-mismatch/index.js';
import { bakery, capability, requirement } from '../support/bakery.js';
import { introducedBy } from '../support/change.js';
import { replacing } from '../support/repo.js';

const filler = Array.from({ length: 600 }, (_, n) => `def step_${n}(tray):\n    return tray + ${n}\n\n`).join('');
const large = `DOUGH_REST_MINUTES = 40\n\n${filler}# @implements oven#Rack order\ndef load(rack):\n    pass\n\n${filler.replaceAll('step', 'turn')}`;

it('keeps edited and tagged functions and constants on their lines, and no other', () => {
  const edited = large.replace('tray + 7\n', 'tray - 7\n');
  const lines = withoutUntouchedFunctions(large, edited)!.after.split('\n');
  expect(lines.every((line, at) => line === '' || line === edited.split('\n', at + 1)[at])).toBe(true);
  expect(lines).toEqual(expect.arrayContaining(['DOUGH_REST_MINUTES = 40', '    return tray - 7', 'def load(rack):']));
  expect(lines.filter(Boolean).length).toBeLessThan(20);
});

it('hides no fault in a large file', async () => {
  const base = {
    ...bakery,
    ...capability('dough', requirement('Rest', 'The dough SHALL rest for 40 minutes.')),
    'src/big.py': large,
  };
  expect(await introducedBy(valueMismatch, base, { 'src/big.py': replacing('= 40', '= 25') })).toMatchObject([
    { line: 1 },
  ]);
  expect(await introducedBy(danglingTrace, base, { 'src/big.py': replacing('Rack order', 'Rack') })).toMatchObject([
    { line: 1803 },
  ]);
});
