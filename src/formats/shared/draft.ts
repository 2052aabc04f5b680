import type { Diagnostic } from '../../model/finding.js';
import type { Edge, EdgeType, Node, NodeType } from '../../model/graph.js';
import type { Reading } from '../format.js';

/** Stands for the spec that a file belongs to, until `inSpec` names it. `#FR-1` is one of its parts. */
export const THIS_SPEC = '#';

export type NodeFields = Omit<Node, 'id' | 'type' | 'format' | 'path'> & { path?: string };
type SourceLine = number | { path: string; line: number };

/** Collects what a reader finds. A place is a line of the draft's own file, or anything with a path and a line. */
export class Draft {
  readonly nodes: Node[] = [];
  readonly edges: Edge[] = [];
  readonly diagnostics: Diagnostic[] = [];
  private readonly timesDefined = new Map<string, number>();

  constructor(
    readonly format: string,
    readonly path = '',
  ) {}

  get reading(): Reading {
    return { nodes: this.nodes, edges: this.edges, diagnostics: this.diagnostics };
  }

  /** An id that is defined again gets a suffix: `T007~2`. */
  add(type: NodeType, id: string, fields: NodeFields): Node {
    const times = (this.timesDefined.get(id) ?? 0) + 1;
    this.timesDefined.set(id, times);
    const node = { id: times > 1 ? `${id}~${times}` : id, type, path: this.path, format: this.format, ...fields };
    this.nodes.push(node);
    return node;
  }

  /** A requirement, task or other part of this file's spec. */
  part(type: NodeType, label: string, fields: NodeFields): Node {
    return this.add(type, THIS_SPEC + label, { label, parent: THIS_SPEC, ...fields });
  }

  /** A missing end never blocks: a format that cares reports it through a check of its own. */
  link(type: EdgeType, src: string, dst: string, place: SourceLine, confidence = 1): void {
    if (src === dst) return;
    const evidence = confidence === 1 ? 'written in the spec' : 'inferred from the spec';
    this.edges.push({ type, src, dst, confidence, evidence, ...this.locate(place), external: true });
  }

  /** A link that nobody wrote as one, such as from each step to the step before it. */
  derive(type: EdgeType, src: string, dst: string, place: SourceLine): void {
    const evidence = 'follows from the spec';
    this.edges.push({ type, src, dst, confidence: 1, evidence, ...this.locate(place), external: true, derived: true });
  }

  report(check: string, place: SourceLine | Node, message: string, fix: string): void {
    const node = typeof place === 'object' && 'id' in place ? place.id : undefined;
    this.diagnostics.push({ rule: `${this.format}/${check}`, message, fix, ...this.locate(place), node });
  }

  private locate(place: SourceLine): { path: string; line: number } {
    return typeof place === 'number' ? { path: this.path, line: place } : { path: place.path, line: place.line };
  }
}

/** Gives the ids that start with `THIS_SPEC` their spec. */
export function inSpec(specId: string, { nodes, edges, diagnostics }: Reading): Reading {
  const full = (id: string): string => (id === THIS_SPEC ? specId : id.startsWith(THIS_SPEC) ? specId + id : id);
  return {
    nodes: nodes.map((node) => ({ ...node, id: full(node.id), parent: node.parent && full(node.parent) })),
    edges: edges.map((edge) => ({ ...edge, src: full(edge.src), dst: full(edge.dst) })),
    diagnostics: diagnostics.map((diagnostic) => ({ ...diagnostic, node: diagnostic.node && full(diagnostic.node) })),
  };
}

/** The end of an edge that names a node by its label, until `resolved` finds the node. */
export const cited = (label: string): string => `@${label}`;

/** Where several nodes have a label, the first is meant. A label that none has stays as a missing node. */
export function resolved(format: string, reading: Reading, among: Node[] = reading.nodes): Reading {
  const ids = new Map(
    among
      .toReversed()
      .flatMap(({ id, label, aliases = [] }) => [label ?? id, ...aliases].map((name) => [cited(name), id] as const)),
  );
  const full = (end: string): string => (end.startsWith('@') ? (ids.get(end) ?? `${format}:${end.slice(1)}`) : end);
  const edges = reading.edges.map((edge) => ({ ...edge, src: full(edge.src), dst: full(edge.dst) }));
  return { ...reading, edges: edges.filter((edge) => edge.src !== edge.dst) };
}
