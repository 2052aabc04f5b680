import type { NodeType } from './graph.js';

export type GateTarget = { node: string } | { nodeType: NodeType } | { path: string };

export interface GateDefinition {
  active: boolean;
  level: 'block' | 'warn';
  /** Empty for a gate on the whole repository. */
  appliesTo: GateTarget[];
  /** As written. The gate's kind checks it against its own schema when it runs. */
  enforcedBy: Record<string, unknown>;
  /** Globs of the files that the gate relies on. */
  protects: string[];
  summary?: string;
}
