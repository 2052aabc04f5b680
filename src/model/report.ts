import * as z from 'zod';
import { CHANGE_LEVELS } from './contract.js';
import { LEVELS } from './finding.js';
import { EDGE_TYPES, NODE_TYPES } from './graph.js';
import { TEST_RESULTS } from './test-results.js';

// The Report is a public format: fields may be added, and none may be removed or change its meaning.

const place = { path: z.string(), line: z.number().int() };
const waiver = z.object({ by: z.string(), reason: z.string() });

const finding = z.object({
  rule: z.string(),
  level: z.enum(LEVELS),
  /** False when the merge base has it too. Such a finding never blocks. */
  introduced: z.boolean(),
  message: z.string(),
  fix: z.string(),
  ...place,
  node: z.string().optional(),
  /** The name at fault, such as a missing id or section. */
  subject: z.string().optional(),
  gate: z.string().optional(),
  excerpt: z.string().optional(),
  /** The check run that shows it. */
  group: z.enum(['graph', 'drift', 'gates']),
  /** Names it in `/intent waive`. It depends on the content, not on the line. */
  fingerprint: z.string(),
  waived: waiver.optional(),
});

const gateResult = z.object({
  id: z.string(),
  level: z.enum(LEVELS),
  status: z.enum(['pass', 'fail', 'error', 'pending', 'skipped']),
  title: z.string(),
  ...place,
  /** Why it is pending or could not run. */
  reason: z.string().optional(),
  /** The CI check that it waits for. */
  waiting_for: z.string().optional(),
  /** Set while it is pending or in error, for `/intent waive`. */
  fingerprint: z.string().optional(),
  waived: waiver.optional(),
});

const edge = z.object({ type: z.enum(EDGE_TYPES), src: z.string(), dst: z.string() });

const riskFlag = z.object({
  kind: z.enum(['breaking-interface-change', 'policy-weakened', 'new-cross-component-dep', 'approved-spec-changed']),
  node: z.string(),
  detail: z.string(),
  severity: z.enum(['high', 'medium']),
});

const delta = z.object({
  operation: z.enum(['added', 'modified', 'removed', 'renamed']),
  /** The requirement of a main spec. */
  target: z.string(),
  renamed_to: z.string().optional(),
  /** Its text in the main spec, and its text once the proposal is merged into that. */
  before: z.string(),
  after: z.string(),
  /** The proposal had this delta at the merge base, and has dropped it. */
  withdrawn: z.boolean().optional(),
});

const nodeChange = z.object({
  id: z.string(),
  change: z.enum(['added', 'changed', 'removed', 'archived']),
  type: z.enum(NODE_TYPES),
  title: z.string(),
  label: z.string().optional(),
  parent: z.string().optional(),
  ...place,
  status: z.object({ from: z.string().optional(), to: z.string().optional() }).optional(),
  /** Each part whose text differs. One side is empty when the part is new or gone. */
  sections: z.array(z.object({ name: z.string(), before: z.string(), after: z.string() })),
  kind: z.string().optional(),
  /** The files that a spec which is a folder gains and loses, from that folder. Their text is not in `sections`. */
  files: z.object({ added: z.array(z.string()), removed: z.array(z.string()) }).optional(),
  /** A proposal's deltas that this pull request writes, edits or withdraws. */
  deltas: z.array(delta).optional(),
  /** The proposal, archived by this pull request, whose deltas account for all of this change. */
  merged_from: z.string().optional(),
});

const progress = z.object({
  spec: z.string(),
  of: z.enum(['task', 'requirement']),
  done: z.number().int(),
  total: z.number().int(),
  /** The boxes that this pull request ticks, and those it clears. */
  ticked: z.array(z.string()),
  unticked: z.array(z.string()),
});

const impact = z.object({
  node: z.string(),
  via: z.array(z.string()),
  depth: z.number().int(),
  confidence: z.number(),
  band: z.enum(['green', 'amber', 'gray']),
});

const contractResult = z.object({
  /** The interface, when the contract belongs to one. */
  node: z.string().optional(),
  path: z.string(),
  consumers: z.array(z.string()),
  changes: z.array(z.object({ rule: z.string(), level: z.enum(CHANGE_LEVELS), message: z.string(), ...place })),
});

const strength = z.enum(['stated', 'inferred']);
const linkedLine = z.object({ ...place, strength });

