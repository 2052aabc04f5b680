// What programs can rely on, as one line a promise.
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { parse } from 'yaml';
import { appending, PROJECT_ROOT, replacing, tempDir, TestRepo } from './repo.js';
import { bikeShare, moreRideCode, pullRequestRepo, RENTALS_API, RIDES_CODE, RIDES_SPEC } from './review.js';

const matches = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]!);

/** The path and the type of each field, as in `.nodes[].id:string`. */
function fieldsOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value)) return [`${path}:array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (typeof value !== 'object' || value === null) return [`${path}:${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, entry]) => fieldsOf(entry, `${path}.${key}`));
}

function keysInSchema(schema: any, path = ''): string[] {
  if (typeof schema !== 'object') return [];
  return [
    ...(schema.enum ?? []).map((value: string) => `${path}=${value}`),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, entry]) => [
      `${path}.${key}`,
      ...keysInSchema(entry, `${path}.${key}`),
    ]),
    ...keysInSchema(schema.items, `${path}[]`),
    ...keysInSchema(schema.additionalProperties, `${path}.*`),
    ...(schema.anyOf ?? []).flatMap((each: unknown) => keysInSchema(each, path)),
  ];
}

/** Reads the surface of the built package in a folder. */
export function surfaceOf(root: string): Record<string, () => Promise<string[]>> {
  const read = (path: string) => readFileSync(join(root, path), 'utf8');
  async function run(args: string[], cwd?: string): Promise<string> {
    const options = { cwd, env: { ...process.env, INTENT_CACHE_DIR: tempDir() } };
    const running = promisify(execFile)(process.execPath, [join(root, 'dist/intent.cjs'), ...args], options);
    return (await running.catch((blocked: { stdout: string }) => blocked)).stdout;
  }

  async function commandLine(command: string[]): Promise<string[]> {
    const help = await run([...command, '--help']);
    const section = (name: string) => new RegExp(`^${name}:\\n((?: .*\\n)+)`, 'm').exec(help)?.[1] ?? '';
    const options = section('Options')
      .split(/^(?= {2}-)/m)
      .flatMap((option) => {
        const flags = matches(option.trim().split(/ {2,}/)[0]!, /(?:^|, )(--?[\w-]+)/g);
        const choices = matches(/\(choices:([^)]*?)(?:default:|\))/.exec(option)?.[1] ?? '', /"([^"]+)"/g);
        return [...flags, ...choices.map((choice) => `${flags.at(-1)} ${choice}`)];
      });
    const names = matches(section('Commands'), /^ {2}([a-z-]+)/gm).filter((name) => name !== 'help');
    const below = await Promise.all(names.map((name) => commandLine([...command, name])));
    return [...options.map((option) => ['intent', ...command, option].join(' ')), ...below.flat()];
  }

  async function json(): Promise<string[]> {
    const base = {
      ...bikeShare,
      [RIDES_CODE]: `// @implements SPEC-0001#AC-1\n${bikeShare[RIDES_CODE]}`,
      'old.yaml': bikeShare[RENTALS_API]!,
    };
    const head = {
      ...moreRideCode,
      [RIDES_SPEC]: appending('\nSee [[SPEC-0404]].\n\n## Tasks\n- [ ] T1 Lock\n- [ ] T2 Charge (depends on T1)\n'),
      [RENTALS_API]: replacing('bike: { type: string }', 'bike: { type: integer }'),
    };
    const reading = [
      'check main..change',
      'diff main..change',
      'lint',
      'index',
      'impact API-RENTALS-V1',
      'trace SPEC-0001',
      `trace ${RIDES_CODE}`,
      'trace --matrix',
      'coverage',
      'drift',
      `context ${RIDES_CODE}`,
      `compat old.yaml ${RENTALS_API}`,
      'issues SPEC-0001 --dry-run',
      'fmt',
      'new spec COMP-app Maps',
    ];
    const [repo, bare] = [
      pullRequestRepo({ base, head }),
      new TestRepo({ 'a/a.ts': "import '../b/b.js';", 'b/b.ts': '' }),
    ];
    const lines: string[] = [];
    for (const [commands, { dir }] of [
      [reading, repo],
      [['init', 'bootstrap'], bare],
    ] as const) {
      for (const command of commands) {
        const printed = JSON.parse(await run([...command.split(' '), '--format', 'json'], dir));
        lines.push(...fieldsOf(printed).map((field) => `${command} ${field}`));
      }
    }
    return lines;
  }

  async function nodeIds(): Promise<string[]> {
    const examples = [
      'bike-share',
      ...readdirSync(join(PROJECT_ROOT, 'fixtures/formats')).map((name) => `formats/${name}`),
    ];
    const indexes = examples.map((name) =>
      run(['index', '--format', 'json', '--repo', join(PROJECT_ROOT, 'fixtures', name)]),
    );
    return (await Promise.all(indexes)).flatMap((index) => JSON.parse(index).nodes.map(({ id }) => id));
  }

  return {
    commands: () => commandLine([]),
    json,
    'node ids': nodeIds,
    schemas: async () =>
      readdirSync(join(root, 'schemas')).flatMap((name) =>
        keysInSchema(JSON.parse(read(`schemas/${name}`)), `${name} `),
      ),
    exports: async () => [
      ...Object.keys(await import(pathToFileURL(join(root, 'dist/index.js')).href)),
      ...matches(read('src/index.ts'), /^export (?:type|interface) (\{[^}]*|\w+)/gm).flatMap((names) =>
        matches(names, /(\w+)/g).map((name) => `type ${name}`),
      ),
      ...['bin', 'exports'].flatMap((key) => fieldsOf(JSON.parse(read('package.json'))[key], key)),
    ],
    action: async () =>
      ['inputs', 'outputs'].flatMap((key) =>
        Object.keys(parse(read('action.yml'))[key]).map((name) => `${key} ${name}`),
      ),
  };
}
