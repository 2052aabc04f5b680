import * as z from 'zod';
import { listOf } from '../parsing/yaml.js';
import { mayJudge, coversNode } from '../graph/gate-scope.js';
import { isRetired } from '../graph/governance.js';
import type { Graph } from '../graph/graph.js';
import { quoted, type Problem } from '../model/finding.js';
import type { Node, NodeType } from '../model/graph.js';
import { settingsOf, type Check, type GateContext, type DescribedCheck } from './check.js';

const DRAFT_DAYS = 30;
const DAY = 24 * 60 * 60 * 1000;

interface Lint {
  type?: NodeType;
  fix: string;
  /** What is wrong with a node, in words that follow its id. */
  faultOf(node: Node, graph: Graph, context: GateContext): string | false | Promise<string | false>;
}

/** From its `date`, or else from the commit that added its file. */
async function ageInDays(node: Node, { runtime }: GateContext): Promise<number> {
  const written = Date.parse(typeof node.attributes?.date === 'string' ? node.attributes.date : '');
  if (!Number.isNaN(written)) return (Date.now() - written) / DAY;
  const args = [
    'log',
    '-1',
    '--no-renames',
    '--diff-filter=A',
    '--format=%at',
    runtime.headCommit ?? 'HEAD',
    '--',
    node.path,
  ];
  const seconds = (await runtime.repository.git(args)).trim();
  return seconds ? (Date.now() - Number(seconds) * 1000) / DAY : 0;
}

const hasStatus = (type: NodeType): Lint => ({
  type,
  fix: 'Give it one, such as `status: proposed`.',
  faultOf: (node) => !node.status && !node.statusText && 'has no status',
});

const LINTS = {
  all_specs_have_acceptance_criteria: {
    type: 'spec',
    fix: 'List how to tell that it is done, under `## Acceptance Criteria`.',
    faultOf: (node, graph) =>
      !isRetired(node) &&
      !node.deltas?.length &&
      !graph.partsOf(node.id).some(({ type }) => type === 'requirement') &&
      'has no acceptance criteria',
  },
  all_specs_have_status: hasStatus('spec'),
  all_adrs_have_status: hasStatus('adr'),
  no_dangling_references: {
    fix: 'Add what it points at, or remove the link.',
    faultOf(node, graph) {
      const broken = graph.dangling.find((edge) => !edge.external && !node.parent && edge.path === node.path);
      return (
        broken !== undefined &&
        `links to ${quoted(graph.get(broken.dst) ? broken.src : broken.dst)}, which does not exist`
      );
    },
  },
  no_draft_adrs_older_than_30_days: {
    type: 'adr',
    fix: 'Decide it: accept or reject it.',
    faultOf: async (node, _, context) =>
      node.status === 'draft' &&
      (await ageInDays(node, context)) > DRAFT_DAYS &&
      `has been a draft for more than ${DRAFT_DAYS} days`,
  },
} satisfies Record<string, Lint>;

const settingsSchema = z.object({ checks: listOf(z.enum(Object.keys(LINTS) as (keyof typeof LINTS)[])) });

const runLintRule: Check = async (context) => {
  const { base, head, diff } = context.change;
  const edited = new Set([...diff.added, ...diff.changed.map(({ after }) => after)]);
  const problems: Problem[] = [];
  for (const lint of settingsOf(context, settingsSchema).checks.map((name): Lint => LINTS[name])) {
    for (const node of lint.type ? head.graph.ofType(lint.type) : head.graph.nodes.values()) {
      if (!mayJudge(context.gate, head.graph, node)) continue;
      const fault = await lint.faultOf(node, head.graph, context);
      // A check that names its type of document judges all of them, unless the gate is for certain nodes.
      const isForTypes = context.gate.gate.appliesTo.every((target) => 'nodeType' in target);
      if (!fault || !(isForTypes || coversNode(context.gate, head.graph, node))) continue;
      const before = edited.has(node) ? undefined : base.graph.get(node.id);
      const existing = before !== undefined && (await lint.faultOf(before, base.graph, context)) === fault;
      problems.push({
        message: `${quoted(node.id)} ${fault}.`,
        fix: lint.fix,
        path: node.path,
        line: node.line,
        node: node.id,
        existing,
      });
    }
  }
  return { problems };
};

export const lintRule: DescribedCheck = {
  failsWhen: 'A document newly fails one of the listed checks, or is edited and still fails it.',
  why: 'Documents stay comparable when all meet the same minimum.',
  run: runLintRule,
};
