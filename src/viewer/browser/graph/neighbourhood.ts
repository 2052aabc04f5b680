// What Explore draws: the components or one node, and whatever the reader has expanded.
import { addTo, groupBy, unique } from '../../../model/collections.js';
import type { MapEdge, MapNode } from '../../data.js';
import { href, hrefOfNode } from '../route.js';
import { counted, EDGE_WORDS, nounOf, number } from '../words.js';
import { otherEnd, type World } from '../graph-index.js';
import { cardOf, type Arrow, type Card, type Picture } from './picture.js';

const MOST_LANDMARKS = 20;
/** More neighbours of one kind than this are drawn as one card. */
const MOST_UNGROUPED = 4;
const MOST_OF_AN_OPEN_GROUP = 30;
const MOST_ARROWS = 80;

export function arrowOf({ type, src, dst, doubt }: MapEdge): Arrow {
  const isPlain = type === 'depends_on';
  return { from: src, to: dst, label: EDGE_WORDS[type][0], isPlain, doubtHref: doubt && hrefOfNode(src) };
}

/** The arrows between landmarks. To consume a component's interface is to use that component. */
function landmarkArrows(world: World, landmarks: MapNode[]): Arrow[] {
  const ids = new Set(landmarks.map(({ id }) => id));
  const from = (id: string): MapEdge[] => world.edgesAt(id).filter(({ src }) => src === id);
  const providersOf = (id: string): string[] =>
    world.edgesAt(id).flatMap(({ type, src }) => (type === 'provides' && ids.has(src) ? [src] : []));
  return landmarks.flatMap(({ id }) => {
    const direct = from(id).filter(({ dst }) => ids.has(dst));
    const indirect = from(id)
      .filter(({ type, dst }) => type === 'consumes' && !ids.has(dst))
      .flatMap((edge) => providersOf(edge.dst).map((to) => ({ ...arrowOf(edge), to, label: 'uses its interface' })))
      .filter(({ to }) => !direct.some(({ dst }) => dst === to));
    return [...direct.map(arrowOf), ...indirect];
  });
}

/** Of too many landmarks, the best connected one and those nearest to it. */
function centreOf(landmarks: MapNode[], arrows: Arrow[]): string[] {
  const neighbours = new Map<string, string[]>();
  for (const { from, to } of arrows) {
    addTo(neighbours, from, to);
    addTo(neighbours, to, from);
  }
  const busiestFirst = (ids: string[]): string[] =>
    ids.toSorted((a, b) => (neighbours.get(b)?.length ?? 0) - (neighbours.get(a)?.length ?? 0));
  const chosen = new Set<string>();
  for (const seed of busiestFirst(landmarks.map(({ id }) => id))) {
    if (chosen.size >= MOST_LANDMARKS) break;
    chosen.add(seed);
    for (const id of chosen) {
      for (const next of busiestFirst(neighbours.get(id) ?? [])) if (chosen.size < MOST_LANDMARKS) chosen.add(next);
    }
  }
  return [...chosen];
}

function overview(world: World): { ids: string[]; arrows: Arrow[]; caption: string } {
  const landmarks = world.landmarks();
  const arrows = landmarkArrows(world, landmarks);
  const ids = centreOf(landmarks, arrows);
  const all = counted(landmarks.length, landmarks[0]?.type === 'component' ? 'component' : 'document');
  const caption =
    ids.length < landmarks.length
      ? `The ${ids.length} most central of ${all}. Search for any other.`
      : `${all}. Choose one to read it, or + to expand it.`;
  return { ids, caption, arrows: arrows.filter(({ from, to }) => ids.includes(from) && ids.includes(to)) };
}

export function neighbourhood(world: World, selected: MapNode | undefined, open: string[]): Picture {
  const start = selected ? { ids: [selected.id], arrows: [], caption: '' } : overview(world);
  const shown = new Set(start.ids);
  const arrows: Arrow[] = start.arrows.slice(0, MOST_ARROWS);
  const groups: Card[] = [];
  const toggled = (key: string): string =>
    href({ open: open.includes(key) ? open.filter((each) => each !== key) : [...open, key] });

  function expand(id: string): void {
    const kindOf = (edge: MapEdge): string =>
      `${id} ${edge.src === id ? 'to' : 'from'} ${world.nodes.get(otherEnd(edge, id))!.type}`;
    for (const [key, edges] of groupBy(world.edgesAt(id), kindOf)) {
      const fresh = unique(edges.map((edge) => otherEnd(edge, id))).filter((each) => !shown.has(each));
      const room = open.includes(key) ? MOST_OF_AN_OPEN_GROUP : fresh.length > MOST_UNGROUPED ? 0 : fresh.length;
      for (const each of fresh.slice(0, room)) shown.add(each);
      arrows.push(...edges.filter((edge) => shown.has(otherEnd(edge, id))).map(arrowOf));
      const rest = edges.filter((edge) => !shown.has(otherEnd(edge, id)));
      if (rest.length === 0) continue;
      const { type } = world.nodes.get(fresh[0]!)!;
      groups.push({
        id: key,
        type,
        look: 'group',
        title: room > 0 ? `${number(fresh.length - room)} more` : counted(fresh.length, nounOf(type)),
        note: room > 0 ? 'listed under Links' : 'Show them',
        href: room > 0 ? hrefOfNode(id) : toggled(key),
      });
      const ends = rest[0]!.src === id ? { to: key } : { from: key };
      arrows.push({ ...arrowOf(rest[0]!), ...ends, doubtHref: undefined });
    }
  }
  // A Set is walked as it grows, so an expanded node's expanded neighbours follow.
  for (const id of shown) if (id === selected?.id || open.includes(id)) expand(id);

  const cards = [...shown].map((id): Card => {
    const card = cardOf(world.nodes.get(id)!);
    if (id === selected?.id) return { ...card, look: 'selected' };
    const isOpen = open.includes(id);
    const hasMore = world.edgesAt(id).some((edge) => !shown.has(otherEnd(edge, id)));
    return isOpen || hasMore ? { ...card, toggle: { href: toggled(id), isOpen } } : card;
  });
  const omitted = start.arrows.length - MOST_ARROWS;
  const caption = start.caption + (omitted > 0 ? ` ${counted(omitted, 'link')} left out.` : '');
  return { cards: [...cards, ...groups], arrows, caption };
}
