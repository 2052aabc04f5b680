import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { bootstrap } from '../../src/authoring/index.js';
import { memorySnapshot } from '../../src/git/snapshot.js';
import { governingSpecs } from '../../src/graph/governance.js';
import { loadIntent } from '../../src/review/load.js';
import { lint } from '../../src/review/run-rules.js';
import { intent } from '../support/cli.js';
import { appending, fixture, TestRepo } from '../support/repo.js';
import { alarms, reviewRepo } from '../support/review.js';

const pairs = (links: { src: string; dst: string }[]) =>
  links.map(({ src, dst }) => `${src} ${dst}`.replaceAll('COMP-', '')).sort();
const draftOf = async (files: Record<string, string>, options = {}) =>
  bootstrap(await loadIntent(memorySnapshot(files)), options);

it.each([
  [
    'pnpm',
    ['catalogue store', 'counter catalogue', 'counter labels'],
    ['API-CATALOGUE-V1'],
    'packages/labels/src/a.ts',
    "import '@seeds/store';\n",
  ],
  [
    'go',
    ['harbour timetable', 'kiosk harbour', 'kiosk tickets', 'tickets timetable'],
    ['PROTO-SAILING-V1'],
    'internal/timetable/a.go',
    'package timetable\nimport "ferry.example/ferry/internal/tickets"\n',
  ],
  ['maven', ['orders ovens', 'ovens recipes'], [], 'recipes/src/main/java/A.java', 'import bakery.orders.Order;\n'],
])(
  'maps the %s example, and then reports a forbidden import',
  async (name, dependencies, interfaces, path, forbidden) => {
    const repo = new TestRepo(fixture(`monorepos/${name}`)).branch('change');
    const run = (...args: string[]) => intent(args, { cwd: repo.dir });
    expect((await run('init')).exit).toBe(0);
    const draft = JSON.parse((await run('bootstrap', '--format', 'json')).stdout);
    expect(pairs(draft.dependencies)).toEqual(dependencies);
    expect(draft.files.map(({ id }: any) => id).filter((id: string) => /^(API|PROTO)/.test(id))).toEqual(interfaces);
    expect(await run('lint')).toMatchObject({ exit: 0, stdout: expect.stringContaining('No findings') });
    repo.commit({});
    expect(alarms(await reviewRepo(repo))).toEqual([]);

    repo.git('branch', '--force', 'main');
    repo.commit({ [path]: forbidden });
    const report = await reviewRepo(repo);
    expect(
      alarms(report)
        .map(({ rule }) => rule)
        .sort(),
    ).toEqual(['dependency-check', 'undeclared-dependency']);
    expect(report.verdict).toBe('pass');
  },
);

describe('other layouts', () => {
  it.each<[string, Record<string, string>]>([
    [
      'Cargo',
      {
        'Cargo.toml': '[workspace]',
        'crates/a/Cargo.toml': '[package]\nname="a"\n[dependencies]\nb={path="../b"}',
        'crates/a/src/lib.rs': '',
        'crates/b/Cargo.toml': '[package]\nname="b"',
        'crates/b/src/lib.rs': '',
      },
    ],
    [
      'Gradle',
      {
        'x/a/build.gradle.kts': 'dependencies { api(project(":x:b")) }',
        'x/a/A.kt': '',
        'x/b/build.gradle': '',
        'x/b/B.kt': '',
      },
    ],
    [
      'Python',
      {
        'a/pyproject.toml': '[project]\nname = "a"\ndependencies = ["uvicorn[standard]", "My_B>=1"]',
        'a/a.py': '',
        'b/setup.py': 'setup(name="my-b")',
      },
    ],
    [
      '.NET',
      {
        'src/A/A.csproj': '<ProjectReference Include="..\\B\\B.csproj" />',
        'src/A/A.cs': '',
        'src/B/B.csproj': '',
        'src/B/B.cs': '',
      },
    ],
    [
      'Bazel',
      {
        'a/BUILD': '',
        'a/inner/BUILD': 'cc_library(deps = ["//b/x:y"])',
        'a/inner/a.cc': '',
        'b/BUILD.bazel': 'visibility = ["//a:__pkg__"]',
        'b/b.cc': '',
      },
    ],
    [
      'one package',
      {
        'package.json': '{}',
        'src/a/a.js': "import '../b/b.js';",
        'src/b/b.js': '',
        'src/b/b.test.js': "import '../a/a.js';",
      },
    ],
    [
      'one Java package',
      { 'src/main/java/o/shop/a/A.java': 'package o.shop.a;\nimport o.shop.b.B;', 'src/main/java/o/shop/b/B.java': '' },
    ],
    [
      'Terraform',
      {
        'services/a/a.py': '',
        'services/b/b.py': '',
        'main.tf':
          'module "a" {\n  source = "./services/a/infra"\n  url = module.b.url\n}\nmodule "b" {\n  source = "./modules/service"\n}\n',
      },
    ],
  ])('%s', async (_, files) => {
    expect(pairs((await draftOf(files)).dependencies)).toEqual(['a b']);
  });
});

