import { uniqueBy } from '../model/collections.js';
import type { Edge, Node } from '../model/graph.js';
import { changedSections, statusOf, type SectionChange } from './diff-meaning.js';
import { pairNodes } from './diff-pairs.js';
import { filesOf, type Graph } from '../graph/graph.js';

export interface ChangedNode {
  before: Node;
  after: Node;
  /** Empty when only its status, links, parts or contract changed. */
  sections: SectionChange[];
  /** Nothing but its status changed. */
  isStatusOnly: boolean;
}

export interface GraphDiff {
  added: Node[];
  removed: Node[];
  /** A spec is among them when one of its requirements or tasks is added, changed or removed. */
  changed: ChangedNode[];
  edgesAdded: Edge[];
  edgesRemoved: Edge[];
  /** Head nodes whose box this change ticks or clears. That is progress, and no change of meaning. */
  ticked: Node[];
  unticked: Node[];
  /** The head id of each base node whose position or file moved. */
  renumbered: Map<string, string>;
  /** The base version of each head node that has a new id in place of its old one, as when its file moved. */
  former: Map<string, Node>;
  /** The contract files whose text differs. */
  editedContracts: ReadonlySet<string>;
}

/** An unchanged file gives both graphs the very same edges. Only the sources that have others are of interest. */
function edgesWorthComparing(base: Graph, head: Graph): [Edge[], Edge[]] {
  const [before, after] = [base.edges.concat(base.dangling), head.edges.concat(head.dangling)];
  const onOneSide = new Set(before);
  for (const edge of after) if (!onOneSide.delete(edge)) onOneSide.add(edge);
  const sources = new Set([...onOneSide].map(({ src }) => src.toLowerCase()));
  const isOfInterest = ({ src, derived }: Edge): boolean => !derived && sources.has(src.toLowerCase());
  return [before.filter(isOfInterest), after.filter(isOfInterest)];
}

function diffEdges(
  base: Graph,
  head: Graph,
  renumbered: Map<string, string>,
): Pick<GraphDiff, 'edgesAdded' | 'edgesRemoved'> {
  const keyOf = ({ src, type, dst }: Edge): string => `${src}\0${type}\0${dst}`.toLowerCase();
  // An id that is cited and not defined moves with its document too.
  const movedTo = (id: string): string | undefined => {
    if (renumbered.size === 0 || renumbered.has(id)) return renumbered.get(id);
    const [document = ''] = id.split('#', 1);
    return renumbered.get(document)?.concat(id.slice(document.length));
  };
  // A link to a position that moved is the same whether or not its author renumbered it. A written id that now names
  // another task makes it another link.
  const namesAnother = (id: string): boolean => !base.get(id)?.positional && head.get(id) !== undefined;
  const keysAtHead = (edge: Edge): string[] => {
    const [src, dst] = [movedTo(edge.src), movedTo(edge.dst)];
    if (!src && !dst) return [keyOf(edge)];
    const ends = dst && namesAnother(edge.dst) ? [dst] : [dst ?? edge.dst, edge.dst];
    return ends.map((end) => keyOf({ ...edge, src: src ?? edge.src, dst: end }));
  };
  const [before, after] = edgesWorthComparing(base, head);
  const baseKeys = new Set(before.flatMap(keysAtHead));
  const headKeys = new Set(after.map(keyOf));
  return {
    edgesAdded: uniqueBy(
      after.filter((edge) => !baseKeys.has(keyOf(edge))),
      keyOf,
    ),
    edgesRemoved: uniqueBy(
      before.filter((edge) => !keysAtHead(edge).some((key) => headKeys.has(key))),
      keyOf,
    ),
  };
}

/** The end of an edge whose file states it. */
function authorOf(graph: Graph, edge: Edge): Node | undefined {
  const ends = [graph.get(edge.src), graph.get(edge.dst)];
  return ends.find((node) => node && filesOf(node).includes(edge.path));
}

/** Compares by meaning. */
export function diffGraphs(base: Graph, head: Graph, editedContracts: ReadonlySet<string> = new Set()): GraphDiff {
  const { pairs, added, removed } = pairNodes(base, head);
  const moved = [...pairs].filter(([after, before]) => after.id !== before.id);
  const renumbered = new Map(moved.map(([after, before]) => [before.id, after.id]));
  const replaced = moved.filter(([after, before]) => !base.get(after.id) && !head.get(before.id));
  const edges = diffEdges(base, head, renumbered);

  const isAdded = new Set(added);
  const isRemoved = new Set(removed);
  const changed = new Map<Node, ChangedNode>();
  const markChanged = (after: Node | undefined, sections: SectionChange[] = [], isStatusOnly = false): void => {
    if (!after || isAdded.has(after)) return;
    const known = changed.get(after);
    if (known) known.isStatusOnly = false;
    else changed.set(after, { before: pairs.get(after) ?? after, after, sections, isStatusOnly });
  };

  const atHead = (id: string): Node | undefined => head.get(renumbered.get(id) ?? id);

  for (const [after, before] of pairs) {
    const sections = changedSections(before, after);
    if (sections.length > 0 || statusOf(before) !== statusOf(after))
      markChanged(after, sections, sections.length === 0);
  }
  for (const path of editedContracts) {
    const holders = [...base.inFile(path), ...head.inFile(path)].filter((node) => node.contracts?.includes(path));
    for (const { id } of holders) markChanged(head.get(id));
  }
  for (const edge of edges.edgesAdded) markChanged(authorOf(head, edge));
  for (const edge of edges.edgesRemoved) {
    const author = authorOf(base, edge);
    if (author && !isRemoved.has(author)) markChanged(atHead(author.id));
  }
  for (const { parent } of removed) if (parent) markChanged(atHead(parent));
  for (const { parent } of [...added, ...changed.keys()]) if (parent) markChanged(head.get(parent));

  return {
    added,
    removed,
    changed: [...changed.values()],
    ...edges,
    ticked: [...added, ...pairs.keys()].filter((node) => node.done && !pairs.get(node)?.done),
    unticked: [...pairs].filter(([after, before]) => before.done && !after.done).map(([after]) => after),
    renumbered,
    former: new Map(replaced.map(([after, before]) => [after.id, before])),
    editedContracts,
  };
}
