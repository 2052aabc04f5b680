import type { MapNode } from '../../data.js';
import { Badge, Empty, Place, type Element } from '../parts.js';
import { hrefOfNode, type View } from '../route.js';
import { capitalised, nounOf, shortId } from '../words.js';

const NODE_VIEWS: View[] = ['explore', 'impact', 'trace'];

export function NodeHeading({ node, view }: { node: MapNode; view: View }): Element {
  const { id, type, title, status, done, owners = [] } = node;
  return (
    <header class="heading">
      <p>
        <span class="node quiet" data-type={type}>
          {capitalised(nounOf(type))} · {shortId(node)}
        </span>{' '}
        {status && <Badge tone={status}>{status}</Badge>} {done && <Badge tone="pass">done</Badge>}
      </p>
      <h1>{title}</h1>
      <p class="quiet">
        <Place path={node.path} line={node.line} /> {owners.length > 0 && `· owned by ${owners.join(', ')}`}
      </p>
      <p class="actions">
        {NODE_VIEWS.filter((each) => each !== view).map((each) => (
          <a class="button" href={hrefOfNode(id, each)}>
            {each === 'explore' ? 'Read it' : `See its ${each}`}
          </a>
        ))}
      </p>
    </header>
  );
}

export const NoSuchNode = ({ id }: { id: string }): Element => (
  <Empty title="There is no such node">
    <code>{id}</code> is not in this version of the repository. Search for it, or{' '}
    <a href={hrefOfNode(undefined)}>go back to the map</a>.
  </Empty>
);
