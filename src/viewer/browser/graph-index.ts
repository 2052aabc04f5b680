import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { addTo, groupBy } from '../../model/collections.js';
import type { NodeType } from '../../model/graph.js';
import type { MapData, MapEdge, MapNode } from '../data.js';

const NATURAL_ORDER = new Intl.Collator('en', { numeric: true });

/** The map, indexed. */
export class World {
  readonly nodes: Map<string, MapNode>;
  readonly byType: Map<NodeType, MapNode[]>;
  private readonly edgesByEnd = new Map<string, MapEdge[]>();

  constructor(readonly data: MapData) {
    this.nodes = new Map(data.nodes.map((node) => [node.id, node]));
    this.byType = groupBy(data.nodes, ({ type }) => type);
    const written = groupBy(data.edges, ({ src }) => src);
    const implied = data.nodes.flatMap(({ id, parent = '' }): MapEdge[] => {
      const isWritten = written.get(id)?.some(({ type, dst }) => type === 'belongs_to' && dst === parent);
      return this.nodes.has(parent) && !isWritten ? [{ type: 'belongs_to', src: id, dst: parent }] : [];
    });
    for (const edge of [...data.edges, ...implied])
      for (const end of new Set([edge.src, edge.dst])) addTo(this.edgesByEnd, end, edge);
  }

  edgesAt(id: string): MapEdge[] {
    return this.edgesByEnd.get(id) ?? [];
  }

  /** Components where there are any, and else the documents. */
  landmarks(): MapNode[] {
    const whole = this.data.nodes.filter(({ parent }) => !parent);
    const components = whole.filter(({ type }) => type === 'component');
    return components.length > 0 ? components.sort((a, b) => NATURAL_ORDER.compare(a.title, b.title)) : whole;
  }
}

export const otherEnd = ({ src, dst }: MapEdge, id: string): string => (src === id ? dst : src);

export const WorldContext = createContext<World>(undefined as never);
export const useWorld = (): World => useContext(WorldContext);
