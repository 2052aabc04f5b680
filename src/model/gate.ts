import type { NodeType } from './graph.js';

export type GateTarget = { node: string } | { nodeType: NodeType };

export interface GateDefinition {
  active: boolean;
  level: 'block' | 'warn';
  appliesTo: GateTarget[];
  /** As written. The gate's kind checks it against its own schema when it runs. */
  enforcedBy: Record<string, unknown>;
  /** Globs of the files that the gate relies on. */
  protects: string[];
  summary?: string;
}
