// From a requirement down to its code, and from a line up to why it exists.
import { CannotJudge } from '../model/errors.js';
import { unique, uniqueBy } from '../model/collections.js';
import { quoted } from '../model/finding.js';
import type { EdgeType, Node } from '../model/graph.js';
import { componentsAt, holdersOf, specsOf } from '../graph/components.js';
import { publicNode, type PublicNode } from './export.js';
import { findNodeOrExplain } from '../graph/find.js';
import { isRetired } from '../graph/governance.js';
import type { Graph } from '../graph/graph.js';
import type { Intent } from '../graph/intent.js';
import { targetsOf } from '../trace/inferred/targets.js';
import type { InferredLink } from '../trace/inferred/tree-links.js';
import type { Links } from '../trace/links.js';
import type { CodeLink } from '../trace/stated/links.js';

export type Target = { node: Node } | { path: string; line?: number };

export interface CodePlace {
  path: string;
  line: number;
  /** The declaration, where the link is about one. */
  name?: string;
  confidence: number;
  evidence: string;
}

export interface TraceRow {
  node: PublicNode;
  code: CodePlace[];
  tests: CodePlace[];
  /** Guesses at further code and tests, the likeliest first. */
  inferred: Omit<InferredLink, 'node'>[];
  /** The tasks that serve it. */
  tasks: string[];
}

export interface NodeTrace {
  node: PublicNode;
  /** What holds it, from its spec outwards. */
  within: string[];
  /** The node, then its requirements and tasks. For a component, its specs. */
  rows: TraceRow[];
}

export interface Reason {
  node: PublicNode;
  type: EdgeType;
  confidence: number;
  evidence: string;
  /** Nobody wrote it down, and `evidence` is why we think so. */
  inferred?: true;
  /** The declaration that the link is about. */
  name?: string;
  within: string[];
  /** The decisions behind it. */
  decisions: string[];
}

export interface FileTrace {
  path: string;
  line?: number;
  reasons: Reason[];
}

const BY_COMPONENT = 0.5;

