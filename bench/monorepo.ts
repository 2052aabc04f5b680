// A monorepo in the native format. Each component has an API, 10 specs of about 4 KB, and 87 source files.
import { execFileSync } from 'node:child_process';
import { tempDir } from '../test/support/repo.js';

const SPECS_EACH = 10;
const FILES_EACH = 87;
const NOUNS = 'parcel depot route driver label crate manifest dock pallet scanner lane shift van seal zone'.split(' ');

const upTo = (count: number): number[] => [...Array(count).keys()];
const noun = (seed: number): string => NOUNS[(Math.imul(seed + 7, 2654435761) >>> 8) % NOUNS.length]!;
const sentence = (seed: number): string =>
  `Every ${noun(seed * 4)} is matched with a ${noun(seed * 4 + 1)} before its ${noun(seed * 4 + 2)} reaches the ${noun(seed * 4 + 3)}.`;

const specId = (part: number, index: number): string => `SPEC-${part * SPECS_EACH + index + 10_000}`;
const specFile = (part: number, index: number): string => `intent/p${part}/specs/${specId(part, index)}.md`;
const sourceFile = (part: number, index: number): string => `apps/p${part}/lib/group${index % 8}/file${index}.ts`;
const contractFile = (part: number): string => `interfaces/API-P${part}-V1/openapi.yaml`;
/** The components form a tree. */
const upstreamOf = (part: number): number[] => (part > 0 ? [Math.floor((part - 1) / 2)] : []);

function specText(part: number, index: number): string {
  const seed = (part * SPECS_EACH + index) * 100;
  const prose = ['Intent', 'Context', 'Goals', 'Non-goals', 'Design'].map((name, section) => {
    return [`## ${name}`, ...upTo(10).map((line) => sentence(seed + section * 10 + line))].join('\n');
  });
  return [
    `---\nid: ${specId(part, index)}\nstatus: approved\n---\n\n# Capability ${index} of part ${part}`,
    ...prose,
    `## Links\n- Belongs to: [[COMP-p${part}]]\n- Provides: [[API-P${part}-V1]]`,
    ['## Acceptance Criteria', ...upTo(5).map((line) => `- [ ] ${sentence(seed + 60 + line)}`), ''].join('\n'),
  ].join('\n\n');
}

function sourceText(part: number, index: number): string {
  const imports = upstreamOf(part).map(
    (other) => `import { pick0 as upstream } from '../../../p${other}/lib/group0/file0';`,
  );
  const functions = upTo(12).map((step) => {
    const body = `return names.find((name) => name.endsWith('${noun(part + index + step)}/${part}/${index}'));`;
    return `export function pick${step}(names: string[]): string | undefined {\n  ${body}\n}\n`;
  });
  return [...imports, index < SPECS_EACH ? `// @implements ${specId(part, index)}` : '', ...functions].join('\n');
}

function contractText(keyType: string): string {
  const paths = upTo(10).map((route) => {
    const schema = `{ type: object, required: [key], properties: { key: { type: ${route === 0 ? keyType : 'string'} } } }`;
    return `  /lanes${route}:\n    get:\n      responses:\n        '200':\n          description: Found\n          content:\n            application/json:\n              schema: ${schema}\n`;
  });
  return `openapi: 3.0.3\ninfo: { title: Part, version: '1' }\npaths:\n${paths.join('')}`;
}

function filesOf(part: number): [string, string][] {
  const upstream = upstreamOf(part);
  const component = [
    `id: COMP-p${part}\nname: Part ${part}\nowners: ['@depot/crew-${part % 20}']\npaths: [apps/p${part}/**]`,
    `depends_on: [${upstream.map((other) => `COMP-p${other}`).join()}]`,
    `interfaces:\n  provides: [API-P${part}-V1]\n  consumes: [${upstream.map((other) => `API-P${other}-V1`).join()}]\n`,
  ];
  return [
    [`components/p${part}.yaml`, component.join('\n')],
    [`interfaces/API-P${part}-V1/README.md`, `---\nstatus: active\n---\n\n# The API of part ${part}\n`],
    [contractFile(part), contractText('string').replace('Part', `Part ${part}`)],
    ...upTo(SPECS_EACH).map((index): [string, string] => [specFile(part, index), specText(part, index)]),
    ...upTo(FILES_EACH).map((index): [string, string] => [sourceFile(part, index), sourceText(part, index)]),
  ];
}

const GATES = [
  ['spec', 'rules: [{ require_sections: [Intent, Design] }]'],
  ['component', 'rule: dependency-check'],
  ['interface', 'rule: compat'],
  ['component', 'rule: secrets'],
].map(([type, check], index): [string, string] => [
  `gates/GATE-${index + 1}.yaml`,
  `applies_to: [{ node_type: ${type} }]\nenforced_by: { kind: builtin, ${check} }\npolicy: { mode: block }\n`,
]);

/** 20 files: three specs, sixteen source files, and a breaking change to one contract. */
const PULL_REQUEST: [string, string][] = [
  ...[1, 2, 3].map((part): [string, string] => [
    specFile(part, 0),
    specText(part, 0).replace('## Design', '## Design\nOldest first.'),
  ]),
  ...upTo(16).map((each): [string, string] => {
    const [part, index] = [1 + (each >> 2), each % 4];
    return [sourceFile(part, index), `${sourceText(part, index)}\nexport const oldestFirst = true;\n`];
  }),
  [contractFile(1), contractText('number').replace('Part', 'Part 1')],
];

function importCommit(dir: string, branch: string, files: [string, string][], parent?: string): void {
  const header = [
    `commit refs/heads/${branch}`,
    'committer Bench <bench@example.com> 1750000000 +0000',
    'data 0',
    ...(parent ? [`from ${parent}^0`] : []),
  ];
  const entries = files.map(([path, text]) => `M 644 inline ${path}\ndata ${Buffer.byteLength(text)}\n${text}`);
  execFileSync('git', ['fast-import', '--quiet'], { cwd: dir, input: [...header, ...entries, ''].join('\n') });
}

/** A bare repository with the branches `main` and `topic`. */
export function buildMonorepo(components: number): string {
  const dir = tempDir();
  execFileSync('git', ['init', '--quiet', '--bare', '--initial-branch=main', dir]);
  importCommit(dir, 'main', [...GATES, ...upTo(components).flatMap(filesOf)]);
  importCommit(dir, 'topic', PULL_REQUEST, 'refs/heads/main');
  return dir;
}
