import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createFiles, newDocument, newGate } from '../../src/authoring/index.js';
import { GATE_RECIPES } from '../../src/authoring/new-gate.js';
import { DOCUMENT_KINDS, type DocumentKind } from '../../src/authoring/templates.js';
import { memorySnapshot } from '../../src/git/snapshot.js';
import { loadIntent } from '../../src/review/load.js';
import { lint } from '../../src/review/run-rules.js';
import { intent } from '../support/cli.js';
import { replacing, tempDir, TestRepo } from '../support/repo.js';
import { bikeShare, moreRideCode, RENTALS_API, reviewOf, RIDES_SPEC } from '../support/review.js';

const load = (files = {}) => loadIntent(memorySnapshot({ ...bikeShare, ...files }));

it.each(Object.keys(DOCUMENT_KINDS) as DocumentKind[])('a new %s passes lint, whatever its title', async (kind) => {
  const { id, path, content } = await newDocument(await load(), kind, 'rentals', 'Vélos: "$&" [[ADR-0009]] ../up');
  const after = await load({ [path]: content });
  expect(path).toMatch(/^intent\/rentals\/\w+\/[A-Z]+-\d{4}-velos-adr-0009-up\.md$/);
  expect(after.graph.get(id)).toMatchObject({ type: kind, title: 'Vélos: "$&" ADR-0009 ../up', status: 'draft' });
  expect(await lint(after)).toEqual([]);
});

it("uses the repository's own template, even one with no placeholders of ours", async () => {
  const template =
    '---\nid: SPEC-0000\nstatus: proposed\n---\n\n# Your title\n\n## Links\n- Belongs to: [[COMP-...]]\n';
  const { content } = await newDocument(await load({ 'templates/SPEC.md': template }), 'spec', 'COMP-app', 'Map');
  expect(content).toBe('---\nid: SPEC-0004\nstatus: proposed\n---\n\n# Map\n\n## Links\n- Belongs to: [[COMP-app]]\n');
});

it('writes gates of every kind that the review understands', async () => {
  const before = await load();
  const gates = Object.entries(GATE_RECIPES).map(([kind, { needs }], index) =>
    newGate(before, {
      kind,
      target: 'rentals',
      values: needs ? ['rollout'] : [],
      mode: 'block',
      id: `GATE-${100 + index}`,
    }),
  );
  const base = { ...bikeShare, ...Object.fromEntries(gates.map(({ path, content }) => [path, content])) };
  const head = {
    ...moreRideCode,
    [RIDES_SPEC]: replacing('any station', 'a station'),
    [RENTALS_API]: replacing('has started', 'began'),
  };
  const report = await reviewOf({ base, head });
  expect(report.gates.filter(({ status }) => status === 'error' || status === 'skipped')).toMatchObject([
    { reason: expect.stringContaining('no model is set') },
  ]);
});

it('goes from an empty repository to a gated interface, and overwrites nothing', async () => {
  const repo = new TestRepo({ 'users/openapi.yaml': bikeShare[RENTALS_API]!, '.intent/config.yaml': '# Mine.\n' });
  const run = (...args: string[]) => intent(args, { cwd: repo.dir });
  expect((await run('init')).stdout).toContain('Kept .intent/config.yaml');
  expect(await run('new', 'spec', 'users', 'Sign in')).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining('no component yet'),
  });
  await run('new', 'component', 'users', '--paths', 'users/**');
  expect((await run('new', 'interface', 'api', 'User', '--from', 'users/openapi.yaml')).stdout).toContain(
    'API-USER-V1',
  );
  expect((await run('new', 'gate', 'openapi-break', 'API-USER-V1')).stdout).toContain('GATE-0001');
  expect((await run('new', 'spec', 'users', 'Sign in')).stdout).toContain('intent/users/specs/SPEC-0001-sign-in.md');
  expect((await run('new', 'component', 'users')).exit).toBe(2);
  expect((await run('lint')).stdout).toContain('No findings in 4 nodes');
  expect(readFileSync(join(repo.dir, '.intent/config.yaml'), 'utf8')).toBe('# Mine.\n');
});

it('writes nowhere outside the repository', () => {
  const root = tempDir();
  symlinkSync(tempDir(), join(root, 'gates'));
  expect(() => createFiles(root, [{ path: 'gates/a.yaml', content: '' }])).toThrow('symbolic link');
  expect(() => createFiles(root, [{ path: '../a.yaml', content: '' }])).toThrow('outside the repository');
});
