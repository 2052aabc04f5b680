// The graph in the page's terms.
import { traitsOf } from '../formats/index.js';
import type { ChangeSet } from '../change/change-set.js';
import { filesOf, type Graph } from '../graph/graph.js';
import { uniqueBy } from '../model/collections.js';
import { isPart, type Edge, type Node } from '../model/graph.js';
import type { Report } from '../model/report.js';
import { progressLine } from '../render/change-tree.js';
import { intentEdits } from '../render/touched/documents.js';
import { rowsOf } from '../render/touched/rows.js';
import { edgeKey, type MapEdge, type MapNode, type ReviewData } from './data.js';

export function mapNode(node: Node): MapNode {
  const { id, type, title, path, line, status, done, label, parent, owners } = node;
  const moreFiles = filesOf(node).slice(1);
  return {
    id,
    type,
    title,
    path,
    line,
    status,
    done,
    label,
    parent,
    owners,
    edited: node.edited,
    text: node.text === title ? undefined : node.text,
    moreFiles: moreFiles.length > 0 ? moreFiles : undefined,
  };
}

/** Only a native component's file has a way to write an edge as confirmed. */
export function isConfirmable(graph: Graph, { type, src, dst, path, confidence }: Edge): boolean {
  const source = graph.get(type === 'belongs_to' ? dst : src);
  return confidence < 1 && source?.type === 'component' && source.path === path && traitsOf(source).editable === true;
}

export function mapEdge(graph: Graph, edge: Edge, isWritable = false): MapEdge {
  const { type, src, dst, confidence, evidence } = edge;
  if (confidence >= 1) return { type, src, dst };
  return { type, src, dst, doubt: { confidence, evidence, confirmable: isWritable && isConfirmable(graph, edge) } };
}

export function reviewData(report: Report, { base, head, diff, files }: ChangeSet): ReviewData {
  const graphs = [head.graph, base.graph];
  const find = (id: string): Node => (head.graph.get(id) ?? base.graph.get(id))!;
  const joinsDocuments = ({ src, dst }: Edge): boolean => !isPart(find(src)) && !isPart(find(dst));
  const isFromComponent = ({ src }: Edge): boolean => find(src).type === 'component';
  const changed = [...diff.added, ...diff.changed.map(({ after }) => after), ...diff.removed].filter(
    (node) => !isPart(node),
  );
  const moved = [...diff.edgesAdded, ...diff.edgesRemoved].filter(
    (edge) => graphs.some((graph) => graph.get(edge.src)) && graphs.some((graph) => graph.get(edge.dst)),
  );
  const around = graphs.flatMap((graph) =>
    changed.flatMap(({ id }) => [...graph.from(id), ...graph.to(id).filter(isFromComponent)]),
  );
  const edges = uniqueBy([...moved, ...around].filter(joinsDocuments), edgeKey);
  const ends = edges.flatMap(({ src, dst }) => [find(src), find(dst)]);
  const { edits, documents, progress } = intentEdits(report);
  return {
    report,
    entries: documents,
    edits,
    rows: rowsOf(report),
    progress: progress.map(progressLine),
    changedFiles: files.length,
    nodes: uniqueBy([...changed, ...ends], ({ id }) => id).map(mapNode),
    edges: edges.map((edge) => mapEdge(head.graph, edge)),
  };
}
