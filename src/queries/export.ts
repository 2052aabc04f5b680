import type { Diagnostic } from '../model/finding.js';
import type { Edge, Node } from '../model/graph.js';
import type { Graph } from '../graph/graph.js';

type ContractFields = 'id' | 'type' | 'title' | 'path' | 'line' | 'format' | 'status' | 'kind' | 'done' | 'parent';

/** The public form of a node. The rest of a node is ours to change. */
export type PublicNode = Pick<Node, ContractFields> & { status_text?: string };

export interface GraphExport {
  version: '1.0';
  nodes: PublicNode[];
  edges: Omit<Edge, 'external'>[];
  diagnostics: Pick<Diagnostic, 'rule' | 'message' | 'fix' | 'path' | 'line' | 'node'>[];
}

export function publicNode({
  id,
  type,
  title,
  path,
  line,
  format,
  status,
  statusText,
  kind,
  done,
  parent,
}: Node): PublicNode {
  return { id, type, title, path, line, format, status, status_text: statusText, kind, done, parent };
}

export function exportGraph(graph: Graph, codeEdges: Edge[]): GraphExport {
  return {
    version: '1.0',
    nodes: [...graph.nodes.values()].map(publicNode),
    edges: [...graph.allEdges(), ...codeEdges].map(({ external: _, ...edge }) => edge),
    diagnostics: graph.diagnostics.map(({ rule, message, fix, path, line, node }) => ({
      rule,
      message,
      fix,
      path,
      line,
      node,
    })),
  };
}

/** Everything that a node says, as plain text. */
export function textOf(node: Node): string {
  const sections = (node.sections ?? []).map((section) => `${section.name}: ${section.text}`);
  return [node.text, ...sections].filter(Boolean).join('\n');
}

export function searchIndex(graph: Graph): (Pick<Node, 'id' | 'type' | 'title' | 'path'> & { text: string })[] {
  return [...graph.nodes.values()].map((node) => {
    const { id, type, title, path } = node;
    return { id, type, title, path, text: textOf(node) };
  });
}
