// Search and filter: the way to any node, and the list beside every graph.
import { useMemo } from 'preact/hooks';
import { NODE_TYPES } from '../../model/graph.js';
import type { Answers, MapNode } from '../data.js';
import { List, NodeLink, type Element } from './parts.js';
import { replaceRoute, type Route } from './route.js';
import { useAnswer } from './source.js';
import { capitalised, counted, nounOf, number } from './words.js';
import { useWorld, type World } from './graph-index.js';

interface Match {
  node: MapNode;
  /** The words around the match, where it is not in the name. */
  excerpt?: string;
}

const CHARACTERS_BEFORE = 20;
const EXCERPT_LENGTH = 90;

function excerptOf(text: string, words: string[]): string | undefined {
  const lower = text.toLowerCase();
  const at = [words.join(' '), ...words].map((each) => lower.indexOf(each)).find((index) => index >= 0);
  if (at === undefined) return undefined;
  const from = at < CHARACTERS_BEFORE ? 0 : text.lastIndexOf(' ', at - CHARACTERS_BEFORE) + 1;
  return `${from > 0 ? '…' : ''}${text.slice(from, from + EXCERPT_LENGTH).replace(/[*#`]/g, '')}…`;
}

/** Names come before text, documents before their parts, and history last. */
function matches(world: World, prose: Map<string, string>, query = '', type = ''): Match[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0 && !type) return world.landmarks().map((node) => ({ node }));
  const phrase = words.join(' ');
  const found = world.data.nodes.flatMap((node) => {
    if (type && node.type !== type) return [];
    const text = prose.get(node.id) ?? node.text ?? '';
    const all = `${node.id} ${node.title} ${text} ${node.parent ? '' : node.path}`.toLowerCase();
    if (!words.every((word) => all.includes(word))) return [];
    const names = [node.id.toLowerCase(), node.title.toLowerCase()];
    const isNamed = names.some((name) => name.includes(phrase));
    const closeness = isNamed ? Number(Boolean(node.parent)) : all.includes(phrase) ? 2 : 3;
    const rank = names.includes(phrase) ? -1 : closeness + (world.isHistory(node) ? 4 : 0);
    return [{ node, rank, excerpt: isNamed ? undefined : excerptOf(text, words) }];
  });
  return found.sort((a, b) => a.rank - b.rank);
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

function Results({ route: { view, id, q, type }, prose }: { route: Route; prose?: Answers['prose'] | null }): Element {
  const world = useWorld();
  const found = useMemo(() => matches(world, new Map(prose), q, type), [world, prose, q, type]);
  const isFiltered = Boolean(q?.trim() || type);
  const noun = isFiltered ? 'result' : world.hasComponents ? 'component' : 'document';
  return (
    <>
      <p class="quiet" role="status">
        {found.length === 0 && isFiltered ? 'Nothing matches. Try fewer words.' : counted(found.length, noun)}
      </p>
      <div class="results">
        <List key={`${q} ${type}`} items={found} step={40}>
          {({ node, excerpt }) => (
            <>
              <NodeLink id={node.id} view={view} isCurrent={node.id === id} />
              {excerpt && <small class="excerpt">{excerpt}</small>}
            </>
          )}
        </List>
      </div>
    </>
  );
}

/** The prose is large, and is fetched with the first letter. */
const SearchResults = ({ route }: { route: Route }): Element => (
  <Results route={route} prose={useAnswer('prose').answer} />
);

export function Finder({ route }: { route: Route }): Element {
  const { id, q, type } = route;
  const world = useWorld();
  return (
    <aside
      class="finder"
      aria-label="Find"
      data-is-choosing={Boolean(q || type) || (!id && route.view !== 'explore') || undefined}
      onKeyDown={walk}
    >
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
      {q ? <SearchResults route={route} /> : <Results route={route} />}
    </aside>
  );
}
