import { readdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PackStore } from '../../src/parsing/pack-store.js';
import { groupBy } from '../../src/model/collections.js';
import { folderOf } from '../../src/model/paths.js';
import { ParseCache } from '../../src/parsing/parse-cache.js';
import type { Folder } from '../../src/parsing/parser.js';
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

describe('what the cache keeps besides files', () => {
  const lengths = {
    name: 'lengths',
    reads: (path: string) => path.endsWith('.md'),
    parse: (text: string) => text.length,
    sum: ({ files }: Folder, parses: Map<string, number>) => files.map((path) => parses.get(path) ?? null),
  };

  async function sumsOf(dir: string, files: Record<string, string | Buffer>) {
    const [snapshot, cache] = [memorySnapshot(files), new ParseCache({ dir, scope: '' })];
    const opened: string[] = [];
    const watched = { ...snapshot, read: (paths: Iterable<string>) => (opened.push(...paths), snapshot.read(paths)) };
    const folders = [...groupBy(Object.keys(files), folderOf)].map(([folder, paths]) => ({ folder, files: paths }));
    const parses = Object.fromEntries(await cache.parseFolders(watched, folders, lengths));
    cache.save();
    return { parses, opened };
  }

  it('opens a folder again only when one of its files changes, comes, goes or is renamed', async () => {
    const dir = tempDir();
    const other = { 'b/x.md': '4444', 'b/y.md': Buffer.from([0, 1, 2, 0, 0, 0, 3]) };
    const cold = await sumsOf(dir, { 'a/x.md': '1', 'a/y.txt': '22', ...other });
    expect(cold.parses.b).toEqual({
      sum: [4, null],
      failures: [{ path: 'b/y.md', line: 1, cause: 'it is binary, not text' }],
    });
    expect(await sumsOf(dir, { 'a/x.md': '1', 'a/y.txt': '22', ...other })).toEqual({ ...cold, opened: [] });
    for (const [own, sum] of [
      [{ 'a/x.md': '333', 'a/y.txt': '22' }, [3, null]],
      [{ 'a/x.md': '1', 'a/y.md': '22' }, [1, 2]],
      [{ 'a/x.md': '1' }, [1]],
    ] as const) {
      const { parses, opened } = await sumsOf(dir, { ...own, ...other });
      expect([parses.a!.sum, opened.filter((path) => path.startsWith('b/'))]).toEqual([sum, []]);
    }
  });

  it('makes a value of a text once, across runs', () => {
    const dir = tempDir();
    const made = (text: string, value: number) => {
      const cache = new ParseCache({ dir, scope: '' });
      const result = cache.madeOf('numbers', 'a', text, () => value);
      cache.save();
      return result;
    };
    expect([made('one', 1), made('two', 2), made('one', 3)]).toEqual([1, 2, 1]);
  });

  it('lets go of what no run uses', async () => {
    const dir = tempDir();
    for (let run = 0; run < 8; run++) {
      const cache = new ParseCache({ dir, scope: '' });
      await cache.parse(memorySnapshot({ a: String(run).repeat(900_000) }), ['a'], { name: 'text', parse: String });
      cache.save();
    }
    expect(statSync(packsIn(dir)[0]!).size).toBeLessThan(3_000_000);
  });
});
