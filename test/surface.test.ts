// A release's promises. Lines may be added to released-surface.json, and none may leave it.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readBody } from '../src/github/issues/marker.js';
import { explainAll } from '../src/render/explain.js';
import { BAD_CODE, CITING } from './support/github/example.js';
import { installed } from './support/github/scene.js';
import { PROJECT_ROOT } from './support/repo.js';
import { surfaceOf } from './support/surface.js';

const released: Record<string, string[]> = JSON.parse(
  readFileSync(new URL('released-surface.json', import.meta.url), 'utf8'),
);
const current = { ...surfaceOf(PROJECT_ROOT), rules: async () => (await explainAll()).map(({ name }) => name) };

it.each(Object.entries(released))('keeps its %s', async (part, promised) => {
  const present = new Set(await current[part]());
  expect(promised.filter((line) => !present.has(line))).toEqual([]);
});

it('keeps the routes, the check names and the comment marker of the App', async () => {
  const { repo, app } = await installed();
  for (const route of ['/healthz', '/readyz', '/metrics']) expect((await fetch(app.url + route)).status).toBe(200);
  expect((await fetch(`${app.url}/api/github/webhooks`, { method: 'POST', body: '{}' })).status).toBe(401);

  const pull = repo.openPull(BAD_CODE, CITING);
  await app.settled();
  for (const name of ['Intent', 'Intent / graph', 'Intent / drift', 'Intent / gates'])
    expect(repo.check(pull, name), name).toBeDefined();

  const stored = '<!-- intent-gate:review v1 app -->\nAn earlier review.';
  repo.comments[0]!.body = stored;
  repo.pushTo(pull, { 'notes.txt': 'More.' });
  await app.settled();
  expect(repo.comments.map(({ body }) => body === stored)).toEqual([false]);
});

it('reads an issue marker of version 1', () => {
  const marker = {
    spec: 'SPEC-1',
    key: 'SPEC-1#T1',
    fingerprint: 'f',
    by: 'bot',
    title: 't',
    text: 'x',
    meaning: 'm',
    after: [2],
    labels: ['intent'],
    applied: 'a',
    held: ['SPEC-2'],
  };
  const body = `Above\n<!-- intent-gate:issue v1 ${JSON.stringify(marker)} -->\nOurs\n\n<!-- intent-gate:end -->\nBelow`;
  expect(readBody(body)).toMatchObject({ marker, before: 'Above\n', text: 'Ours', after: '\nBelow' });
});
