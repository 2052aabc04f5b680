import { findNode } from '../graph/find.js';
import { nextFreeId } from '../graph/free-id.js';
import type { Intent } from '../graph/intent.js';
import { CannotJudge } from '../model/errors.js';
import { quoted, quotedList } from '../model/finding.js';
import { NODE_TYPES } from '../model/graph.js';
import { nativePath } from './names.js';
import { yamlText, type NewNode } from './new-node.js';

interface Recipe {
  summary: string;
  /** What must follow the target on the command line. */
  needs?: string;
  enforcedBy(values: string[]): object;
}

const builtin = (rule: string, summary: string): Recipe => ({ summary, enforcedBy: () => ({ kind: 'builtin', rule }) });
const documents = (summary: string, ...rules: unknown[]): Recipe => ({
  summary,
  enforcedBy: () => ({ kind: 'builtin', rules }),
});
const compat = builtin('compat', 'The contract gets no breaking change');

export const GATE_RECIPES: Record<string, Recipe> = {
  compat,
  'openapi-break': compat,
  'dependency-check': builtin('dependency-check', 'Imports stay within the allowed dependencies'),
  'no-db-direct': builtin('no-db-direct', 'Nothing here reaches the database directly'),
  'forbidden-imports': {
    summary: 'Some paths and packages are not imported',
    needs: 'the globs to forbid',
    enforcedBy: (imports) => ({ kind: 'builtin', rule: 'forbidden-imports', config: { imports } }),
  },
  secrets: builtin('secrets', 'No secret is added'),
  pii: builtin('pii', 'No personal data is added'),
  approval: builtin('approval', 'An owner has approved this version'),
  verified: builtin('verified', 'What is called done has a test that passed'),
  'requires-link': {
    summary: 'A spec links what it needs to go live',
    needs: 'the types to link, such as rollout',
    enforcedBy: (types) => ({ kind: 'builtin', rule: 'requires-link', config: { types } }),
  },
  'spec-quality': documents(
    'A spec is complete',
    { require_sections: ['Intent', 'Design', 'Acceptance Criteria'] },
    { require_links: ['Belongs to'] },
    'no_placeholders',
    'no_open_questions',
  ),
  ears: documents('Acceptance criteria are in the EARS form', 'ears'),
  'lint-rule': {
    summary: 'Specs and decisions have a status, and specs have criteria',
    enforcedBy: (checks) => ({
      kind: 'lint-rule',
      checks:
        checks.length > 0
          ? checks
          : ['all_specs_have_acceptance_criteria', 'all_specs_have_status', 'all_adrs_have_status'],
    }),
  },
  threshold: {
    summary: 'Enough components have a spec',
    enforcedBy: ([percent = '80']) => ({
      kind: 'threshold',
      metric: 'intent_coverage',
      threshold: Number.parseFloat(percent),
    }),
  },
  pattern: {
    summary: 'A pattern is not added',
    needs: 'a regular expression',
    enforcedBy: (expressions) => ({ kind: 'pattern', patterns: expressions.map((regex) => ({ glob: '**', regex })) }),
  },
  command: {
    summary: 'A command succeeds',
    needs: 'the command, after `--`',
    enforcedBy: (command) => ({ kind: 'command', command }),
  },
  check: {
    summary: 'A CI check passes',
    needs: "the check's name",
    enforcedBy: (words) => ({ kind: 'check', name: words.join(' ') }),
  },
  ai: {
    summary: 'A model finds no criterion violated',
    enforcedBy: (words) => ({ kind: 'ai', prompt: words.join(' ') || undefined }),
  },
};

/** A node, a type of node such as `spec`, a glob, or `all`. */
function targetsOf({ graph }: Intent, target: string): object[] {
  if (target === 'all') return [];
  if (NODE_TYPES.some((type) => type === target)) return [{ node_type: target }];
  if (target.includes('*')) return [{ path: target }];
  return [{ node: (graph.get(`COMP-${target}`) ?? findNode(graph, target)).id }];
}

export interface GateRequest {
  kind: string;
  target: string;
  values?: string[];
  mode: 'block' | 'warn';
  id?: string;
}

export function newGate(
  intent: Intent,
  { kind, target, values = [], mode, id = nextFreeId(intent.graph, 'GATE-') }: GateRequest,
): NewNode {
  const recipe = Object.hasOwn(GATE_RECIPES, kind) ? GATE_RECIPES[kind] : undefined;
  if (!recipe)
    throw new CannotJudge(
      `There is no kind of gate ${quoted(kind)}. Use ${quotedList(Object.keys(GATE_RECIPES), 30, 'or')}.`,
    );
  if (recipe.needs && values.length === 0)
    throw new CannotJudge(`After the target, a ${quoted(kind)} gate needs ${recipe.needs}.`);
  const gate = {
    id,
    type: kind,
    status: 'active',
    applies_to: targetsOf(intent, target),
    enforced_by: recipe.enforcedBy(values),
    policy: { mode },
    docs: { summary: recipe.summary },
  };
  return { id, path: nativePath(intent, 'gates', `${id}-${kind}.yaml`), content: yamlText(gate) };
}
