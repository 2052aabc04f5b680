import { expect, it } from 'vitest';
import { valueMismatch } from '../../src/rules/value-mismatch/index.js';
import { bakery, capability, requirement } from '../support/bakery.js';
import { introducedBy } from '../support/change.js';
import { replacing } from '../support/repo.js';

function found(text: string, name: string, code: string, from: string, to: string) {
  const path = `src/${name}`;
  const base = { ...bakery, ...capability('dough', requirement('Dough', text)), [path]: `${code}\n` };
  return introducedBy(valueMismatch, base, { [path]: replacing(from, to) });
}

it.each([
  ['面团 dough 的 proofer 进程以退出码 130 退出。', 'dough.ts', 'proofer.exit(130);', '130', '1'],
  [
    'La masa (dough) SHALL reposar 40 minutos en el proofer.',
    'dough.ts',
    'const PROOFER_REST_MINUTES = 40;',
    '40',
    '25',
  ],
  [
    'dough の proofer は 90秒ごとに確認する。',
    'dough.py',
    'def watch_proofer(dough, every_seconds=90): pass',
    '90',
    '30',
  ],
  ['The dough SHALL be kept at 27.5 degrees in the proofer.', 'dough.lua', 'proofer.hold(dough, 27.5)', '27.5', '30'],
  [
    'A dough batch SHALL have at most 12 loaves.',
    'Dough.java',
    'class DoughBatch { @Max(12) int loaves; }',
    '12',
    '16',
  ],
  ['A dough label SHALL have at least 8 letters.', 'dough.ts', 'const doughLabel = z.string().min(8);', '8', '4'],
  [
    'If the dough mixer does not answer within 20 seconds, it SHALL stop.',
    'dough.js',
    'const MIXER_TIMEOUT_MS = 20000;',
    '20000',
    '9000',
  ],
])('finds the number of: %s', async (...sample) => {
  expect(await found(...sample)).toMatchObject([
    { line: 1, node: 'openspec:dough#Dough', message: expect.stringContaining('dough/spec.md:9') },
  ]);
});

it.each([
  ['The dough SHALL have 70% water.', 'dough.ts', 'const DOUGH_WATER_PERCENT = 70;', '70', '0.7'],
  ['The dough SHALL have a water share of 70 %.', 'dough.ts', 'const DOUGH_WATER_SHARE = 0.6;', '0.6', '0.7'],
  ['The dough SHALL have a water threshold of 70％.', 'dough.ts', 'const DOUGH_WATER_THRESHOLD = 0.6;', '0.6', '0.7'],
  ['The dough SHALL rest for 40 minutes.', 'dough.ts', 'const DOUGH_REST_MINUTES = 40;', '40', '4 * 10'],
  ['The dough SHALL rest for 40 minutes.', 'dough.ts', 'const DOUGH_CACHE_MINUTES = 40;', '40', '5'],
  [
    '`GET /dough/batches/{id}` SHALL return 404 for an unknown dough batch.',
    'dough.ts',
    "app.get('/dough/trays/:id', () => {\n  if (unknownDoughBatch) res.status(404);\n});",
    '404',
    '410',
  ],
])('is silent on: %s %s %s', async (...sample) => {
  expect(await found(...sample)).toEqual([]);
});
