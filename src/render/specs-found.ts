import { posix } from 'node:path';
import type { Graph } from '../graph/graph.js';
import { groupBy, unique } from '../model/collections.js';
import { isUnder } from '../model/globs.js';
import { NODE_TYPES, type Node, type NodeType } from '../model/graph.js';
import { nounOf } from '../model/nouns.js';
import { listed, plural } from '../model/words.js';
import { oneLine } from './escape.js';

/** "2 specs, 14 requirements". */
export function countByType(nodes: { type: NodeType }[]): string {
  const groups = groupBy(nodes, (node) => node.type);
  const types = NODE_TYPES.filter((type) => groups.has(type));
  return types.map((type) => plural(groups.get(type)!.length, nounOf(type))).join(', ');
}

/** For each top folder that holds some of the nodes, the deepest folder that holds them all. */
function placesOf(nodes: Node[]): string[] {
  const folders = unique(nodes.map((node) => posix.dirname(node.path)));
  return [...groupBy(folders, (folder) => folder.split('/')[0]).values()].map((group) => {
    let common = group[0]!;
    while (!group.every((folder) => isUnder(folder, common))) common = posix.dirname(common);
    return `${common}/`;
  });
}

/** Which formats were found, where, and what they hold. */
export function renderSpecsFound(graph: Graph): string {
  const notices = (graph.reading.notices ?? []).map(oneLine);
  if (graph.nodes.size === 0)
    return ['No specs were found. `intent init` sets up a repository that has none.', ...notices].join('\n');
  const lines = [...groupBy(graph.nodes.values(), (node) => node.format)].map(
    ([format, nodes]) => `${format} in ${listed(placesOf(nodes), 5)}: ${countByType(nodes)}`,
  );
  const unreadable = graph.diagnostics.filter((diagnostic) => diagnostic.rule === 'unreadable-file');
  return [...lines, ...notices, ...unreadable.map(({ path, line, message }) => `${path}:${line}: ${message}`)]
    .map(oneLine)
    .join('\n');
}
