// The measures of coverage that the graph alone can answer.
import { readCodeOwners } from '../config/codeowners.js';
import { literalPrefix } from '../model/globs.js';
import type { Node } from '../model/graph.js';
import { isHypothesis, specsOf } from '../graph/components.js';
import { activeGates, guardsInterface } from '../graph/gate-scope.js';
import { isRetired } from '../graph/governance.js';
import type { Intent } from '../graph/intent.js';

export interface Measure {
  measure: string;
  covered: number;
  total: number;
  /** The ids of what is not covered. */
  missing: string[];
  /** Those of `missing` that an inferred link covers. */
  inferred?: string[];
}

export function measureOf<T extends { id: string }>(
  measure: string,
  all: T[],
  isCovered: (each: T) => boolean,
): Measure {
  const missing = all.filter((each) => !isCovered(each)).map(({ id }) => id);
  return { measure, covered: all.length - missing.length, total: all.length, missing };
}

export async function graphMeasures({ graph, snapshot }: Intent): Promise<Measure[]> {
  // A component inside a spec is a part of its design, with no specs or owners of its own.
  const components = graph.ofType('component').filter(({ parent }) => !parent);
  const interfaces = graph.ofType('interface').filter((node) => !node.parent && !isRetired(node));
  const gates = activeGates(graph);
  const codeOwners = await readCodeOwners(snapshot);
  const hasOwner = ({ owners = [], path, codePaths = [] }: Node): boolean =>
    owners.length > 0 ||
    [path, ...codePaths.map((glob) => `${literalPrefix(glob)}/file`)].some((each) => codeOwners(each).length > 0);
  const note = graph.ofType('spec').some(isHypothesis) ? ' (as-built hypotheses do not count)' : '';
  return [
    measureOf(`Components with a spec${note}`, components, ({ id }) => !specsOf(graph, id).every(isRetired)),
    measureOf('Components with an owner', components, hasOwner),
    measureOf('Interfaces with a gate', interfaces, (node) => gates.some((gate) => guardsInterface(gate, graph, node))),
  ];
}
