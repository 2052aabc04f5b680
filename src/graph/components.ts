// Which component a file or a node is part of, and what a component declares that it uses.
import { foldersAround } from '../code/imports/project.js';
import { addTo, oncePer, unique } from '../model/collections.js';
import { anyGlob, literalPrefix, type PathTest } from '../model/globs.js';
import { isApproved, type Edge, type Node } from '../model/graph.js';
import type { Graph } from './graph.js';

const componentsByPrefix = oncePer((graph: Graph) => {
  const index = new Map<string, { component: Node; covers: PathTest }[]>();
  for (const component of graph.ofType('component')) {
    const globs = component.codePaths ?? [];
    const covers = anyGlob(globs);
    const prefixes = globs.filter((glob) => !glob.startsWith('!')).map(literalPrefix);
    for (const prefix of unique(prefixes)) addTo(index, prefix, { component, covers });
  }
  return index;
});

/** The components whose paths cover a file, the innermost first. */
export function componentsAt(graph: Graph, path: string): Node[] {
  const index = componentsByPrefix(graph);
  if (index.size === 0) return [];
  const candidates = [path, ...foldersAround(path)].flatMap((prefix) => index.get(prefix) ?? []);
  return unique(candidates.filter(({ covers }) => covers(path)).map(({ component }) => component));
}

const isComponent = (node: Node): boolean => node.type === 'component';

/** A spec that bootstrap only guessed into a component is not held by it, and governs nothing there. */
const isConfirmed = ({ confidence }: Edge): boolean => confidence >= 1;

/** A node and all that holds it: its spec, what that belongs to, and whoever provides an interface. */
export function holdersOf(graph: Graph, node: Node): Node[] {
  const holders = new Set([node]);
  for (const holder of holders) {
    const providers = holder.type === 'interface' ? graph.sources(holder.id, 'provides') : [];
    const around = [
      graph.documentOf(holder),
      ...graph
        .from(holder.id, 'belongs_to')
        .filter(isConfirmed)
        .map(({ dst }) => graph.get(dst)!),
      ...providers.flatMap((provider) =>
        isComponent(provider) ? [provider] : graph.targets(provider.id, 'belongs_to'),
      ),
    ];
    for (const each of around) holders.add(each);
  }
  return [...holders];
}

/** The component itself, or the ones that a node belongs to. */
export function componentsOf(graph: Graph, node: Node): Node[] {
  return isComponent(node) ? [node] : holdersOf(graph, node).filter(isComponent);
}

export const isSpec = (node: Node): boolean => node.type === 'spec' || node.type === 'feature';

/** A change to other specs, open or finished. */
export const isProposal = ({ kind, deltas, edited }: Node): boolean => kind === 'change' || Boolean(deltas ?? edited);

/** A draft of how the code seems to work, which nobody has vouched for. It governs nothing until it is approved. */
export const isHypothesis = (spec: Node): boolean => spec.attributes?.hypothesis === true && !isApproved(spec);

export const specsOf = (graph: Graph, componentId: string): Node[] =>
  graph
    .to(componentId, 'belongs_to')
    .filter(isConfirmed)
    .map(({ src }) => graph.get(src)!)
    .filter((node) => isSpec(node) && !isHypothesis(node));

/** The components that one depends on, or consumes an interface of, by its own file or by one of its specs. */
export function declaredDependencies(graph: Graph, componentId: string): string[] {
  const declarers = [componentId, ...specsOf(graph, componentId).map((spec) => spec.id)];
  const used = declarers.flatMap((id) => graph.targets(id, 'depends_on', 'consumes'));
  const ids = used.flatMap((node) => componentsOf(graph, node)).map((component) => component.id);
  return unique(ids).filter((id) => id !== componentId);
}

export const includesId = (ids: readonly string[] | undefined, id: string): boolean =>
  (ids ?? []).some((each) => each.toLowerCase() === id.toLowerCase());
