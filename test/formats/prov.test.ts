import { expect, test } from 'vitest';
import { appending, replacing } from '../support/repo.js';
import { example, findingsIn, read } from './read.js';

const MAPPING = '.prov/mappings/offer.json';
const [ONE, TWO] = ['step:helmets:1', 'plan:helmets:step-2'];
const twoSteps = {
  'plans/helmets.yaml': appending('  - id: step:helmets:2\n    requirements: [req:helmets:clean]\n'),
  'src/clean.ts': 'export const cleansHelmet = true;\n',
};

test.each([
  [
    'a list of records',
    [
      { file: 'src/offer.ts', step: ONE },
      { file: 'src\\clean.ts', step: TWO },
    ],
  ],
  ['a table by path', { version: 1, traces: { 'src/offer.ts': ONE, './src/clean.ts': { steps: [TWO] } } }],
  ['a table by step', { [ONE]: ['src/offer.ts', 'src/gone.ts'], [TWO]: [{ path: 'src/clean.ts', hash: 'a1' }] }],
  [
    'nodes and edges',
    {
      nodes: [
        { id: ONE, source: 'plans/helmets.yaml' },
        { id: 'trace:1', data: { parentId: ONE, location: { file: 'src/offer.ts' } } },
      ],
      edges: [{ from: 'code:src/clean.ts:1-9', to: TWO }],
    },
  ],
])('traces are read from %s', async (_, traces) => {
  const { node } = await read(
    example('prov', { ...twoSteps, [MAPPING]: null, '.prov/graph.json': JSON.stringify(traces) }),
  );
  expect([node(ONE).codePaths, node('step:helmets:2').codePaths]).toEqual([['src/offer.ts'], ['src/clean.ts']]);
});

test('a list of steps beside a list of files is no trace', async () => {
  const lists = JSON.stringify({ steps: [ONE, TWO], files: ['src/offer.ts', 'src/clean.ts'] });
  const { nodes } = await read(example('prov', { ...twoSteps, [MAPPING]: lists }));
  expect(nodes.flatMap(({ codePaths = [] }) => codePaths)).toEqual([]);
});

test('a file among the traces that cannot be read is no fault', async () => {
  expect((await read(example('prov', { '.prov/mappings/log.json': '{}\n{}\n' }))).rules).toEqual([]);
});

test('a plan with no spec and an empty spec are disconnected, and a spec with no plan yet is not', async () => {
  const { messages } = await read(
    example('prov', {
      'plans/helmets.yaml': replacing('spec: spec:helmets\n', ''),
      'spec/bells.spec.yaml': 'id: spec:bells:v1\n',
    }),
  );
  expect(messages).toEqual([
    '`spec:bells:v1` holds nothing, and nothing cites it.',
    '`plan:helmets` derives from no spec.',
  ]);
});

test('a new source file needs a trace, and a test does not', async () => {
  const findings = await findingsIn('prov', {
    'src/size.ts': 'export {};\n',
    'src/size.test.ts': 'export {};\n',
    'src/strap.ts': 'export {};\n',
    '.prov/mappings/strap.yaml': `file: src/strap.ts\nstep: ${ONE}\n`,
  });
  expect(findings).toMatchObject([{ rule: 'prov/untraced-file', path: 'src/size.ts' }]);
});

test('a traced file is stale when what its step serves changes without it', async () => {
  const base = { ...twoSteps, '.prov/mappings/clean.json': JSON.stringify({ file: 'src/clean.ts', step: TWO }) };
  const reworded = { 'spec/helmets.spec.yaml': replacing('offers a', 'lends a') };
  expect((await findingsIn('prov', reworded, base)).map(({ message }) => message)).toEqual([
    '`req:helmets:offer` changed, and what is traced to `step:helmets:1` did not: `src/offer.ts`.',
  ]);
  expect(await findingsIn('prov', { ...reworded, 'src/offer.ts': replacing('offers', 'lends') }, base)).toEqual([]);
});
