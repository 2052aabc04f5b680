// A picture as real links over an SVG of arrows, in a frame that scrolls and zooms.
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Element } from '../parts.js';
import { nounOf } from '../words.js';
import { CARD, labelOf, place, type Picture, type Placed } from './picture.js';

const MARGIN = 24;
/** Below this, text is hard to read. A wider picture scrolls, until the reader zooms out. */
const LEAST_FITTED_ZOOM = 0.75;
const MOST_FITTED_ZOOM = 1.15;
const ZOOM_STEP = 1.25;
const ARROW_LOOKS = ['plain', 'added', 'removed'];

function Arrows({ placed: { width, height, arrows } }: { placed: Placed }): Element {
  const shown = arrows.filter(({ isHidden }) => !isHidden);
  return (
    <>
      <svg width={width} height={height} aria-hidden="true">
        {ARROW_LOOKS.map((look) => (
          <marker id={`tip-${look}`} data-look={look} refX="6" refY="3" markerWidth="6" markerHeight="6" orient="auto">
            <path d="M0,0 L6,3 L0,6 z" />
          </marker>
        ))}
        {shown.map(({ path, look = 'plain', doubtHref }) => (
          <path
            class={doubtHref ? 'arrow doubt' : 'arrow'}
            data-look={look}
            d={path}
            marker-end={`url(#tip-${look})`}
          />
        ))}
      </svg>
      {shown.filter(labelOf).map((arrow) => (
        <a
          class="label"
          href={arrow.doubtHref}
          title={arrow.doubtHref && 'Unconfirmed. See the evidence.'}
          tabIndex={arrow.doubtHref ? -1 : undefined}
          style={{ left: `${arrow.middle.x}px`, top: `${arrow.middle.y}px` }}
        >
          {labelOf(arrow)}
        </a>
      ))}
    </>
  );
}

function CardBox({ card }: { card: Placed['cards'][number] }): Element {
  const { x, y, type, look, title, note, href, toggle } = card;
  const box = { left: `${x}px`, top: `${y}px`, width: `${CARD.width}px`, height: `${CARD.height}px` };
  const action = `${toggle?.isOpen ? 'Collapse' : 'Expand'} ${title}`;
  return (
    <div class="card" data-type={type} data-look={look} style={box}>
      <a href={href} title={`${title} (${nounOf(type)})`} draggable={false}>
        <b>{title}</b>
        <small>{note}</small>
      </a>
      {toggle && (
        <a class="toggle" href={toggle.href} aria-label={action} title={action}>
          {toggle.isOpen ? '−' : '+'}
        </a>
      )}
    </div>
  );
}

function pan(event: PointerEvent): void {
  if (event.buttons !== 1 || event.pointerType !== 'mouse') return;
  (event.currentTarget as HTMLElement).scrollBy(-event.movementX, -event.movementY);
}

export function Drawing({ picture }: { picture: Picture }): Element {
  const placed = useMemo(() => place(picture), [picture]);
  const { width, height } = placed;
  const frame = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState({ width: 0, height: 0 });
  const [chosenZoom, setZoom] = useState<number>();
  useLayoutEffect(() => {
    const element = frame.current!;
    const measure = (): void => setRoom({ width: element.offsetWidth, height: element.offsetHeight });
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);

  const whole = Math.min(
    MOST_FITTED_ZOOM,
    room.width / (width + 2 * MARGIN + 2),
    room.height / (height + 2 * MARGIN + 2),
  );
  const zoom = chosenZoom ?? Math.max(LEAST_FITTED_ZOOM, whole);
  const zoomBy = (factor: number): void => setZoom(Math.max(0.2, Math.min(2.5, zoom * factor)));
  const focus = placed.cards.find(({ look }) => look === 'selected');
  useLayoutEffect(() => {
    const [x, y] = focus ? [focus.x + CARD.width / 2, focus.y + CARD.height / 2] : [width / 2, height / 2];
    frame.current!.scrollTo((x + MARGIN) * zoom - room.width / 2, (y + MARGIN) * zoom - room.height / 2);
  }, [focus?.id, width, height, zoom, room]);

  const onWheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(event.deltaY < 0 ? 1.08 : 1 / 1.08);
  };
  const size = { width: `${width}px`, height: `${height}px` };
  return (
    <div class="drawing" style={{ '--height': `${height + 2 * MARGIN + 8}px` }}>
      <div class="frame" ref={frame} tabIndex={0} role="group" aria-label="Graph" onPointerMove={pan} onWheel={onWheel}>
        <div class="sheet" style={{ zoom: String(zoom), padding: `${MARGIN}px` }}>
          <div style={size}>
            <Arrows placed={placed} />
            {placed.cards.map((card) => !card.isHidden && <CardBox key={card.id} card={card} />)}
          </div>
        </div>
      </div>
      <div class="switch zoom">
        <button aria-label="Zoom out" onClick={() => zoomBy(1 / ZOOM_STEP)}>
          −
        </button>
        <button onClick={() => setZoom(whole)}>Fit</button>
        <button aria-label="Zoom in" onClick={() => zoomBy(ZOOM_STEP)}>
          +
        </button>
      </div>
    </div>
  );
}
