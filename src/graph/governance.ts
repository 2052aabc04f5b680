// Which specs govern a file.
import { nameIndexOf } from '../git/name-index.js';
import { addTo, oncePer, unique } from '../model/collections.js';
import type { Node, Status } from '../model/graph.js';
import { nameOf } from '../model/paths.js';
import { componentsAt, isSpec, specsOf } from './components.js';
import type { Graph } from './graph.js';
import type { Intent } from './intent.js';

const RETIRED = new Set<Status | undefined>(['rejected', 'superseded', 'deprecated', 'archived']);

export const isRetired = (node: Node): boolean => RETIRED.has(node.status);

/** Neither it nor its document is retired. */
export const isInForce = (graph: Graph, node: Node): boolean => !isRetired(node) && !isRetired(graph.documentOf(node));

export function isFinished(graph: Graph, spec: Node): boolean {
  if (spec.status === 'implemented' || isRetired(spec)) return true;
  const tasks = graph.partsOf(spec.id).filter((part) => part.type === 'task');
  return tasks.some((task) => task.done) && tasks.every((task) => task.done || task.optional);
}

/** The files that a task may mean. People often write only the end of a path. */
export function filesMatching(intent: Intent, written: string): string[] {
  if (intent.snapshot.files.has(written)) return [written];
  const name = written.slice(written.lastIndexOf('/') + 1).toLowerCase();
  return nameIndexOf(intent.snapshot)
    .named(name)
    .filter((path) => path.endsWith(`/${written}`));
}

/** The one file that a node means by a path. Where several fit, it is the one in the package that holds the node. */
export function fileMeant(intent: Intent, node: Node, written: string): string | undefined {
  const matches = filesMatching(intent, written);
  if (matches.length === 1) return matches[0];
  const beside = matches.filter((path) => node.path.startsWith(path.slice(0, -written.length)));
  return beside.length === 1 ? beside[0] : undefined;
}

/** By the file's name alone. Which file a path means is worked out only for the names that are asked about. */
const namersByName = oncePer((intent: Intent) => {
  const index = new Map<string, { node: Node; written: string }[]>();
  for (const node of intent.graph.nodes.values()) {
    if (!node.codePaths || node.type === 'component') continue;
    for (const written of node.codePaths) addTo(index, nameOf(written), { node, written });
  }
  return index;
});

/** The tasks, plans and requirements that name this very file. */
export function nodesNaming(intent: Intent, path: string): Node[] {
  return (namersByName(intent).get(nameOf(path)) ?? [])
    .filter(({ node, written }) => path.endsWith(written) && (fileMeant(intent, node, written) ?? written) === path)
    .map(({ node }) => node);
}

/** Its components' specs, and the unfinished specs that name it. */
export function governingSpecs(intent: Intent, path: string): Node[] {
  const { graph } = intent;
  const byComponent = componentsAt(graph, path).flatMap((component) => specsOf(graph, component.id));
  const byName = nodesNaming(intent, path)
    .map((node) => graph.documentOf(node))
    .filter((spec) => isSpec(spec) && !spec.governsNoCode && !isFinished(graph, spec));
  return unique([...byComponent.filter((spec) => !isRetired(spec)), ...byName]);
}
