import { expect, it } from 'vitest';
import { contextOf } from '../../src/queries/context.js';
import { coverageOf } from '../../src/queries/coverage.js';
import { reachOf } from '../../src/queries/reach.js';
import { traceFile, traceMatrix } from '../../src/queries/trace.js';
import { linksOf } from '../../src/trace/links.js';
import { bakery } from '../support/bakery.js';
import { intentOf } from '../support/change.js';

const intent = await intentOf(bakery);
const links = await linksOf(intent);
const STEAM = 'openspec:oven#Steam burst';

it('keeps stated and inferred links apart in the matrix', () => {
  const rows = traceMatrix(intent, links).map(({ node, code, inferred }) => [
    node.title,
    code.map(({ path }) => path),
    inferred.map(({ path }) => path),
  ]);
  expect(rows).toEqual([
    ['Pickup call', [], []],
    ['Day list', [], ['src/run.ts']],
    ['过敏原标签', [], ['src/sticker.ts']],
    ['Steam burst', [], ['src/steam.ts']],
    ['Night log', ['src/journal.ts'], []],
    ['Rack order', [], []],
  ]);
});

it('gives every question the same guess', async () => {
  const { confidence, reason } = links.inferred.toNode.get(STEAM)![0]!;
  expect((await contextOf(intent, 'src/steam.ts')).entries).toMatchObject([
    { id: STEAM, inferred: { confidence, reason } },
  ]);
  expect(traceFile(intent, links, 'src/steam.ts').reasons).toMatchObject([
    { node: { id: STEAM }, confidence, inferred: true },
  ]);
  const { impact } = await reachOf(intent, links, { node: intent.graph.get(STEAM)! });
  expect(impact).toContainEqual(expect.objectContaining({ node: 'src/steam.ts', confidence, inferred: true }));
});

it('counts a guess beside the coverage, and not in it', async () => {
  const [withCode] = (await coverageOf(intent, links)).measures;
  expect(withCode).toMatchObject({ covered: 1, total: 6, inferred: expect.arrayContaining([STEAM]) });
});
