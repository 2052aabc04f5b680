// The address holds all that a person has chosen: `#/explore/SPEC-0001?q=ride&type=spec&open=COMP-app`.
import { useEffect, useState } from 'preact/hooks';

export const VIEWS = ['explore', 'review', 'impact', 'trace', 'dashboard'] as const;
export type View = (typeof VIEWS)[number];

export interface Route {
  view: View;
  id?: string;
  q?: string;
  type?: string;
  /** The nodes and groups that are expanded. */
  open?: string[];
  /** Which side of a review the graph shows. */
  side?: string;
  /** `list` in place of the graph. */
  as?: string;
}

const WORDS = ['q', 'type', 'side', 'as'] as const;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function currentRoute(): Route {
  const [, name, id, query] = /^#\/([^/?]*)\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  const parameters = new URLSearchParams(query);
  return {
    view: VIEWS.find((view) => view === name) ?? 'explore',
    id: id ? decoded(id) : undefined,
    open: parameters.getAll('open'),
    ...Object.fromEntries(WORDS.map((word) => [word, parameters.get(word) ?? undefined])),
  };
}

/** The present address with some of it changed. */
export function href(change: Partial<Route>): string {
  const route = { ...currentRoute(), ...change };
  const parameters = new URLSearchParams();
  for (const word of WORDS) if (route[word]) parameters.set(word, route[word]);
  for (const each of route.open ?? []) parameters.append('open', each);
  const id = route.id ? `/${encodeURIComponent(route.id)}` : '';
  return `#/${route.view}${id}${parameters.size > 0 ? `?${parameters}` : ''}`;
}

export const hrefOfNode = (id: string | undefined, view: View = 'explore'): string =>
  href({ view, id, open: [], side: undefined });

/** For what is typed, which the Back button should not undo letter by letter. */
export function replaceRoute(change: Partial<Route>): void {
  history.replaceState(null, '', href(change));
  dispatchEvent(new Event('hashchange'));
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const follow = (): void => setRoute(currentRoute());
    addEventListener('hashchange', follow);
    follow();
    return () => removeEventListener('hashchange', follow);
  }, []);
  return route;
}
