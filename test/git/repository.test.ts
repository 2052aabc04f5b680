import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { changedFiles } from '../../src/git/changes.js';
import { Repository } from '../../src/git/repository.js';
import { readText, readTexts } from '../../src/git/snapshot.js';
import { tempDir, TestRepo } from '../support/repo.js';

const ODD_NAME = 'dossier é/"quoted" \\ name\n.txt';

describe('Repository', () => {
  it('reads many files, empty and large ones too, under any name', async () => {
    const files = { [ODD_NAME]: 'odd', empty: '', large: 'x'.repeat(300_000), copy: 'odd' };
    const snapshot = await (await Repository.open(new TestRepo(files).dir)).snapshot('main');
    expect(Object.fromEntries(await readTexts(snapshot, [...Object.keys(files), 'missing']))).toEqual(files);
  });

  it('gives a long answer through a file that it leaves nowhere, or through a pipe where it can make none', async () => {
    const repository = await Repository.open(new TestRepo({ large: 'x'.repeat(300_000) }).dir);
    const scratch = tempDir();
    onTestFinished(() => void vi.unstubAllEnvs());
    for (const folder of [scratch, join(scratch, 'missing')]) {
      vi.stubEnv('TMPDIR', folder);
      expect(await repository.gitMeanwhile(['show', 'main:large'])).toBe('x'.repeat(300_000));
      await expect(repository.gitMeanwhile(['show', 'main:none'])).rejects.toThrow('git show failed');
    }
    expect(readdirSync(scratch)).toEqual([]);
  });

  it('sees edits, new files and deletions in the work tree, but not what git ignores', async () => {
    const repo = new TestRepo({ kept: '1', edited: '1', deleted: '1', '.gitignore': 'ignored\n' });
    repo.write({ edited: '2', deleted: null, fresh: '1', ignored: '1' });
    const repository = await Repository.open(repo.dir);
    const current = await repository.current();
    expect(changedFiles(await repository.snapshot('main'), current)).toEqual([
      { path: 'deleted', status: 'removed' },
      { path: 'edited', status: 'modified' },
      { path: 'fresh', status: 'added' },
    ]);
    expect(await readText(current, 'edited')).toBe('2');
  });

  it('reads a bare repository and a plain folder', async () => {
    const bare = join(tempDir(), 'bare.git');
    execFileSync('git', ['clone', '--quiet', '--bare', new TestRepo({ 'a/b.md': 'text' }).dir, bare]);
    const folder = tempDir();
    writeFileSync(join(folder, 'c.md'), 'plain');
    expect(await readText(await (await Repository.open(bare)).current(), 'a/b.md')).toBe('text');
    expect(await readText(await (await Repository.open(folder)).current(), 'c.md')).toBe('plain');
    await expect((await Repository.open(folder)).resolve('main')).rejects.toThrow('needs its history');
  });

  it('never follows a symbolic link out of the repository, and still counts it as a change', async () => {
    const outside = join(tempDir(), 'private.md');
    writeFileSync(outside, 'private');
    const repo = new TestRepo({ a: '1' }).branch('change');
    symlinkSync(outside, join(repo.dir, 'link.md'));
    const repository = await Repository.open(repo.dir);
    expect(await readText(await repository.current(), 'link.md')).toBeUndefined();
    repo.commit({});
    const [base, head] = [await repository.snapshot('main'), await repository.snapshot('change')];
    expect(await readText(head, 'link.md')).toBeUndefined();
    expect(changedFiles(base, head)).toEqual([{ path: 'link.md', status: 'added' }]);
  });

  it('takes no revision for an option', async () => {
    const repo = new TestRepo({ a: '1' });
    const written = join(repo.dir, 'written');
    await expect((await Repository.open(repo.dir)).resolve(`--output=${written}`)).rejects.toThrow(
      'There is no commit',
    );
    expect(existsSync(written)).toBe(false);
  });

  it('finds where two revisions fork, through an annotated tag too', async () => {
    const repo = new TestRepo({ a: '1' });
    const mergeBase = repo.git('rev-parse', 'HEAD').trim();
    const head = repo.branch('topic').commit({ b: '1' });
    const base = repo.switchTo('main').commit({ c: '1' });
    repo.git('tag', '--annotate', 'v1', '--message', 'First');
    const repository = await Repository.open(repo.dir);
    expect(await repository.findFork('v1', 'topic')).toEqual({ base, head, mergeBase });
    expect(await repository.findFork('--all', 'topic')).toBeUndefined();
  });

  it('finds a commit by its message, and none for a name that only excludes', async () => {
    const repo = new TestRepo({ a: '1' });
    const base = repo.git('rev-parse', 'HEAD').trim();
    repo.branch('topic').git('commit', '--allow-empty', '--message', 'Ring the bell');
    const head = repo.git('rev-parse', 'HEAD').trim();
    const repository = await Repository.open(repo.dir);
    expect(await repository.findFork('main', ':/the bell')).toEqual({ base, head, mergeBase: base });
    expect(await repository.findFork(':/no such words', 'topic')).toBeUndefined();
    expect(await repository.findCommit('^main')).toBeUndefined();
  });

  it('refuses a change with more files than the limit', async () => {
    const repo = new TestRepo({ a: '1' }).branch('change');
    repo.commit({ b: '1', c: '1', d: '1' });
    const repository = await Repository.open(repo.dir);
    const [base, head] = [await repository.snapshot('main'), await repository.snapshot('change')];
    expect(() => changedFiles(base, head, 2)).toThrow('has 3 files, and the limit is 2');
  });
});
