import * as z from 'zod';
import { inAnyCase } from '../../model/any-case.js';
import type { GateDefinition, GateTarget } from '../../model/gate.js';
import { GLOB_LIMITS, isWithinLimits } from '../../model/globs.js';
import { NODE_TYPES, type Edge, type Node } from '../../model/graph.js';
import type { Reading } from '../format.js';
import { statusFields } from '../shared/status.js';
import { isRecord, listOf, readYaml, scalar, validated } from '../../parsing/yaml.js';
import { unknownStatus } from './document.js';
import { enforcementOf } from './enforcement.js';
import { defaultGateId, NATIVE } from './ids.js';
import { misspeltKeys } from './misspelt-keys.js';

const level = inAnyCase(z.enum(['block', 'enforce', 'warn']));

const withoutOverruledMode = (policy: unknown): unknown =>
  isRecord(policy) && policy.on_fail !== undefined ? { on_fail: policy.on_fail } : policy;

const glob = z.string().refine(isWithinLimits, `expected ${GLOB_LIMITS}`);

const target = z.union([
  z.string(),
  z.object({ node: z.string() }),
  z.object({ node_type: inAnyCase(z.enum(NODE_TYPES)) }),
  z.object({ path: glob }),
]);

export const gateSchema = z.object({
  id: z.string().optional().describe('By default, the id in the name of the file.'),
  type: scalar.optional().describe('A label.'),
  status: scalar.default('active').describe('Only an active gate runs.'),
  applies_to: listOf(target).default([]).describe('Nodes, types of node or globs. By default, the whole repository.'),
  enforced_by: z.looseObject({ kind: z.string().optional() }).describe('What the gate checks.'),
  policy: z
    .preprocess(withoutOverruledMode, z.object({ mode: level.optional(), on_fail: level.optional() }))
    .prefault({}),
  protects: listOf(glob).default([]).describe('Files that the gate relies on.'),
  docs: z.object({ summary: z.string().optional(), owner: scalar.optional() }).prefault({}),
});

const GATE_KEYS = {
  '': Object.keys(gateSchema.shape),
  policy: ['mode', 'on_fail'],
  docs: ['summary', 'owner'],
  enforced_by: ['kind', 'rule', 'rules', 'config', 'patterns', 'command', 'check', 'metric', 'threshold'],
  'enforced_by.patterns': ['glob', 'regex', 'label', 'negate'],
  'enforced_by.config': ['level', 'rules', 'paths', 'pattern', 'message'],
};

const GATE_STATUSES = [
  'active',
  'disabled',
  'inactive',
  'off',
  'paused',
  'draft',
  'proposed',
  'deprecated',
  'archived',
];

function asTarget(entry: z.infer<typeof target>): GateTarget {
  if (typeof entry === 'string') return { node: entry };
  return 'node_type' in entry ? { nodeType: entry.node_type } : entry;
}

export function readGate(text: string, path: string): Reading {
  const yaml = readYaml(text);
  const file = validated(yaml, gateSchema);
  const id = file.id?.trim() || defaultGateId(path);
  const status = file.status.trim().toLowerCase();
  const gate: GateDefinition = {
    active: status === 'active',
    level: (file.policy.on_fail ?? file.policy.mode ?? 'warn') === 'warn' ? 'warn' : 'block',
    appliesTo: file.applies_to.map(asTarget),
    enforcement: enforcementOf(file.enforced_by),
    enforcedBy: file.enforced_by,
    protects: file.protects,
    summary: file.docs.summary?.replace(/\s+/g, ' ').trim(),
  };
  const node: Node = {
    id,
    type: 'gate',
    title: gate.summary ?? file.type ?? id,
    path,
    line: yaml.lineOf(['id']),
    format: NATIVE,
    ...statusFields(file.status),
    kind: file.type,
    gate,
  };

  const edges = gate.appliesTo.flatMap((entry, index): Edge[] => {
    if (!('node' in entry)) return [];
    const line = yaml.lineOf(['applies_to', index]);
    return [{ type: 'gated_by', src: entry.node, dst: id, confidence: 1, evidence: 'applies_to', path, line }];
  });
  const diagnostics = misspeltKeys(yaml, path, GATE_KEYS);
  if (!GATE_STATUSES.includes(status)) diagnostics.push(unknownStatus(node, yaml.lineOf(['status']), GATE_STATUSES));
  return { nodes: [node], edges, diagnostics };
}
