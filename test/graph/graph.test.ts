import { expect, it } from 'vitest';
import { Graph } from '../../src/graph/graph.js';

const graphOf = (format: string, ...ids: string[]) =>
  new Graph({
    nodes: ids.map((id) => ({ id, type: 'spec', title: id, path: `${id}.md`, line: 1, format })),
    edges: [],
    diagnostics: [],
  });

it('takes ids that people choose in any letter case', () => {
  const graph = graphOf('native', 'SPEC-a', 'SPEC-A');
  expect([graph.get('spec-a')?.id, graph.duplicates.map(({ id }) => id)]).toEqual(['SPEC-a', ['SPEC-A']]);
});

it('keeps apart ids that come from paths', () => {
  const graph = graphOf('kiro', 'kiro:a', 'kiro:A');
  expect([graph.get('KIRO:a'), graph.duplicates]).toEqual([undefined, []]);
});
