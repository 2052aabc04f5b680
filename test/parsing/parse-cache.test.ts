import { readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PackStore } from '../../src/parsing/pack-store.js';
import { ParseCache } from '../../src/parsing/parse-cache.js';
import { Repository } from '../../src/git/repository.js';
import { memorySnapshot } from '../../src/git/snapshot.js';
import { review } from '../../src/review/review.js';
import { appending, replacing, tempDir, TestRepo } from '../support/repo.js';
import {
  bikeShare,
  HOLDS_SPEC,
  moreRideCode,
  RENTALS_API,
  RIDES_CODE,
  RIDES_SPEC,
  specText,
} from '../support/review.js';

const packsIn = (dir: string) => readdirSync(join(dir, 'parses')).map((name) => join(dir, 'parses', name));

async function parsesNeeded(dir: string, files: Record<string, string>, scope = 'one') {
  let count = 0;
  const cache = new ParseCache({ dir, scope });
  const parser = { name: 'length', parse: (text: string) => (count++, text.length) };
  const { values } = await cache.parse(memorySnapshot(files), Object.keys(files), parser);
  cache.save();
  expect([...values.values()]).toEqual(Object.values(files).map((text) => text.length));
  return count;
}

describe('the parse cache', () => {
  it('parses only what is new, and keeps repositories apart', async () => {
    const dir = tempDir();
    expect(await parsesNeeded(dir, { a: '1', b: '22' })).toBe(2);
    expect(await parsesNeeded(dir, { a: '1', b: '333' })).toBe(1);
    expect(await parsesNeeded(dir, { a: '1' }, 'other')).toBe(1);
  });

  it('treats a damaged or cut pack as a miss', async () => {
    const dir = tempDir();
    await parsesNeeded(dir, { a: '1' });
    writeFileSync(packsIn(dir)[0]!, 'junk', { flag: 'a' });
    expect(await parsesNeeded(dir, { a: '1' })).toBe(1);
    truncateSync(packsIn(dir)[0]!, 50);
    expect(await parsesNeeded(dir, { a: '1' })).toBe(1);
    expect(await parsesNeeded(dir, { a: '1' })).toBe(0);
  });

  it('survives two writers, and a folder that it cannot use', async () => {
    const dir = tempDir();
    await Promise.all([parsesNeeded(dir, { a: '1' }), parsesNeeded(dir, { a: '1', b: '22' })]);
    expect(await parsesNeeded(dir, { a: '1' })).toBe(0);
    writeFileSync(join(dir, 'file'), '');
    expect(await parsesNeeded(join(dir, 'file'), { a: '1' })).toBe(1);
  });

  it('stays within its bound', () => {
    const dir = tempDir();
    const store = new PackStore(dir, 'one', 2500);
    for (const name of ['a', 'b', 'c', 'd'])
      store.write(name, [{ path: name, id: name, body: Buffer.alloc(1000), start: 0, end: 1000 }]);
    store.prune();
    expect(packsIn(dir)).toHaveLength(2);
  });

  it('never changes a report', async () => {
    const edits = [
      moreRideCode,
      { [RIDES_CODE]: appending("import '../payments/deposit.js';\n") },
      { [RIDES_SPEC]: replacing('## Acceptance Criteria\n', '## Acceptance Criteria\n- [x] Bikes have lights.\n') },
      { [HOLDS_SPEC]: specText({ status: 'approved', links: ['Depends on: [[COMP-nowhere]]'] }) },
      { 'components/stations.yaml': appending('depends_on: [COMP-rentals]\n') },
      { 'components/payments.yaml': 'paths: [' },
      { [RENTALS_API]: replacing('bike: { type: string }', 'bike: { type: integer }') },
      { 'intent/app/specs/SPEC-0003-ride-screen.md': null },
    ];
    const repo = new TestRepo(bikeShare);
    const cacheDir = tempDir();
    const property = fc.asyncProperty(fc.subarray(edits, { minLength: 1 }), async (chosen) => {
      repo.git('switch', '--quiet', '--detach', 'main');
      const head = repo.commit(Object.assign({}, ...chosen));
      const run = async (dir?: string) =>
        JSON.stringify(
          await review({ repository: await Repository.open(repo.dir), base: 'main', head, cacheDir: dir }),
        );
      const cold = await run();
      expect([await run(cacheDir), await run(cacheDir)]).toEqual([cold, cold]);
    });
    await fc.assert(property, { seed: 8, numRuns: 12 });
    expect(packsIn(cacheDir).length).toBeGreaterThan(0);
  });
});
