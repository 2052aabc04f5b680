// The project under its own gates, and its docs against its code.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Ajv } from 'ajv';
import { beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { generatedFiles } from '../scripts/generated-files.js';
import { workflowText } from '../src/authoring/init.js';
import { CHECKS } from '../src/gates/index.js';
import { folderSnapshot } from '../src/git/folder.js';
import { loadIntent } from '../src/review/load.js';
import { lint } from '../src/review/run-rules.js';
import { RULES } from '../src/rules/index.js';
import { intent } from './support/cli.js';
import { appending, PROJECT_ROOT, replacing, TestRepo } from './support/repo.js';
import {
  alarms,
  bikeShare,
  gateFindings,
  gateStatus,
  HOLDS_SPEC,
  moreRideCode,
  RENTALS_API,
  reviewOf,
  reviewRepo,
  specText,
} from './support/review.js';

const read = (path: string) => readFileSync(join(PROJECT_ROOT, path), 'utf8');
const yamlBlocks = (page: string) => [...read(page).matchAll(/```yaml\n([^]*?)```/g)].map((match) => match[1]!);
const project = folderSnapshot(PROJECT_ROOT);
const filesMatching = (pattern: RegExp) =>
  Object.fromEntries([...project.files.keys()].filter((path) => pattern.test(path)).map((path) => [path, read(path)]));

describe('its own gates', () => {
  let repo: TestRepo;
  // With only the intent at the base, every import counts as new.
  beforeAll(() => {
    repo = new TestRepo(filesMatching(/^(?:\.intent\/config|docs\/intent\/|schemas\/)/)).branch('change');
    repo.commit(filesMatching(/^src\//));
  });

  it('find no import that breaks the layers', async () => {
    const report = await reviewRepo(repo, { title: 'SPEC-0001 and SPEC-0002' });
    expect(gateFindings(report, 'GATE-0001').map(({ path, line, message }) => `${path}:${line} ${message}`)).toEqual(
      [],
    );
    expect(gateStatus(report, 'GATE-0001')).toBe('pass');
    expect(report.findings.filter(({ rule }) => rule === 'unowned-code')).toEqual([]);
  });

  it('would stop one, and a field that leaves the Report', async () => {
    repo.git('branch', '--force', 'main');
    repo.commit({
      'src/model/words.ts': appending("import '../github/client/api.js';\n"),
      'schemas/report.json': replacing('"merge_base"', '"fork_point"'),
    });
    const report = await reviewRepo(repo);
    expect([gateStatus(report, 'GATE-0001'), gateStatus(report, 'GATE-0002')]).toEqual(['fail', 'fail']);
  });

  it('have nothing to say about its intent', async () => {
    expect(await lint(await loadIntent(project))).toEqual([]);
  });
});

it.each(await generatedFiles())('%s is what `npm run generate` writes', (path, text) => {
  expect(read(path)).toBe(text);
});

describe('the schemas', () => {
  it('accept real files and a real report', async () => {
    const accepts = (name: string, value: unknown) =>
      new Ajv({ strict: false }).validate(JSON.parse(read(`schemas/${name}.json`)), value);
    expect(accepts('config', parse(read('.intent/config.yaml')))).toBe(true);
    expect(accepts('config', { mode: 'loud' })).toBe(false);
    expect(accepts('config', { rules: { 'stale-lock': 'block' } })).toBe(true);
    expect(accepts('config', { rules: { 'stale-lock': 'loud' } })).toBe(false);
    expect(accepts('component', parse(bikeShare['components/rentals.yaml']!))).toBe(true);
    expect(accepts('gate', parse(read('docs/intent/gates/GATE-0002-report.yaml')))).toBe(true);
    expect(accepts('report', JSON.parse(JSON.stringify(await reviewOf({ head: moreRideCode }))))).toBe(true);
  });
});

describe('the docs', () => {
  it('have an example of each gate, and each stops a change that deserves it', async () => {
    const examples = yamlBlocks('docs/gates.md');
    for (const name of Object.keys(CHECKS)) expect(examples.join('')).toContain(name);

    const gates = examples.map((text) => ({
      id: parse(text).id as string,
      text: text.includes('policy:') ? text : `${text}policy: { mode: block }\n`,
    }));
    const token = ['ghp', 'Kd7'.repeat(12)].join('_');
    const head = {
      [HOLDS_SPEC]: specText({ rest: '\n## Open questions\n- Who pays? TBD\n' })
        .replace('status: proposed\n', '')
        .replace('## Goals', '## Aims'),
      [RENTALS_API]: replacing('bike: { type: string }', 'bike: { type: integer }'),
      'components/maps.yaml': 'name: Maps\n',
      'services/rentals/hold.ts': `import '../payments/deposit.js';\nconsole.log('${token}', 'rider.one@mailbox.io');\n`,
      'services/rentals/test/hold.test.js': 'process.exit(1);\n',
      'app/store.ts': "import 'pg';\nimport 'moment';\n",
    };
    const base = { ...bikeShare, ...Object.fromEntries(gates.map(({ id, text }) => [`gates/${id}.yaml`, text])) };
    const people = { permission: async () => 'write' as const, isTeamMember: async () => undefined };
    const ci = { checks: [{ name: 'end-to-end', state: 'failure' as const }], waitedMinutes: 0 };
    const report = await reviewOf({ base, head, commands: 'run', people, approvals: [], ci, junit: ['<testsuites/>'] });
    // With no model set, that gate can only be an error. Its own tests give it one.
    expect(gates.map(({ id }) => [id, gateStatus(report, id)])).toEqual(
      gates.map(({ id, text }) => [id, text.includes('kind: ai') ? 'error' : 'fail']),
    );
  });

  it('show a config, a component and a workflow that work', async () => {
    const [component] = yamlBlocks('docs/native-format.md');
    const report = await reviewOf({
      head: { '.intent/config.yaml': yamlBlocks('docs/config.md')[0]!, 'components/rentals.yaml': component! },
    });
    expect(alarms(report)).toEqual([]);
    expect(yamlBlocks('docs/github.md')[0]).toBe(workflowText('OWNER/intent-gate@v0', 'main'));
  });

  it('name every rule and every command', async () => {
    for (const { name } of RULES.filter((rule) => !rule.name.includes('/')))
      expect(read('docs/rules.md')).toContain(`\`${name}\``);
    const commands = [...(await intent(['--help'])).stdout.matchAll(/^ {2}([a-z]+) /gm)]
      .map((match) => match[1])
      .filter((name) => name !== 'help');
    expect(commands.length).toBeGreaterThan(10);
    for (const name of commands) expect(read('docs/commands.md')).toContain(`\`intent ${name}`);
  });

  it('link only to files that exist', () => {
    const pages = [
      'README.md',
      'CONTRIBUTING.md',
      'SECURITY.md',
      ...readdirSync(join(PROJECT_ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
        .filter((name) => name.endsWith('.md') && !name.startsWith('intent/'))
        .map((name) => `docs/${name}`),
    ];
    const targets = pages.flatMap((page) =>
      [...read(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map((match) => join(dirname(page), match[1]!)),
    );
    const exists = (path: string) =>
      project.files.has(path) || [...project.files.keys()].some((file) => file.startsWith(path));
    expect(targets.filter((path) => !exists(path))).toEqual([]);
  });
});
