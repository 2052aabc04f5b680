import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { changedFiles } from '../../src/git/changes.js';
import { folderSnapshot } from '../../src/git/folder.js';
import { Repository } from '../../src/git/repository.js';
import { memorySnapshot, readText } from '../../src/git/snapshot.js';
import { withLinksFollowed } from '../../src/git/symbolic-links.js';
import { appending, replacing, TestRepo, type Files } from '../support/repo.js';
import {
  alarms,
  bikeShare,
  gateFile,
  gateFindings,
  gateStatus,
  moreRideCode,
  RENTALS_API,
  reviewRepo,
  RIDES_CODE,
  RIDES_SPEC,
  TEST_GATE_FILE,
} from '../support/review.js';

type Links = Record<string, string>;

function link(repo: TestRepo, links: Links): TestRepo {
  for (const [path, target] of Object.entries(links)) {
    const file = join(repo.dir, path);
    mkdirSync(dirname(file), { recursive: true });
    rmSync(file, { recursive: true, force: true });
    symlinkSync(target, file);
  }
  return repo;
}

function reviewWith(base: Files, links: Links, head: Files, newLinks: Links = {}) {
  const repo = link(new TestRepo().write(base), links);
  repo.commit({});
  link(repo.branch('change'), newLinks).commit(head);
  return reviewRepo(repo);
}

describe('a listing', () => {
  const followed = (links: Links) =>
    withLinksFollowed(memorySnapshot({ 'a/b/c.md': 'text' }), new Map(Object.entries(links)));

  it.each<[Links, string]>([
    [{ x: 'a/b/c.md' }, 'x'],
    [{ 'd/x': '../a/./b/' }, 'd/x/c.md'],
    [{ x: 'y/c.md', y: 'a/b' }, 'x'],
    [{ x: 'y/../b/c.md', y: 'a/b' }, 'x'],
    [{ x: 'd', 'd/y': '../a' }, 'x/y/b/c.md'],
  ])('follows %j', async (links, path) => {
    expect(await readText(followed(links), path)).toBe('text');
  });

  it.each<[Links, string]>([
    [{ x: '../a' }, 'outside'],
    [{ x: '/a/b/c.md' }, 'outside'],
    [{ x: 'a/d' }, 'nowhere'],
    [{ x: 'y', y: 'x' }, 'in a circle'],
    [{ x: '.' }, 'in a circle'],
  ])('says of %j that it leads %s', async (links, where) => {
    expect((await followed(links).read(['x'])).get('x')).toMatchObject({ message: expect.stringContaining(where) });
  });

  it('refuses links that multiply', () => {
    const levels = Array.from({ length: 20 }, (_, level) =>
      ['p', 'q'].map((name) => [`${level}/${name}`, `../${level + 1}`]),
    );
    expect(() => followed(Object.fromEntries(levels.flat()))).toThrow('which is the limit');
  });

  it('is the same for a commit, a work tree and a folder, and changes with the target', async () => {
    const repo = link(new TestRepo({ 'a/b.md': 'old' }), { x: 'a' });
    const repository = await Repository.open(repo.dir);
    expect(await readText(await repository.current(), 'x/b.md')).toBe('old');
    const before = await repository.snapshot(repo.commit({}));
    repo.write({ 'a/b.md': 'new' });
    expect(await readText(folderSnapshot(repo.dir), 'x/b.md')).toBe('new');
    for (const after of [await repository.current(), await repository.snapshot(repo.commit({}))])
      expect(changedFiles(before, after).map(({ path }) => path)).toEqual(['a/b.md', 'x/b.md']);
  });
});

describe('a review', () => {
  const noEval = gateFile([], { kind: 'pattern', patterns: [{ regex: 'eval' }] })[TEST_GATE_FILE]!;
  const withGate = { ...bikeShare, 'policy/no-eval.yaml': noEval };
  const gateLink = { [TEST_GATE_FILE]: '../policy/no-eval.yaml' };

  it('enforces a linked gate, and sees it weakened where it lies', async () => {
    const head = { [RIDES_CODE]: appending('eval("1");\n'), 'policy/no-eval.yaml': replacing('block', 'warn') };
    const report = await reviewWith(withGate, gateLink, head);
    expect(gateFindings(report)).toMatchObject([{ path: RIDES_CODE }]);
    expect(alarms(report)).toContainEqual(expect.objectContaining({ rule: 'policy-weakened', level: 'block' }));
  });

  it('compares a linked contract once, where it lies', async () => {
    const base = { ...bikeShare, ...gateFile([], { rule: 'compat' }), 'api/rentals.yaml': bikeShare[RENTALS_API]! };
    const head = { 'api/rentals.yaml': replacing('bike: { type: string }', 'bike: { type: integer }') };
    const report = await reviewWith(base, { [RENTALS_API]: '../../api/rentals.yaml' }, head);
    expect(gateFindings(report)).toMatchObject([{ path: 'api/rentals.yaml', node: 'API-RENTALS-V1' }]);
    expect(report.contracts).toHaveLength(1);
  });

  it.each(['gates', 'components', '.intent', '.intent/config.yaml', RENTALS_API])(
    'blocks when %s leads outside',
    async (path) => {
      const report = await reviewWith(bikeShare, {}, {}, { [path]: '../../../elsewhere' });
      expect(alarms(report)).toContainEqual(expect.objectContaining({ rule: 'unreadable-file', level: 'block', path }));
    },
  );

  it('blocks while the gates of the target branch are lost', async () => {
    expect((await reviewWith(bikeShare, { gates: 'lost' }, moreRideCode)).verdict).toBe('fail');
  });

  it('takes a second path for no second spec, and only notes a broken link that nothing needs', async () => {
    const links = { 'intent/rentals/specs/current.md': RIDES_SPEC.split('/').at(-1)!, 'app/theme.ts': 'lost' };
    const report = await reviewWith({ ...bikeShare, ...gateFile([], { rule: 'secrets' }) }, {}, {}, links);
    expect([report.verdict, gateStatus(report), report.diff.nodes_added]).toEqual(['pass', 'pass', []]);
    expect(report.notes.join()).toContain('app/theme.ts');
  });
});
