import { describe, expect, it } from 'vitest';
import { policyWeakened } from '../../src/rules/policy-weakened.js';
import { runGates } from '../../src/review/run-gates.js';
import { changeOf, introducedBy, type Texts } from '../support/change.js';
import { appending, moving, replacing, type Files } from '../support/repo.js';
import { gateFile } from '../support/review.js';

const gate = gateFile([], { rule: 'compat' });

async function breaks(base: Texts, edits: Files): Promise<string[]> {
  const { findings } = await runGates(await changeOf({ ...gate, ...base }, edits), { commands: 'skip' } as any);
  return findings
    .filter(({ level }) => level === 'block')
    .map(({ path, line, message }) => `${path}:${line} ${message}`);
}

describe('OpenAPI', () => {
  const api = (route: string, schema: string) =>
    `openapi: 3.1.0\npaths:\n  ${route}: { post: { requestBody: { content: { text/json: { schema: ${schema} } } } } }\n`;
  const base = {
    'a/b/c/one.yaml': api('/rides', '{ anyOf: [{ $ref: ../../../x/y/size.yaml }, { type: "null" }] }'),
    'd/e/two.yaml': api('/docks', '{ $ref: ../../x/y/size.yaml }'),
    'x/y/size.yaml': 'type: string\nenum: [small, large]\n',
  };
  const narrowed = { 'x/y/size.yaml': replacing('small, ', '') };

  it('reports a break in a shared file once, however far away its users are', async () => {
    expect(await breaks(base, narrowed)).toEqual([
      'x/y/size.yaml:2 `size` can no longer be `small`. Affects `POST /docks` and `POST /rides`.',
    ]);
  });

  it('runs a gate that covers only the root', async () => {
    expect(await breaks({ ...base, ...gateFile([{ path: 'd/**' }], { rule: 'compat' }) }, narrowed)).toHaveLength(1);
  });
});

describe('GraphQL', () => {
  const base = {
    'rides/main.graphql':
      'type Query { rides(by: Filter): [Ride] }\ninput Filter { open: Boolean }\ntype Ride { id: ID, dock: Dock }\n',
    'docks/dock.graphql': 'type Dock { id: ID }\n',
    'staff/main.graphql': 'type Query { ride: Ride }\ntype Ride { id: Int }\n',
    'app/rides.graphql': '{\n  rides {\n    input {\n id }\n  }\n}\n',
  };

  it.each<[string, Files, number]>([
    [
      'a field moves into an extension',
      {
        'rides/main.graphql': replacing(', dock: Dock', ''),
        'rides/more/dock.graphql': 'extend type Ride { dock: Dock }',
      },
      0,
    ],
    ['a file moves', moving(base, 'docks/', 'stations/'), 0],
    ['a client query goes', { 'app/rides.graphql': null }, 0],
    ['a far file adds a required input', { 'docks/dock.graphql': appending('extend input Filter { dock: ID! }') }, 1],
    [
      'a field goes to another service',
      {
        'rides/main.graphql': replacing(', dock: Dock', ''),
        'staff/main.graphql': replacing('Int', 'Int, dock: Dock'),
      },
      1,
    ],
  ])('%s', async (_, edits, count) => {
    expect(await breaks(base, edits)).toHaveLength(count);
  });
});

describe('Protobuf', () => {
  const file = (name: string) => `syntax = "proto3";\npackage ${name}.v1;\nmessage Item { string id = 1; }\n`;
  const [RIDE, DOCK] = ['proto/rides/v1/ride.proto', 'proto/docks/v1/dock.proto'];
  const tree = { [RIDE]: file('rides'), [DOCK]: file('docks') };
  const renamed = { [RIDE]: replacing(' id', ' key') };
  const wire = { 'proto/buf.yaml': 'version: v1\nbreaking: { use: [WIRE] }' };

  it.each<[string, Texts, Files, number]>([
    ['the tree moves', {}, moving(tree, 'proto/', 'api/'), 0],
    ['the tree moves with a break', {}, moving(tree, 'proto/', 'api/', (text) => text.replace('string', 'bool')), 2],
    ['one package moves', {}, moving(tree, 'proto/rides', 'proto/old/rides'), 1],
    ['the target branch asks for WIRE', wire, renamed, 0],
    ['the pull request asks for WIRE', {}, { ...renamed, ...wire }, 1],
    [
      'the gate asks for more',
      { ...wire, ...gateFile([], { rule: 'compat', config: { level: 'source' } }) },
      renamed,
      1,
    ],
    [
      'a module of version 2 ignores it',
      { 'buf.yaml': 'version: v2\nmodules: [{ path: proto, breaking: { ignore: [proto/rides] } }]' },
      renamed,
      0,
    ],
    ['buf.yaml cannot be read', { 'proto/buf.yaml': 'breaking: [' }, renamed, 1],
  ])('%s', async (_, more, edits, count) => {
    expect(await breaks({ ...tree, ...more }, edits)).toHaveLength(count);
  });

  it.each([
    ['use: [WIRE]', ['block']],
    ['use: [WIRE_JSON], ignore: [later]', ['block']],
    ['use: [WIRE_JSON], except: [FIELD_SAME_NAME]', ['block']],
    ['use: [FILE]', []],
  ])('judges an edit of buf.yaml to %s', async (settings, levels) => {
    const base = { ...gate, ...tree, 'proto/buf.yaml': 'breaking: { use: [WIRE_JSON] }' };
    const problems = await introducedBy(policyWeakened, base, { 'proto/buf.yaml': `breaking: { ${settings} }` });
    expect(problems.map(({ atMost }) => atMost)).toEqual(levels);
  });
});
