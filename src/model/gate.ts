import type { NodeType } from './graph.js';

export type GateTarget = { node: string } | { nodeType: NodeType } | { path: string };

/** The rules of `kind: builtin`, and every other `kind`. A file may spell them in any letter case, with `-` or `_`. */
export const BUILTIN_RULES = [
  'require_sections',
  'require_links',
  'max_missing_links',
  'requires-link',
  'ears',
  'no_placeholders',
  'no_open_questions',
  'compat',
  'dependency-check',
  'no-db-direct',
  'forbidden-imports',
  'secrets',
  'pii',
  'approval',
  'verified',
] as const;
export const GATE_KINDS = ['pattern', 'lint-rule', 'threshold', 'command', 'check', 'ai'] as const;
export type CheckName = (typeof BUILTIN_RULES)[number] | (typeof GATE_KINDS)[number];

/** The one form of `enforced_by`, for the code that runs a gate and the code that guards it alike. */
export interface Enforcement {
  /** Those that are switched on. Each checks its settings against its own schema when it runs. */
  checks: { name: CheckName; settings: unknown }[];
  /** The `rule` of its findings. */
  reportsAs: CheckName | 'document-quality';
  /** Why it cannot run. The gate is then an error wherever it applies. */
  fault?: { message: string; fix?: string };
}

export interface GateDefinition {
  active: boolean;
  level: 'block' | 'warn';
  /** Empty for a gate on the whole repository. */
  appliesTo: GateTarget[];
  enforcement: Enforcement;
  /** As written, to show in a diff. Nothing is decided by it. */
  enforcedBy: Record<string, unknown>;
  /** Globs of the files that the gate relies on. */
  protects: string[];
  summary?: string;
}
