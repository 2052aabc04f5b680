import { traitsOf } from '../formats/index.js';
import { isSpec } from '../graph/components.js';
import { isFinished } from '../graph/governance.js';
import type { Intent } from '../graph/intent.js';
import { isApproved, type Node } from '../model/graph.js';
import { findSpec } from './find.js';
import { stepsOf } from './order.js';

const UNSTATED_PRIORITY = 'P2';

/** The open tasks that wait for nothing, the most urgent first. With no spec named, one that needs approval must have it. */
export function unblockedTasks(intent: Intent, specName?: string): Node[] {
  const { graph } = intent;
  const mayBeBuilt = (spec: Node): boolean =>
    !isFinished(graph, spec) &&
    (!traitsOf(spec).requiresApproval || isApproved(spec)) &&
    graph.partsOf(spec.id).some(({ type }) => type === 'task');
  const specs =
    specName === undefined
      ? [...graph.nodes.values()].filter((node) => isSpec(node) && mayBeBuilt(node))
      : [findSpec(intent, specName)];
  const ready = specs.flatMap((spec) => stepsOf(graph, spec)).filter(({ wave }) => wave === 1);
  const rank = ({ optional, priority = UNSTATED_PRIORITY }: Node): string => `${Number(optional ?? false)} ${priority}`;
  return ready.map(({ node }) => node).sort((a, b) => rank(a).localeCompare(rank(b)));
}
