// A spec hub: another repository whose specs govern this one's code.
import type { ParseCache } from '../parsing/parse-cache.js';
import type { Snapshot } from '../git/snapshot.js';
import { Graph } from '../graph/graph.js';
import type { Intent } from '../graph/intent.js';
import type { Node } from '../model/graph.js';
import { brokenConfig, loadIntent } from './load.js';

export interface Hub {
  snapshot: Snapshot;
  /** False when people who can read this pull request may not be able to read the hub. */
  quotable: boolean;
}

const WITHHELD = '(text of a private hub)';

/** What the review never has, it cannot quote. Ids, statuses and paths of code are enough to govern and be cited. */
function withoutWords(
  { id, type, line, format, status, done, label, aliases, parent, codePaths, revision, optional }: Node,
  name: string,
): Node {
  return {
    id,
    type,
    title: WITHHELD,
    path: name,
    line,
    format,
    status,
    done,
    label,
    aliases,
    parent,
    codePaths,
    revision,
    optional,
  };
}

/** Gives a function that adds the hub's nodes to a reading. Its gates and faults stay its own, and a local id wins. */
export async function hubExtension(
  name: string,
  { snapshot, quotable }: Hub,
  cache: ParseCache,
): Promise<(intent: Intent) => Intent> {
  const hub = await loadIntent(snapshot, { cache });
  if (hub.configFile.failure)
    throw brokenConfig({ ...hub.configFile, failure: { line: 1, cause: 'see its own review' } }, ` of ${name}`);
  const inHub = (path: string): string => (quotable ? `${name}:${path}` : name);
  const nodes = [...hub.graph.nodes.values()]
    .filter((node) => node.type !== 'gate')
    .map((node) =>
      quotable ? { ...node, path: inHub(node.path), files: undefined, contracts: undefined } : withoutWords(node, name),
    );
  const edges = hub.graph.edges.map((edge) => ({ ...edge, path: inHub(edge.path), evidence: name, external: true }));

  return (intent) => {
    const { reading } = intent.graph;
    const isLocal = (node: Node): boolean => intent.graph.get(node.parent ?? node.id) !== undefined;
    const graph = new Graph({
      ...reading,
      nodes: [...reading.nodes, ...nodes.filter((node) => !isLocal(node))],
      edges: [...reading.edges, ...edges],
    });
    return { ...intent, graph };
  };
}
