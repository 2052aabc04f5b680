import type { Diagnostic, Level } from '../model/finding.js';
import type { Edge, Node } from '../model/graph.js';
import type { Source } from './source.js';

export interface Reading {
  nodes: Node[];
  edges: Edge[];
  diagnostics: Diagnostic[];
  /** What `intent index` says about files that were passed over. These are no findings. */
  notices?: string[];
}

/** A spec format. Its reader also detects it: where the format is not in use, it finds nothing, and cheaply. */
export interface Format {
  name: string;
  /** Its files can say that a spec is approved, so `spec-not-approved` applies. */
  recordsApproval?: boolean;
  /**
   * Its own checks and their default levels. A diagnostic names one as `<format>/<check>`. Two are run for any format
   * that lists them: `duplicate-id` and `unresolved-reference`.
   */
  checks?: Record<string, Exclude<Level, 'block'>>;
  read(source: Source): Promise<Reading>;
}

export const emptyReading = (): Reading => ({ nodes: [], edges: [], diagnostics: [] });

export function mergeReadings(readings: Iterable<Reading>): Reading {
  // Plain loops, because `flatMap` is many times slower on tens of thousands of nodes.
  const merged = emptyReading();
  for (const { nodes, edges, diagnostics, notices } of readings) {
    for (const node of nodes) merged.nodes.push(node);
    for (const edge of edges) merged.edges.push(edge);
    for (const diagnostic of diagnostics) merged.diagnostics.push(diagnostic);
    if (notices) merged.notices = [...(merged.notices ?? []), ...notices];
  }
  return merged;
}