const linkedTest = linkedLine.extend({
  /** Missing where only its file is known. */
  name: z.string().optional(),
  /** The scenario that it is named after. */
  scenario: z.string().optional(),
  /** Missing when no results were given. */
  result: z.enum(TEST_RESULTS).optional(),
  /** Why it failed, or why no pass can be credited to it. */
  message: z.string().optional(),
});

const wording = z.object({
  text: z.string(),
  scenarios: z.array(z.object({ name: z.string(), steps: z.array(z.string()) })),
});

const edit = z.object({
  kind: z.enum(['added', 'changed', 'removed', 'renamed', 'ticked']),
  /** The proposal whose delta this is. `before` is then the requirement that it modifies. */
  proposal: z.string().optional(),
  before: wording.optional(),
  after: wording.optional(),
});

const checked = z.object({
  files: z.number().int(),
  /** How many requirements are in force, or where a format has none, its tasks or documents. */
  against: z.number().int(),
  of: z.enum(NODE_TYPES),
  specs: z.number().int(),
  formats: z.array(z.string()),
  /** Missing when no results were given. */
  test_results: z.number().int().optional(),
});

const touched = z.object({
  /** A requirement. Where a format has none, a task or a document. */
  node: z.string(),
  spec: z.string(),
  title: z.string(),
  label: z.string().optional(),
  ...place,
  /** The pull request adds, edits, removes or ticks it, or proposes to. */
  edited: z.boolean(),
  edit: edit.optional(),
  strength,
  /** The chance that the pull request touches it. From 0.8 it counts as sure. */
  confidence: z.number(),
  reason: z.string(),
  /** The reason for its inferred code and tests, where `reason` is another. */
  guess: z.string().optional(),
  code: z.array(linkedLine),
  /** Its stated tests, and the changed ones that seem to be its own. At most 100. */
  tests: z.array(linkedTest),
  /** Its scenarios' names, when every test of the tree was read. */
  scenarios: z.array(z.string()).optional(),
});

export const reportSchema = z.object({
  version: z.literal('1.0'),
  base: z.string(),
  head: z.string(),
  merge_base: z.string(),
  verdict: z.enum(['pass', 'fail', 'pending']),
  /** In `report` mode the verdict is always `pass`, and the findings say what would block. */
  mode: z.enum(['enforce', 'report']),
  /** The config's `comment`. */
  comment: z.enum(['auto', 'findings']),
  checked,
  diff: z.object({
    nodes_added: z.array(z.string()),
    nodes_changed: z.array(z.string()),
    nodes_removed: z.array(z.string()),
    edges_added: z.array(edge),
    edges_removed: z.array(edge),
    risk_flags: z.array(riskFlag),
  }),
  changes: z.array(nodeChange),
  progress: z.array(progress),
  impact: z.array(impact),
  findings: z.array(finding),
  gates: z.array(gateResult),
  /** The likeliest first. At most 20 are inferred. */
  touched: z.array(touched),
  /** Changed code that serves no requirement that we can find. */
  unlinked: z.array(z.string()),
  contracts: z.array(contractResult),
  /** The measures of coverage that the pull request moves, as counts of covered things. */
  coverage: z.array(z.object({ measure: z.string(), before: z.number(), after: z.number(), total: z.number() })),
  /** The issues that merging would open. `built` counts the requirements that need none, having code and tests. */
  issues: z.array(
    z.object({ spec: z.string(), count: z.number().int(), waves: z.number().int(), built: z.number().int() }),
  ),
  /** Waiver comments that had no effect, by the comment's id. */
  refused_waivers: z.array(z.object({ id: z.string(), author: z.string(), reason: z.string() })),
  /** Present when the repository has no spec at all, so that a pass says little. */
  no_spec: z.object({ looked_in: z.array(z.string()) }).optional(),
  /** What was not checked, and other things worth a line. */
  notes: z.array(z.string()),
});

export type Report = z.infer<typeof reportSchema>;
export type Finding = z.infer<typeof finding>;
export type GateResult = z.infer<typeof gateResult>;
export type RiskFlag = z.infer<typeof riskFlag>;
export type NodeChange = z.infer<typeof nodeChange>;
export type Progress = z.infer<typeof progress>;
export type Touched = z.infer<typeof touched>;
export type LinkedTest = z.infer<typeof linkedTest>;
export type Wording = z.infer<typeof wording>;
export type Impact = z.infer<typeof impact>;
export type ContractResult = z.infer<typeof contractResult>;
export type Verdict = Report['verdict'];