/** What a person means by `ID`, `PATH` or `PATH:LINE`. A file that defines nodes means the one at that line. */
export function findTarget(intent: Intent, written: string): Target {
  const { graph, snapshot } = intent;
  const exact = graph.get(written);
  if (exact) return { node: exact };
  const place = written.replaceAll('\\', '/').replace(/^\.\//, '');
  const [, path = place, digits] = snapshot.files.has(place) ? [] : (/^(.+?):(\d+)(?::\d+)?$/.exec(place) ?? []);
  if (!snapshot.files.has(path)) return { node: findNodeOrExplain(intent, written, path) };
  const line = digits === undefined ? undefined : Number(digits);
  if (line === 0) throw new CannotJudge(`The lines of ${quoted(path)} count from 1.`);
  const defined = graph.inFile(path);
  const atLine = defined.findLast(
    (node) => line !== undefined && node.path === path && node.line <= line && line <= (node.endLine ?? node.line),
  );
  const node = atLine ?? defined.find(({ parent }) => !parent);
  return node ? { node } : { path, line };
}

export function placeOf({ src, path, line, declaration, confidence, evidence }: CodeLink): CodePlace {
  return {
    path: src,
    line: declaration?.line ?? (path === src ? line : 1),
    name: declaration?.name,
    confidence,
    evidence,
  };
}

/** A node and the requirements that refine it: a design item covers a requirement, a criterion is part of a story. */
function withRefinements(graph: Graph, node: Node): Node[] {
  const found = new Set([node]);
  for (const each of node.type === 'requirement' ? found : [])
    for (const source of graph.sources(each.id, 'implements', 'belongs_to'))
      if (source.type === 'requirement') found.add(source);
  return [...found];
}

function rowOf({ graph }: Intent, trace: Links, node: Node): TraceRow {
  const links = withRefinements(graph, node).flatMap(({ id, label }) =>
    (trace.toNode.get(id) ?? []).map((link) =>
      id === node.id ? link : { ...link, evidence: `through ${label ?? id}` },
    ),
  );
  const places = (type: EdgeType): CodePlace[] => links.filter((link) => link.type === type).map(placeOf);
  // Some formats keep their tests among the specs.
  const writtenTests = graph
    .to(node.id, 'verifies')
    .map(({ path, line, confidence, src }) => ({ path, line, confidence, evidence: `verified by ${src}` }));
  const distinct = (all: CodePlace[]): CodePlace[] => uniqueBy(all, ({ path, line }) => `${path}:${line}`);
  return {
    node: publicNode(node),
    code: distinct(places('implements')),
    tests: distinct([...places('verifies'), ...writtenTests]),
    inferred: (trace.inferred.toNode.get(node.id) ?? []).map(({ node: _, ...link }) => link),
    tasks: graph.sources(node.id, 'implements').flatMap(({ id, type }) => (type === 'task' ? [id] : [])),
  };
}

const idsAround = (graph: Graph, node: Node): string[] =>
  holdersOf(graph, node).flatMap(({ id }) => (id === node.id ? [] : [id]));

export function traceNode(intent: Intent, trace: Links, node: Node): NodeTrace {
  const { graph } = intent;
  const documents = [node, ...(node.type === 'component' ? specsOf(graph, node.id) : [])];
  const nodes = documents.flatMap((document) => [document, ...graph.partsOf(document.id)]);
  return {
    node: publicNode(node),
    within: idsAround(graph, node),
    rows: nodes.map((each) => rowOf(intent, trace, each)),
  };
}

/** The strongest reasons first. A link to one declaration says nothing of the lines outside it. */
export function traceFile({ graph }: Intent, trace: Links, path: string, line?: number): FileTrace {
  const reason = (node: Node, link: Pick<Reason, 'type' | 'confidence' | 'evidence' | 'name' | 'inferred'>): Reason => {
    const decisions = [node, graph.documentOf(node)].flatMap(({ id }) => graph.targets(id, 'decided_by'));
    return {
      node: publicNode(node),
      ...link,
      within: idsAround(graph, node),
      decisions: unique(decisions.map(({ id }) => id)),
    };
  };
  const coversLine = ({ declaration, line: tagLine }: CodeLink): boolean =>
    line === undefined || !declaration || (Math.min(tagLine, declaration.line) <= line && line <= declaration.endLine);
  const linked = (trace.fromFile.get(path) ?? [])
    .filter(coversLine)
    .map(({ dst, type, confidence, evidence, declaration }) =>
      reason(graph.get(dst)!, { type, confidence, evidence, name: declaration?.name }),
    );
  const byComponent = componentsAt(graph, path).flatMap((component) => {
    const evidence = `paths of ${component.id}`;
    const specs = specsOf(graph, component.id).filter((spec) => !isRetired(spec));
    return [
      reason(component, { type: 'belongs_to', confidence: 1, evidence }),
      ...specs.map((spec) => reason(spec, { type: 'implements', confidence: BY_COMPONENT, evidence })),
    ];
  });
  const guessed = (trace.inferred.fromFile.get(path) ?? []).map(({ node, kind, confidence, reason: evidence }) =>
    reason(graph.get(node)!, {
      type: kind === 'test' ? 'verifies' : 'implements',
      confidence,
      evidence,
      inferred: true,
    }),
  );
  const isKnown = new Set(linked.map(({ node }) => node.id));
  return {
    path,
    line,
    reasons: [...linked, ...[...guessed, ...byComponent].filter(({ node }) => !isKnown.has(node.id))],
  };
}

/** The requirements of the specs that are in force. Where there is none, whatever stands for one. */
function liveRequirements(graph: Graph): Node[] {
  const nodes = targetsOf(graph).map(({ id }) => graph.get(id)!);
  const requirements = nodes.filter(({ type }) => type === 'requirement');
  return requirements.length > 0 ? requirements : nodes;
}

/** The traceability table: a row for each requirement. */
export const traceMatrix = (intent: Intent, trace: Links): TraceRow[] =>
  liveRequirements(intent.graph).map((node) => rowOf(intent, trace, node));
