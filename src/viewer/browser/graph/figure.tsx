// A picture with its legend, drawn or as a list.
import { unique } from '../../../model/collections.js';
import { Badge, type Element, type Parent } from '../parts.js';
import { currentRoute, href } from '../route.js';
import { nounOf } from '../words.js';
import { Drawing } from './drawing.js';
import type { Picture } from './picture.js';

const CHANGES = ['added', 'changed', 'removed'];

function AsList({ picture: { cards, arrows } }: { picture: Picture }): Element {
  const titles = new Map(cards.map(({ id, title }) => [id, title]));
  const shown = arrows.filter(({ isHidden, to }) => !isHidden && titles.has(to));
  return (
    <ul class="as-list">
      {cards
        .filter(({ isHidden }) => !isHidden)
        .map(({ id, type, title, note, href: address, toggle }) => (
          <li key={id}>
            <a class="node" data-type={type} href={address}>
              <span>{title}</span> <small>{note}</small>
            </a>{' '}
            {toggle && <a href={toggle.href}>{toggle.isOpen ? 'Collapse' : 'Expand'}</a>}
            <ul>
              {shown
                .filter(({ from }) => from === id)
                .map(({ label, to, look, doubtHref }) => (
                  <li>
                    <span class="quiet">{label}</span> {titles.get(to)} {look && <Badge tone={look}>{look}</Badge>}
                    {doubtHref && <Badge tone="warn">unconfirmed</Badge>}
                  </li>
                ))}
            </ul>
          </li>
        ))}
    </ul>
  );
}

function Legend({ picture: { cards, arrows } }: { picture: Picture }): Element {
  const looks = new Set<string | undefined>([...cards, ...arrows].map(({ look }) => look));
  return (
    <ul class="legend" aria-label="Legend">
      {unique(cards.map(({ type }) => type)).map((type) => (
        <li class="node" data-type={type}>
          {nounOf(type)}
        </li>
      ))}
      {unique(arrows.filter(({ isPlain }) => isPlain).map(({ label }) => label)).map((label) => (
        <li class="line">{label}</li>
      ))}
      {arrows.some(({ doubtHref }) => doubtHref) && <li class="line doubt">unconfirmed</li>}
      {CHANGES.filter((look) => looks.has(look)).map((look) => (
        <li>
          <Badge tone={look}>{look}</Badge>
        </li>
      ))}
    </ul>
  );
}

export function Switch({ name, options }: { name: 'as' | 'side'; options: [string | undefined, string][] }): Element {
  const chosen = currentRoute()[name];
  return (
    <div class="switch">
      {options.map(([value, label]) => (
        <a href={href({ [name]: value })} aria-current={value === chosen || undefined}>
          {label}
        </a>
      ))}
    </div>
  );
}

export function Figure({ picture, children }: Parent & { picture: Picture }): Element {
  const { as, id } = currentRoute();
  return (
    <figure>
      <figcaption>
        {children}
        <span class="quiet">{picture.caption}</span>
        <Switch
          name="as"
          options={[
            [undefined, 'Graph'],
            ['list', 'List'],
          ]}
        />
      </figcaption>
      {as === 'list' ? <AsList picture={picture} /> : <Drawing key={id} picture={picture} />}
      <Legend picture={picture} />
    </figure>
  );
}
