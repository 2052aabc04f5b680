import { componentsAt, componentsOf } from '../graph/components.js';
import { activeGates, coversFile, coversNode, type Gate } from '../graph/gate-scope.js';
import { fileMeant } from '../graph/governance.js';
import type { Graph } from '../graph/graph.js';
import type { Intent } from '../graph/intent.js';
import { addTo, unique } from '../model/collections.js';
import { digest } from '../model/digest.js';
import type { Node } from '../model/graph.js';
import type { IssuePlan, PlannedIssue } from '../model/issue-plan.js';
import { shortName } from '../render/change-tree.js';
import { childBody, childTitle, parentBody, parentTitle, planIndex, type FileUrl } from '../render/issue-text.js';
import { findSpec } from './find.js';
import { criteriaOf, stepsOf, workOf, type Step } from './order.js';

export interface PlanOptions {
  fileUrl?: FileUrl;
  /** Adds the waves and the table of requirements to the parent by task. On GitHub they are added by issue. */
  withIndex?: boolean;
}

// GitHub's limit. A comma would split a label in a search.
const asLabel = (text: string): string => text.replaceAll(',', ' ').slice(0, 50).trim();

const identityOf = (node: Node): IssuePlan['finished'][number] => ({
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

function labelsOf(intent: Intent, node: Node): string[] {
  const priority = node.priority ?? intent.graph.documentOf(node).priority;
  const components = componentsFor(intent, node).map(
    (component) => `component:${shortName(component).replace(/^COMP-/i, '')}`,
  );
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

/** The requirements that a task serves. Serving a group of criteria is serving each. */
function servedBy(graph: Graph, node: Node): Node[] {
  if (node.type === 'requirement') return [node];
  const served = new Set(graph.targets(node.id, 'implements', 'verifies').filter(({ type }) => type === 'requirement'));
  for (const requirement of served)
    for (const inner of graph.sources(requirement.id, 'belongs_to'))
      if (inner.type === 'requirement') served.add(inner);
  return [...served];
}

/** A proposal has no criteria of its own. What must hold is in the requirements that it adds or rewrites. */
function goalsOf(graph: Graph, spec: Node): Node[] {
  const proposed = (spec.deltas ?? [])
    .filter(({ operation }) => operation === 'added' || operation === 'modified')
    .map(({ target, title, text, path, line }): Node => {
      return { id: target, type: 'requirement', title, text, path, line, format: spec.format, positional: true };
    });
  return [...criteriaOf(graph, spec), ...proposed];
}

function childOf(intent: Intent, spec: Node, step: Step, fileUrl?: FileUrl): PlannedIssue {
  const { node, blockers, phaseBlockers, wave } = step;
  const { graph } = intent;
  const requirements =
    node.type === 'task' ? servedBy(graph, node) : graph.targets(node.id, 'belongs_to').filter(({ parent }) => parent);
  const criteria = node.type === 'task' && requirements.length === 0 ? goalsOf(graph, spec) : [];
  const facts = { node, spec, requirements, criteria, paths: pathsOf(intent, node), gates: gatesFor(intent, node) };
  return {
    ...identityOf(node),
    title: childTitle(node, spec),
    body: childBody(facts, fileUrl),
    labels: labelsOf(intent, node),
    parent: spec.id,
    blocked_by: blockers.map(({ id }) => id),
    phase_blockers: phaseBlockers.map(({ id }) => id),
    wave,
  };
}

/** One issue for the spec, and one for each open task, or for each open criterion where it has no tasks. */
export function planIssues(intent: Intent, specId: string, { fileUrl, withIndex }: PlanOptions = {}): IssuePlan {
  const { graph } = intent;
  const spec = findSpec(intent, specId);
  const work = workOf(graph, spec);
  const steps = stepsOf(graph, spec);
  const servers = new Map<Node, string[]>();
  for (const node of work) for (const requirement of servedBy(graph, node)) addTo(servers, requirement, node.id);
  const requirements = criteriaOf(graph, spec).map((criterion) => ({
    label: shortName(criterion),
    text: criterion.title,
    served_by: servers.get(criterion) ?? [],
  }));

  const parent: PlannedIssue = {
    ...identityOf(spec),
    title: parentTitle(spec),
    body: [parentBody(spec, fileUrl), withIndex && planIndex(steps, requirements)].filter(Boolean).join('\n\n'),
    labels: labelsOf(intent, spec),
    parent: null,
    blocked_by: [],
    wave: 1,
  };
  return {
    spec: spec.id,
    issues: [parent, ...steps.map((step) => childOf(intent, spec, step, fileUrl))],
    finished: work.filter((node) => node.done).map(identityOf),
    requirements,
  };
}
