import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { addTo, groupBy, unique } from '../../model/collections.js';
import type { NodeType } from '../../model/graph.js';
import type { MapData, MapEdge, MapNode } from '../data.js';

const NATURAL_ORDER = new Intl.Collator('en', { numeric: true });

/** The map, indexed. */
export class World {
  readonly nodes: Map<string, MapNode>;
  readonly byType: Map<NodeType, MapNode[]>;
  private readonly edgesByEnd = new Map<string, MapEdge[]>();
  private readonly changesOf = new Map<string, MapNode[]>();
  readonly hasComponents: boolean;

  constructor(readonly data: MapData) {
    this.nodes = new Map(data.nodes.map((node) => [node.id, node]));
    this.byType = groupBy(data.nodes, ({ type }) => type);
    const written = groupBy(data.edges, ({ src }) => src);
    const implied = data.nodes.flatMap(({ id, parent = '' }): MapEdge[] => {
      const isWritten = written.get(id)?.some(({ type, dst }) => type === 'belongs_to' && dst === parent);
      return this.nodes.has(parent) && !isWritten ? [{ type: 'belongs_to', src: id, dst: parent }] : [];
    });
    for (const edge of [...data.edges, ...implied]) {
      const source = this.nodes.get(edge.src)!;
      addTo(this.edgesByEnd, edge.src, edge);
      if (source.isHistory) addTo(this.changesOf, edge.dst, source);
      else if (edge.dst !== edge.src) addTo(this.edgesByEnd, edge.dst, edge);
    }
    for (const node of data.nodes) for (const id of node.edited ?? []) addTo(this.changesOf, id, node);
    this.hasComponents = data.nodes.some(({ type, parent }) => type === 'component' && !parent);
  }

  /** The finished changes to a spec or requirement. An archived one's name starts with its date, so the newest is first. */
  historyOf(id: string): MapNode[] {
    return unique(this.changesOf.get(id) ?? []).sort((a, b) => NATURAL_ORDER.compare(b.id, a.id));
  }

  isHistory({ id, parent = id }: MapNode): boolean {
    return this.nodes.get(parent)?.isHistory ?? false;
  }

  edgesAt(id: string): MapEdge[] {
    return this.edgesByEnd.get(id) ?? [];
  }

  /** Components where there are any, and else the documents in force, those with requirements first. */
  landmarks(): MapNode[] {
    const whole = this.data.nodes.filter(({ parent, isHistory }) => !parent && !isHistory);
    const components = whole.filter(({ type }) => type === 'component');
    if (components.length > 0) return components.sort((a, b) => NATURAL_ORDER.compare(a.title, b.title));
    const holders = new Set(this.byType.get('requirement')?.map(({ parent }) => parent));
    return whole.sort((a, b) => Number(holders.has(b.id)) - Number(holders.has(a.id)));
  }
}

export const otherEnd = ({ src, dst }: MapEdge, id: string): string => (src === id ? dst : src);

export const WorldContext = createContext<World>(undefined as never);
export const useWorld = (): World => useContext(WorldContext);