it('names a cycle that exists today, which then blocks nobody', async () => {
  const files = { 'src/a/a.js': "import '../b/b.js';", 'src/b/b.js': "import '../a/a.js';" };
  const draft = await draftOf(files);
  expect(draft.unsure).toEqual([expect.stringContaining('COMP-a → COMP-b → COMP-a')]);
  const written = Object.fromEntries(draft.files.map(({ path, content }) => [path, content]));
  expect(await lint(await loadIntent(memorySnapshot({ ...files, ...written })))).toMatchObject([
    { rule: 'dependency-cycle', level: 'warn' },
  ]);
});

it('takes owners from CODEOWNERS, writes nothing in a dry run, and keeps every edit on a second run', async () => {
  const repo = new TestRepo(fixture('monorepos/pnpm'));
  const run = (...args: string[]) => intent(['bootstrap', ...args], { cwd: repo.dir });
  await run('--dry-run');
  expect(repo.git('status', '--porcelain')).toBe('');
  await run();
  expect(readFileSync(join(repo.dir, 'components/counter.yaml'), 'utf8')).toContain('@garden/front-desk');

  const edits = {
    'components/counter.yaml': appending('# Mine.\n'),
    'gates/GATE-0003-secrets.yaml': null,
    'components/labels.yaml': null,
  };
  repo.commit({ ...edits, 'packages/maps/package.json': '{}', 'packages/maps/a.ts': '' });
  await run();
  expect(repo.git('status', '--porcelain').split('\n')).toEqual([
    'M .intent/bootstrap.json',
    '?? components/maps.yaml',
    '?? intent/maps/',
  ]);
  expect(existsSync(join(repo.dir, 'intent/maps/specs/SPEC-0005-as-built.md'))).toBe(true);
});

it("marks a model's summary as a guess, and keeps it plain text", async () => {
  const server = createServer((_, response) =>
    response.end(JSON.stringify({ content: [{ text: 'It prints labels.\n## Links\n[[ADR-0001]]' }] })),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const model = { api: 'anthropic', name: 'any', url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
  const spec = (await draftOf({ 'a.py': 'print(1)' }, { model })).files.find(({ id }) => id === 'SPEC-0001')!;
  expect(spec.content).toContain("A model's guess, which nobody has checked: It prints labels. ## Links \\[\\[ADR");
  expect(spec.content).toContain('status: draft\nhypothesis: true');
});

it('attaches the specs that are there, drafts one only where none serves, and lets no guess govern', async () => {
  const files = {
    'openspec/specs/holds/spec.md': '## Requirements\n### Requirement: Expiry\nA hold SHALL end.\n',
    'openspec/specs/moon/spec.md': '## Requirements\n### Requirement: Tides\nIt SHALL pull.\n',
    'packages/desk/package.json': '{"name": "desk"}',
    'packages/desk/holds.ts': '// @implements openspec:holds#Expiry\nexport const days = 3;\n',
    'packages/mail/package.json': '{"name": "mail"}',
    'packages/mail/send.ts': 'export const send = () => 1;\n',
  };
  const draft = await draftOf(files);
  expect(draft.attached).toMatchObject([{ spec: 'openspec:holds', component: 'COMP-desk' }]);
  expect(draft.files.map(({ path }) => path).filter((path) => path.endsWith('.md'))).toEqual([
    expect.stringContaining('intent/mail/'),
  ]);
  expect(draft.leftOut.join()).toMatch(/COMP-desk.*openspec:moon/);

  const drafted = { ...files, ...Object.fromEntries(draft.files.map(({ path, content }) => [path, content])) };
  const governing = async (more = {}) =>
    governingSpecs(await loadIntent(memorySnapshot({ ...drafted, ...more })), 'packages/desk/holds.ts').map(
      ({ id }) => id,
    );
  expect(await governing()).toEqual([]);
  expect(await governing({ 'components/desk.yaml': 'paths: [packages/desk]\nspecs: ["openspec:holds"]' })).toEqual([
    'openspec:holds',
  ]);
});
