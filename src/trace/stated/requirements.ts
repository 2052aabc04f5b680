// The requirements that a test can be for.
import type { ChangeSet } from '../../change/change-set.js';
import { isInForce, isRetired } from '../../graph/governance.js';
import type { Graph } from '../../graph/graph.js';
import { oncePer } from '../../model/collections.js';
import type { Delta, Node } from '../../model/graph.js';

export interface Requirement {
  id: string;
  spec: string;
  title: string;
  path: string;
  line: number;
  scenarioNames: string[];
  /** The node that states it: itself, or the proposal that is to add or change it. */
  node: Node;
}

function requirementOf(node: Node): Requirement {
  const { id, parent, title, path, line, kind, scenarios = [] } = node;
  const scenarioNames = kind === 'scenario' ? [title] : scenarios.map(({ name }) => name);
  return { id, spec: parent ?? id, title, path, line, scenarioNames, node };
}

function proposedBy(node: Node, { target: id, title, path, line, scenarios = [] }: Delta): Requirement {
  return { id, spec: id.split('#')[0]!, title, path, line, scenarioNames: scenarios.map(({ name }) => name), node };
}

export const requirementsOf = oncePer((graph: Graph): Requirement[] =>
  graph
    .ofType('requirement')
    .filter((node) => isInForce(graph, node))
    .map(requirementOf),
);

/** Those of the head, where the deltas of a proposal that the pull request brings or cites stand in for theirs. */
export const requirementsOfChange = oncePer((change: ChangeSet): Requirement[] => {
  const { graph } = change.head;
  const proposed = graph
    .ofType('spec')
    .filter((spec) => spec.deltas?.length && !isRetired(spec) && change.citesOrChanges(spec))
    .flatMap((spec) =>
      spec
        .deltas!.filter(({ operation }) => operation === 'added' || operation === 'modified')
        .map((delta) => proposedBy(spec, delta)),
    );
  if (proposed.length === 0) return requirementsOf(graph);
  return [...new Map([...requirementsOf(graph), ...proposed].map((each) => [each.id, each])).values()];
});
