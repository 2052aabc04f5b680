import { componentsAt, componentsOf } from '../graph/components.js';
import { activeGates, coversFile, coversNode, type Gate } from '../graph/gate-scope.js';
import { fileMeant, isRetired } from '../graph/governance.js';
import type { Graph } from '../graph/graph.js';
import type { Intent } from '../graph/intent.js';
import { addTo, unique } from '../model/collections.js';
import { digest } from '../model/digest.js';
import type { Node } from '../model/graph.js';
import type { IssuePlan, IssuesPer, PlannedIssue, TaskIdentity } from '../model/issue-plan.js';
import { shortName } from '../render/change-tree.js';
import { childBody, parentBody, planIndex, type ChildFacts, type FileUrl } from '../render/issues/bodies.js';
import { flatQuote } from '../render/issues/spec-text.js';
import { childTitles, parentTitle } from '../render/issues/titles.js';
import type { WorkInCode } from './built.js';
import { findSpec } from './find.js';
import { criteriaOf, workOf } from './order.js';
import { requirementGuesser, servedBy } from './served.js';
import { totalsOf, unitsOf, type Units } from './units.js';

export interface PlanOptions extends Partial<WorkInCode> {
  fileUrl?: FileUrl;
  /** Adds the waves and the table of requirements to the parent by task. On GitHub they are added by issue. */
  withIndex?: boolean;
}

// GitHub's limit. A comma would split a label in a search.
const asLabel = (text: string): string => text.replaceAll(',', ' ').slice(0, 50).trim();

const identityOf = (node: Node): TaskIdentity => ({
  key: node.id,
  fingerprint: digest(node.title.toLowerCase()),
  positional: node.positional ?? false,
});

const pathsOf = (intent: Intent, node: Node): string[] =>
  unique((node.codePaths ?? []).map((path) => fileMeant(intent, node, path) ?? path));

/** The components of its own files, or else of its spec. */
function componentsFor(intent: Intent, node: Node): Node[] {
  const byFiles = pathsOf(intent, node).flatMap((path) => componentsAt(intent.graph, path).slice(0, 1));
  return byFiles.length > 0 && node.parent ? unique(byFiles) : componentsOf(intent.graph, node);
}

const workIn = (node: Node, members: Node[]): Node[] => (members.length > 0 ? members : [node]);

function labelsOf(intent: Intent, node: Node, work: Node[]): string[] {
  const priority = node.priority ?? intent.graph.documentOf(node).priority;
  const components = work
    .flatMap((each) => componentsFor(intent, each))
    .map((component) => `component:${shortName(component).replace(/^COMP-/i, '')}`);
  const sizes = [priority && `priority:${priority}`, node.effort && `effort:${node.effort}`].filter(
    (label) => label !== undefined,
  );
  return unique([...intent.config.issues.labels, ...components, ...sizes].map(asLabel));
}

/** The gates on the code that it will touch, and on the interfaces that its spec provides. */
function gatesFor(intent: Intent, node: Node): Gate[] {
  const { graph } = intent;
  const touched = [...componentsFor(intent, node), ...graph.targets(graph.documentOf(node).id, 'provides')];
  return activeGates(graph).filter(
    (gate) =>
      touched.some((each) => coversNode(gate, graph, each)) ||
      pathsOf(intent, node).some((path) => coversFile(gate, intent, path)),
  );
}

function childrenOf(
  intent: Intent,
  spec: Node,
  units: Units,
  { fileUrl, built, untested }: PlanOptions,
): PlannedIssue[] {
  const { graph } = intent;
  const titleOf = childTitles(spec, [...units.open.map(({ node }) => node), ...units.finished, ...units.built]);
  const guess = requirementGuesser(graph, spec);
  return units.open.map(({ node, members, blockers, phaseBlockers, wave }) => {
    const all = [node, ...members];
    const cited =
      node.type === 'task'
        ? unique(all.flatMap((each) => servedBy(graph, each)))
        : graph.targets(node.id, 'belongs_to').filter(({ parent }) => parent);
    const isGuess = node.type === 'task' && cited.length === 0;
    const words = [node.group?.title, ...all.map(({ title, text }) => text ?? title)].join(' ');
    const facts: ChildFacts = {
      node,
      spec,
      members: members.map((each) => ({ node: each, isDone: Boolean(each.done || built?.has(each)) })),
      requirements: isGuess ? guess(words) : cited,
      isGuess,
      lacksOnlyTest: untested?.has(node) ?? false,
      paths: unique(all.flatMap((each) => [...pathsOf(intent, each), ...(untested?.get(each) ?? [])])),
      gates: unique(workIn(node, members).flatMap((each) => gatesFor(intent, each))),
    };
    return {
      ...identityOf(node),
      title: titleOf(node),
      body: childBody(facts, fileUrl),
      labels: labelsOf(intent, node, workIn(node, members)),
      parent: spec.id,
      blocked_by: blockers.map(({ id }) => id),
      phase_blockers: phaseBlockers.map(({ id }) => id),
      quotes: [node, ...cited].map(flatQuote),
      wave,
    };
  });
}

function requirementTable(graph: Graph, spec: Node, units: Units, built: Set<Node>): IssuePlan['requirements'] {
  const keyOf = new Map(units.open.flatMap(({ node, members }) => members.map((member) => [member, node.id])));
  const servers = new Map<Node, string[]>();
  for (const node of workOf(graph, spec))
    for (const requirement of servedBy(graph, node)) addTo(servers, requirement, keyOf.get(node) ?? node.id);
  return criteriaOf(graph, spec)
    .filter((criterion) => !built.has(criterion) && !isRetired(criterion))
    .map((criterion) => ({
      label: shortName(criterion),
      text: criterion.title,
      served_by: unique(servers.get(criterion) ?? []),
    }));
}

function planPer(per: IssuesPer, intent: Intent, spec: Node, options: PlanOptions): IssuePlan {
  const { graph } = intent;
  const { fileUrl, withIndex, built = new Set() } = options;
  const units = unitsOf(graph, spec, per, built);
  const requirements = requirementTable(graph, spec, units, built);
  const parent: PlannedIssue = {
    ...identityOf(spec),
    title: parentTitle(spec),
    body: [parentBody(spec, fileUrl), withIndex && planIndex(units.open, requirements)].filter(Boolean).join('\n\n'),
    labels: labelsOf(intent, spec, [spec]),
    parent: null,
    blocked_by: [],
    wave: 1,
  };
  return {
    spec: spec.id,
    per,
    totals: totalsOf(graph, spec, units, built),
    issues: [parent, ...childrenOf(intent, spec, units, options)],
    finished: units.finished.map(identityOf),
    built: units.built.map(identityOf),
    requirements,
  };
}

/** One issue for the spec, and one for each open task or group. Where it has no tasks, its criteria stand for them. */
export function planIssues(intent: Intent, specId: string, options: PlanOptions = {}): IssuePlan {
  const spec = findSpec(intent, specId);
  const { per } = intent.config.issues;
  const otherShape = planPer(per === 'task' ? 'group' : 'task', intent, spec, options);
  return { ...planPer(per, intent, spec, options), otherShape };
}
