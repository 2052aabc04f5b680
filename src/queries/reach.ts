// All that a change to one node or file reaches.
import { readCodeOwners } from '../config/codeowners.js';
import { uniqueBy } from '../model/collections.js';
import type { Node, NodeType } from '../model/graph.js';
import type { Impact } from '../model/report.js';
import { componentsOf, specsOf } from '../graph/components.js';
import { activeGates, coversFile, coversNode } from '../graph/gate-scope.js';
import { isRetired } from '../graph/governance.js';
import { bandFor, FADING, impactOf } from './impact.js';
import type { Intent } from '../graph/intent.js';
import type { Links } from '../trace/links.js';
import { traceFile, type Target } from './trace.js';

export interface Reached extends Impact {
  /** For `code` and `test`, `node` is a path. For `owner`, it is a name. */
  kind: NodeType | 'code' | 'test' | 'owner';
  /** A step on the way to it is a guess. */
  inferred?: true;
}

export interface Reach {
  subject: string;
  /** The strongest first. */
  impact: Reached[];
}

type Step = Pick<Reached, 'node' | 'via' | 'confidence' | 'inferred'>;

function onward(from: Step, node: string, kind: Reached['kind'], strength = 1, inferred = from.inferred): Reached {
  const confidence = Number((from.confidence * strength).toFixed(2));
  const via = [...from.via, from.node];
  return {
    node,
    kind,
    via,
    depth: via.length,
    confidence,
    band: bandFor(confidence, via.length === 1 && !inferred),
    inferred,
  };
}

/** The nodes that are the subject in other words: a spec's requirements, or what a file is there for. */
function firstSteps(intent: Intent, trace: Links, target: Target, start: Step): Reached[] {
  const { graph } = intent;
  if ('path' in target) {
    const { reasons } = traceFile(intent, trace, target.path, target.line);
    return reasons.map(({ node, confidence, inferred }) => onward(start, node.id, node.type, confidence, inferred));
  }
  const { node } = target;
  if (node.parent) return [onward(start, node.parent, graph.documentOf(node).type)];
  const specs = node.type === 'component' ? specsOf(graph, node.id).filter((spec) => !isRetired(spec)) : [];
  const offered = node.type === 'component' ? graph.targets(node.id, 'provides') : [];
  return [...specs, ...offered].map(({ id, type }) => onward(start, id, type));
}

function relianceOn({ graph }: Intent, from: Step): Reached[] {
  const node = graph.get(from.node);
  if (!node) return [];
  return impactOf([graph], [node]).map((impact): Reached => {
    const kind = graph.get(impact.node)!.type;
    if (from.via.length === 0) return { ...impact, kind };
    const confidence = Number((impact.confidence * from.confidence).toFixed(2));
    const via = [...from.via, ...impact.via];
    return {
      node: impact.node,
      kind,
      via,
      depth: via.length,
      confidence,
      band: bandFor(confidence, false),
      inferred: from.inferred,
    };
  });
}

function codeOf({ graph }: Intent, trace: Links, from: Step, withParts: boolean): Reached[] {
  const ids = [from.node, ...(withParts ? graph.partsOf(from.node).map(({ id }) => id) : [])];
  const fading = from.via.length > 1 ? FADING : 1;
  // Guesses are not chained: only the subject's own are listed.
  const guessed = (from.via.length === 0 ? ids : [])
    .flatMap((id) => trace.inferred.toNode.get(id) ?? [])
    .map(({ path, kind, confidence }) => onward(from, path, kind, confidence, true));
  const stated = ids
    .flatMap((id) => trace.toNode.get(id) ?? [])
    .map(({ src, type, confidence }) => onward(from, src, type === 'verifies' ? 'test' : 'code', confidence * fading));
  return [...stated, ...guessed];
}

const BAND_ORDER = ['green', 'amber', 'gray'];
const strongestFirst = (all: Reached[]): Reached[] =>
  all.toSorted(
    (a, b) =>
      BAND_ORDER.indexOf(a.band) - BAND_ORDER.indexOf(b.band) || b.confidence - a.confidence || a.depth - b.depth,
  );

export async function reachOf(intent: Intent, trace: Links, target: Target): Promise<Reach> {
  const { graph } = intent;
  const subject = 'node' in target ? target.node.id : target.path;
  const start: Step = { node: subject, via: [], confidence: 1 };
  const first = firstSteps(intent, trace, target, start);
  const reliant = [start, ...first].flatMap((step) => relianceOn(intent, step));
  const nodes = uniqueBy(strongestFirst([...first, ...reliant]), ({ node }) => node);
  const steps = [start, ...nodes];

  // The other requirements of its own spec are not touched by a change to one.
  const ownSpec = 'node' in target ? target.node.parent : undefined;
  const code = steps.flatMap((step) => codeOf(intent, trace, step, step.node !== ownSpec));
  const nodeOf = (step: Step): Node[] => [graph.get(step.node) ?? []].flat();
  const gates = activeGates(graph).flatMap((gate) => {
    if ('path' in target && coversFile(gate, intent, target.path)) return [onward(start, gate.id, 'gate')];
    const covered = steps.find((step) => nodeOf(step).some((node) => coversNode(gate, graph, node)));
    return covered ? [onward(covered, gate.id, 'gate')] : [];
  });
  const codeOwners = await readCodeOwners(intent.snapshot);
  const owners = steps.flatMap((step) => {
    const [node] = nodeOf(step);
    const declared = node ? componentsOf(graph, node).flatMap((component) => component.owners ?? []) : [];
    return (declared.length > 0 ? declared : codeOwners(node?.path ?? step.node)).map((name) =>
      onward(step, name, 'owner'),
    );
  });
  const all = strongestFirst([...nodes, ...code, ...gates, ...owners]).filter(({ node }) => node !== subject);
  return { subject, impact: uniqueBy(all, ({ node }) => node) };
}
