import type { Reading } from '../formats/format.js';
import { traitsOf } from '../formats/index.js';
import { addTo, groupBy, once, oncePer } from '../model/collections.js';
import type { Diagnostic } from '../model/finding.js';
import type { Edge, EdgeType, Node, NodeType } from '../model/graph.js';

/** The nodes and edges of one snapshot. Its indexes are built on first use. */
export class Graph {
  readonly nodes = new Map<string, Node>();
  /** Nodes whose id an earlier node has. */
  readonly duplicates: Node[] = [];
  /** Written edges whose ends both exist, with ids spelled as their nodes spell them. */
  readonly edges: Edge[] = [];
  /** Written edges with an end that does not exist. */
  readonly dangling: Edge[] = [];
  readonly diagnostics: Diagnostic[];

  private readonly authoredByLowerId = new Map<string, Node>();
  private readonly bySource = new Map<string, Edge[]>();
  private readonly byTarget = once(() => groupBy(this.edges, (edge) => edge.dst));
  private readonly ungated = once(() => new Set(this.reading.ungated));
  private readonly byType = once(() => groupBy(this.nodes.values(), (node) => node.type));
  private readonly byParent = once(() => groupBy(this.nodes.values(), (node) => node.parent));
  private readonly partsByLowerId = oncePer(
    ({ id }: Node) => new Map(this.partsOf(id).map((part) => [part.id.toLowerCase(), part])),
  );
  private readonly byFile = once(() => {
    const index = new Map<string, Node[]>();
    for (const node of this.nodes.values()) {
      if (node.files || node.contracts) for (const path of filesOf(node)) addTo(index, path, node);
      else addTo(index, node.path, node);
    }
    return index;
  });

  constructor(readonly reading: Reading) {
    this.diagnostics = reading.diagnostics;
    for (const node of reading.nodes) this.addNode(node);
    for (const edge of reading.edges) this.addEdge(edge);
  }

  /** Ids that people choose match in any letter case. */
  get(id: string): Node | undefined {
    const exact = this.nodes.get(id);
    if (exact) return exact;
    const lowerId = id.toLowerCase();
    const [documentId = '', part] = lowerId.split('#');
    const document = this.authoredByLowerId.get(documentId);
    return document && part ? this.partsByLowerId(document).get(lowerId) : document;
  }

  ofType(type: NodeType): Node[] {
    return this.byType().get(type) ?? [];
  }

  /** The requirements and tasks of a spec. */
  partsOf(id: string): Node[] {
    return this.byParent().get(id) ?? [];
  }

  /** The nodes that a file defines, or is a part or the contract of. */
  inFile(path: string): Node[] {
    return this.byFile().get(path) ?? [];
  }

  /** The spec that holds a requirement or task, and any other node itself. */
  documentOf(node: Node): Node {
    return (node.parent && this.nodes.get(node.parent)) || node;
  }

  /** False for a document, and its parts, that gates leave alone until the config names its format. */
  isGated(node: Node): boolean {
    return !this.ungated().has(node.parent ?? node.id);
  }

  from(id: string, ...types: EdgeType[]): Edge[] {
    return withTypes(this.bySource.get(id), types);
  }

  to(id: string, ...types: EdgeType[]): Edge[] {
    return withTypes(this.byTarget().get(id), types);
  }

  /** The nodes that `id` points at. */
  targets(id: string, ...types: EdgeType[]): Node[] {
    return this.from(id, ...types).map((edge) => this.nodes.get(edge.dst)!);
  }

  /** The nodes that point at `id`. */
  sources(id: string, ...types: EdgeType[]): Node[] {
    return this.to(id, ...types).map((edge) => this.nodes.get(edge.src)!);
  }

  /** The written edges, and a `belongs_to` from each part to its spec. */
  allEdges(): Edge[] {
    const implied = [...this.nodes.values()].flatMap(({ id, parent, path, line }): Edge[] => {
      const isWritten = this.from(id, 'belongs_to').some((edge) => edge.dst === parent);
      if (!parent || !this.nodes.has(parent) || isWritten) return [];
      return [{ type: 'belongs_to', src: id, dst: parent, confidence: 1, evidence: 'defined in it', path, line }];
    });
    return [...this.edges, ...implied];
  }

  private addNode(node: Node): void {
    const lowerId = !node.parent && traitsOf(node).authoredIds ? node.id.toLowerCase() : undefined;
    if (lowerId ? this.authoredByLowerId.has(lowerId) : this.nodes.has(node.id)) {
      this.duplicates.push(node);
      return;
    }
    this.nodes.set(node.id, node);
    if (lowerId) this.authoredByLowerId.set(lowerId, node);
  }

  private addEdge(written: Edge): void {
    const src = this.get(written.src)?.id;
    const dst = this.get(written.dst)?.id;
    if (src === undefined || dst === undefined) {
      const isUnread = src !== undefined && this.nodes.get(written.dst.split('#')[0]!)?.isSummary;
      if (!isUnread) this.dangling.push(written);
      return;
    }
    if (this.bySource.get(src)?.some((edge) => edge.dst === dst && edge.type === written.type)) return;
    const edge = src === written.src && dst === written.dst ? written : { ...written, src, dst };
    this.edges.push(edge);
    addTo(this.bySource, src, edge);
  }
}

function withTypes(edges: Edge[] = [], types: EdgeType[]): Edge[] {
  return types.length === 0 ? edges : edges.filter((edge) => types.includes(edge.type));
}

export function filesOf({ path, files, contracts }: Node): string[] {
  return files || contracts ? [...new Set([path, ...(files ?? []), ...(contracts ?? [])])] : [path];
}
