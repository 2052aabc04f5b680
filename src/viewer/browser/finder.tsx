// Search and filter: the way to any node, and the list beside every graph.
import { useMemo } from 'preact/hooks';
import { NODE_TYPES } from '../../model/graph.js';
import type { MapNode } from '../data.js';
import { List, NodeLink, type Element } from './parts.js';
import { replaceRoute, type Route } from './route.js';
import { capitalised, counted, nounOf, number } from './words.js';
import { useWorld, type World } from './graph-index.js';

function matches(world: World, query = '', type = ''): MapNode[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0 && !type) return world.landmarks();
  const found = world.data.nodes.filter((node) => {
    if (type && node.type !== type) return false;
    const text = `${node.id} ${node.title} ${node.text ?? ''} ${node.parent ? '' : node.path}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
  const phrase = words.join(' ');
  const rank = ({ id, title, parent }: MapNode): number => {
    const names = [id.toLowerCase(), title.toLowerCase()];
    if (names.includes(phrase)) return 0;
    return (parent ? 3 : 1) + (names.some((name) => name.includes(phrase)) ? 0 : 1);
  };
  return found
    .map((node) => ({ node, place: rank(node) }))
    .sort((a, b) => a.place - b.place)
    .map(({ node }) => node);
}

/** The arrow keys walk from the search box down the results, and Enter in the box takes the first. */
function walk(event: KeyboardEvent): void {
  const stops = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>('input, li a')];
  const at = stops.indexOf(event.target as HTMLElement);
  if (at === 0 && event.key === 'Enter') stops[1]?.click();
  if (at < 0 || (event.key !== 'ArrowDown' && event.key !== 'ArrowUp')) return;
  event.preventDefault();
  stops[at + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
}

export function Finder({ route: { view, id, q, type } }: { route: Route }): Element {
  const world = useWorld();
  const found = useMemo(() => matches(world, q, type), [world, q, type]);
  const isFiltered = Boolean(q?.trim() || type);
  const noun = isFiltered ? 'result' : found[0]?.type === 'component' ? 'component' : 'document';
  return (
    <aside class="finder" aria-label="Find" onKeyDown={walk}>
      <input
        type="search"
        aria-label="Search"
        placeholder="Search  ( / )"
        value={q ?? ''}
        onInput={({ currentTarget }) => replaceRoute({ q: currentTarget.value })}
      />
      <select
        aria-label="Type"
        value={type ?? ''}
        onChange={({ currentTarget }) => replaceRoute({ type: currentTarget.value })}
      >
        <option value="">Any type</option>
        {NODE_TYPES.filter((each) => world.byType.has(each)).map((each) => (
          <option value={each}>
            {capitalised(nounOf(each))}s ({number(world.byType.get(each)!.length)})
          </option>
        ))}
      </select>
      <p class="quiet" role="status">
        {found.length === 0 && isFiltered ? 'Nothing matches. Try fewer words.' : counted(found.length, noun)}
      </p>
      <div class="results">
        <List key={`${q} ${type}`} items={found} step={40}>
          {(node) => <NodeLink id={node.id} view={view} isCurrent={node.id === id} />}
        </List>
      </div>
    </aside>
  );
}
