import type { Edge, EdgeType, Node } from '../model/graph.js';
import type { Impact } from '../model/report.js';
import type { Graph } from '../graph/graph.js';

const MAX_DEPTH = 3;
const STRONG_EVIDENCE = 0.8;
const WORTH_A_REVIEW = 0.5;
/** Each further step makes it less likely that the change gets through. */
export const FADING = 0.6;

const REACHES_SOURCE: EdgeType[] = ['consumes', 'depends_on', 'implements', 'verifies', 'decided_by', 'provides'];
const CARRIES_OUT = new Set<EdgeType>(['implements', 'verifies', 'provides']);

/** Who relies on a node: whoever points at it, and the interfaces that a spec provides. */
function stepsFrom(graph: Graph, id: string): { edge: Edge; next: string }[] {
  const node = graph.get(id);
  if (!node) return [];
  // One task waiting for another is the order of work, and no reliance.
  const incoming = node.type === 'task' ? [] : graph.to(node.id, ...REACHES_SOURCE);
  const provided = node.type === 'component' ? [] : graph.from(node.id, 'provides');
  return [...incoming.map((edge) => ({ edge, next: edge.src })), ...provided.map((edge) => ({ edge, next: edge.dst }))];
}

/** Green needs strong evidence of a direct tie: what carries the change out, and not what merely relies on it. */
export function bandFor(confidence: number, isDirect: boolean): Impact['band'] {
  if (isDirect && confidence >= STRONG_EVIDENCE) return 'green';
  return confidence >= WORTH_A_REVIEW ? 'amber' : 'gray';
}

/** What a change to `seeds` reaches, each by its shortest path. Give both graphs, so that a removal reaches too. */
export function impactOf(graphs: Graph[], seeds: Node[]): Impact[] {
  const reached = new Map<string, Impact>();
  const seedIds = new Set(seeds.map((seed) => seed.id));
  let frontier = [...seedIds].map((node) => ({ node, via: [] as string[], confidence: 1 }));
  for (let depth = 1; depth <= MAX_DEPTH; depth++) {
    const onward: Impact[] = [];
    for (const from of frontier) {
      for (const { edge, next } of graphs.flatMap((graph) => stepsFrom(graph, from.node))) {
        const isProvider = edge.type === 'provides' && next === edge.src;
        // Those who share an interface with a changed spec are not affected by it.
        if (seedIds.has(next) || reached.has(next) || (isProvider && depth > 1)) continue;
        const confidence = Number((from.confidence * edge.confidence * (depth > 1 ? FADING : 1)).toFixed(2));
        const impact = {
          node: next,
          via: [...from.via, from.node],
          depth,
          confidence,
          band: bandFor(confidence, depth === 1 && CARRIES_OUT.has(edge.type)),
        };
        reached.set(next, impact);
        if (!isProvider) onward.push(impact);
      }
    }
    frontier = onward;
  }
  return [...reached.values()];
}
