import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdir, readFile, rename, utimes, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Mirror } from '../../src/git/fetch.js';
import { Repository } from '../../src/git/repository.js';
import { readInTurns, readTexts } from '../../src/git/snapshot.js';
import { hosted } from '../support/github/scene.js';
import { tempDir, TestRepo, type Files } from '../support/repo.js';

async function mirrorOf(files: Files, maxBytes?: number) {
  const { github, repo } = await hosted(files);
  github.canFilter = true;
  const token = async () => github.issueToken({ login: 'reader', owner: 'acme', permissions: { contents: 'read' } });
  const mirror = new Mirror(join(tempDir(), 'git'), { url: repo.json.clone_url, token, maxBytes });
  const [tip] = await mirror.fetchBranches(['main']);
  const repository = await Repository.open(mirror.dir, { beforeRead: (ids) => mirror.fetchBlobs(ids) });
  return { github, repo, mirror, repository, snapshot: await repository.snapshot(tip!) };
}

it('fetches only the blobs that are read, in one request, and once', async () => {
  const files = Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`many/${n}.md`, `Text ${n}\n`]));
  const { github, repository, snapshot } = await mirrorOf(files);
  const blobs = async () =>
    (await repository.git(['cat-file', '--batch-all-objects', '--batch-check'])).match(/ blob /g)?.length ?? 0;
  expect(await blobs()).toBe(0);
  await readTexts(snapshot, Object.keys(files));
  const texts = await readTexts(snapshot, Object.keys(files));
  expect(texts.get('many/199.md')).toBe('Text 199\n');
  expect([await blobs(), github.count(/info\/refs/)]).toEqual([200, 2]);
});

it('gets past the lock that a killed git left on a ref', async () => {
  const { repo, mirror } = await mirrorOf({});
  const { number } = repo.openPull({ 'a.txt': 'a' });
  await mirror.fetchBranches(['main'], [number]);
  const head = await mirror.pullHead(number);
  const folder = join(mirror.dir, `refs/pull/${number}`);
  await rename(join(folder, 'head'), join(folder, 'head.lock'));
  await utimes(join(folder, 'head.lock'), 0, 0);
  await mirror.fetchBranches(['main'], [number]);
  expect([await mirror.pullHead(number), await readdir(folder)]).toEqual([head, ['head']]);
});

it('refuses a fetch past the limit, each time, and goes on serving the rest', async () => {
  const { repo, mirror, snapshot } = await mirrorOf({ 'large.bin': randomBytes(300_000) }, 100_000);
  await expect(snapshot.read(['large.bin'])).rejects.toThrow('which is the limit');
  await expect(mirror.fetchBlobs([snapshot.files.get('large.bin')!])).rejects.toThrow('which is the limit');

  const names = Array.from({ length: 1500 }, () => [randomBytes(100).toString('hex'), '']);
  const { number } = repo.openPull(Object.fromEntries(names));
  await expect(mirror.fetchBranches(['main'], [number])).rejects.toThrow('which is the limit');
  await expect(mirror.fetchBranches(['main'], [number])).rejects.toThrow('which is the limit');
  expect(await mirror.fetchBranches(['main'])).toEqual([snapshot.commit]);
  expect((await readTexts(snapshot, ['README.md'])).get('README.md')).toBe('# Docks\n');
});

it('tells which commits are gone, and takes no name for an option or a second ref', async () => {
  const { mirror, snapshot } = await mirrorOf({});
  const gone = ['--all', '1'.repeat(40)];
  expect(await mirror.fetchCommits([...gone, snapshot.commit!])).toEqual(gone);
  await expect(mirror.fetchBranches(['main:refs/x\nmain'])).rejects.toThrow('not a branch name');
  await expect(mirror.fetchBranches(['missing'])).rejects.toThrow('missing');
});

it('fetches from a server that only hands out files', async () => {
  const source = new TestRepo({ 'README.md': '# Docks\n' });
  source.git('update-server-info');
  let requests = 0;
  const server = createServer((request, response) => {
    const path = join(source.dir, '.git', request.url!.split('?')[0]!);
    // A fetch that starts fetches must not go on for ever.
    if (++requests > 20) return void response.writeHead(500).end();
    readFile(path).then(
      (bytes) => response.end(bytes),
      () => response.writeHead(404).end(),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const mirror = new Mirror(join(tempDir(), 'git'), { url, token: async () => 'none' });
  expect(await mirror.fetchBranches(['main'])).toEqual([source.git('rev-parse', 'main')]);
});

it('still reads and fetches after its packs are joined', async () => {
  const { repo, mirror, repository } = await mirrorOf({});
  await repository.git(['config', 'gc.autoPackLimit', '1']);
  for (const text of ['one', 'two']) {
    repo.push({ 'README.md': text });
    const [tip] = await mirror.fetchBranches(['main']);
    await mirror.tidy();
    expect(await repository.git(['count-objects', '-v'])).toContain('packs: 1\n');
    expect((await readTexts(await repository.snapshot(tip!), ['README.md'])).get('README.md')).toBe(text);
  }
});

it('announces a read in turns once, and gives every file in order', async () => {
  const files = Object.fromEntries(
    Array.from({ length: 100 }, (_, n) => [`many/${n}.md`, `Text ${n}\n`.repeat(n * 9)]),
  );
  const announced: number[] = [];
  const beforeRead = async (ids: string[]) => void announced.push(ids.length);
  const snapshot = await (await Repository.open(new TestRepo(files).dir, { beforeRead })).snapshot('HEAD');
  const read = [];
  for await (const turn of readInTurns(snapshot, Object.keys(files))) read.push(...turn);
  expect(read).toEqual(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)]));
  expect(announced).toEqual([100]);
});

it("works under Git 3's defaults", async () => {
  const { github, repo } = await hosted();
  const config = join(tempDir(), 'config');
  await writeFile(config, '[safe]\nbareRepository = explicit\n');
  vi.stubEnv('GIT_CONFIG_GLOBAL', config).stubEnv('GIT_DEFAULT_HASH', 'sha256');
  onTestFinished(() => void vi.unstubAllEnvs());
  const token = async () => github.issueToken({ login: 'reader', owner: 'acme', permissions: { contents: 'read' } });
  const mirror = new Mirror(join(tempDir(), 'git'), { url: repo.json.clone_url, token });
  const [tip] = await mirror.fetchBranches(['main']);
  const repository = await Repository.open(mirror.dir, { beforeRead: (ids) => mirror.fetchBlobs(ids) });
  expect((await readTexts(await repository.snapshot(tip!), ['README.md'])).get('README.md')).toBe('# Docks\n');
  // A bare repository that was only come upon is still git's to refuse.
  await expect(Repository.open(mirror.dir, { findRoot: true })).rejects.toThrow('safe.bareRepository');
});

it('ends a fetch that trickles, and frees the mirror for the next', async () => {
  const server = createServer((_request, response) => {
    response.writeHead(200, { 'content-type': 'application/x-git-upload-pack-advertisement' });
    const drip = setInterval(() => response.write('0'.repeat(200)), 50);
    response.on('close', () => clearInterval(drip));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const dir = join(tempDir(), 'git');
  const token = async () => 'none';
  await expect(new Mirror(dir, { url, token, maxMs: 400 }).fetchBranches(['main'])).rejects.toThrow(
    'longer than its limit',
  );
  const source = new TestRepo({ 'README.md': '# Docks\n' });
  expect(await new Mirror(dir, { url: source.dir, token }).fetchBranches(['main'])).toEqual([
    source.git('rev-parse', 'main'),
  ]);
});
