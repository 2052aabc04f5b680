import { render } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { MapData } from '../data.js';
import { Finder } from './finder.js';
import { Answered, Badge, Empty, type Element } from './parts.js';
import { hrefOfNode, useRoute, VIEWS, type Route, type View } from './route.js';
import { isServed, Stamp, useStamp } from './source.js';
import { Dashboard } from './views/dashboard.js';
import { Explore } from './views/explore.js';
import { Impact } from './views/impact.js';
import { Review } from './views/review.js';
import { Trace } from './views/trace.js';
import { capitalised, counted } from './words.js';
import { World, WorldContext } from './graph-index.js';

const PAGES: Record<View, { Page: (props: { route: Route }) => Element; hasFinder?: boolean }> = {
  explore: { Page: Explore, hasFinder: true },
  review: { Page: Review },
  impact: { Page: Impact, hasFinder: true },
  trace: { Page: Trace, hasFinder: true },
  dashboard: { Page: Dashboard },
};

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
}

function onKey(event: KeyboardEvent): void {
  const isTyping = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
  if (isTyping && event.key === 'Escape') document.querySelector('main')?.focus();
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  if (/^[1-9]$/.test(event.key)) document.querySelectorAll<HTMLElement>('nav a')[Number(event.key) - 1]?.click();
  if (event.key === '/') {
    event.preventDefault();
    document.querySelector('input')?.select();
  }
}

function Shell({ data, isLost }: { data: MapData; isLost: boolean }): Element {
  const world = useMemo(() => new World(data), [data]);
  const route = useRoute();
  const { view, id } = route;
  const { Page, hasFinder } = PAGES[view];
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    document.title = [hasFinder && id, capitalised(view), data.name].filter(Boolean).join(' · ');
    main.current!.scrollTo(0, 0);
    // The link that was followed may be gone, and the keyboard should go on from the new page.
    if ((id || view !== 'explore') && document.activeElement === document.body) main.current!.focus();
  }, [view, id]);
  return (
    <WorldContext.Provider value={world}>
      <header class="top">
        <button class="skip button" onClick={() => main.current!.focus()}>
          Skip to the content
        </button>
        <b>{data.name}</b>
        <nav aria-label="Views">
          {VIEWS.map((each, index) => (
            <a href={hrefOfNode(id, each)} aria-current={each === view && 'page'} title={`Press ${index + 1}`}>
              {capitalised(each)}
            </a>
          ))}
        </nav>
        {data.problems.length > 0 && (
          <a href={hrefOfNode(id, 'dashboard')}>
            <Badge tone="fail">{counted(data.problems.length, 'file')} cannot be read</Badge>
          </a>
        )}
        <span class="quiet" role="status">
          {isLost ? <Badge tone="fail">The server has stopped</Badge> : `${data.revision}${isServed ? ' · live' : ''}`}
        </span>
        <button class="button" aria-label="Switch between light and dark" onClick={switchTheme}>
          ◐
        </button>
      </header>
      <div class="body">
        {hasFinder && world.nodes.size > 0 && <Finder route={route} />}
        <main ref={main} tabIndex={-1}>
          <Page route={route} />
        </main>
      </div>
    </WorldContext.Provider>
  );
}

function App(): Element | null {
  const { stamp, isLost } = useStamp();
  if (!stamp) return isLost ? <Empty title="The server has stopped">Run intent view again.</Empty> : null;
  return (
    <Stamp.Provider value={stamp}>
      <Answered question="map">{(data) => <Shell data={data} isLost={isLost} />}</Answered>
    </Stamp.Provider>
  );
}

addEventListener('keydown', onKey);
render(<App />, document.getElementById('app')!);
