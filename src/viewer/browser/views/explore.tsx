import { useMemo, useState } from 'preact/hooks';
import { groupBy } from '../../../model/collections.js';
import { messageOf } from '../../../model/errors.js';
import { edgeKey, type MapEdge, type MapNode } from '../../data.js';
import { Figure } from '../graph/figure.js';
import { neighbourhood } from '../graph/neighbourhood.js';
import { Document, PartText } from '../markdown.js';
import { Badge, Empty, List, NodeLink, Prose, Section, type Element } from '../parts.js';
import { hrefOfNode, type Route } from '../route.js';
import { confirmEdge } from '../source.js';
import { capitalised, EDGE_WORDS, percent } from '../words.js';
import { otherEnd, useWorld } from '../graph-index.js';
import { NodeHeading, NoSuchNode } from './node-heading.js';
import { Overview } from './overview.js';

function Doubt({ edge }: { edge: MapEdge }): Element {
  const { confidence, evidence, confirmable } = edge.doubt!;
  const [state, setState] = useState<{ isSent?: boolean; error?: string }>({});
  const confirm = (): void => {
    setState({ isSent: true });
    confirmEdge(edge).catch((error: unknown) => setState({ error: messageOf(error) }));
  };
  const sentence = `${edge.src} ${EDGE_WORDS[edge.type][0]} ${edge.dst}`;
  return (
    <div class="doubt-note">
      <p class="quiet">
        <Badge tone="warn">{percent(confidence)} sure</Badge> {evidence}
      </p>
      {confirmable && (
        <button class="button" disabled={state.isSent} aria-label={`Confirm that ${sentence}`} onClick={confirm}>
          Confirm
        </button>
      )}
      {state.error && (
        <p role="alert">
          <Prose text={state.error} />
        </p>
      )}
    </div>
  );
}

function FoldedFile({ path }: { path: string }): Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary class="place">{path}</summary>
      {isOpen && <Document path={path} />}
    </details>
  );
}

function Links({ id }: { id: string }): Element {
  const edges = useWorld().edgesAt(id);
  const groups = groupBy(edges, ({ type, src }) => EDGE_WORDS[type][src === id ? 0 : 1]);
  return (
    <Section title="Links" count={edges.length}>
      <dl class="links">
        {[...groups].map(([words, group]) => (
          <div key={words}>
            <dt>{capitalised(words)}</dt>
            <dd>
              <List items={group} step={8}>
                {(edge) => (
                  <>
                    <NodeLink id={otherEnd(edge, id)} />
                    {edge.doubt && <Doubt key={edgeKey(edge)} edge={edge} />}
                  </>
                )}
              </List>
            </dd>
          </div>
        ))}
      </dl>
    </Section>
  );
}

function Reader({ node }: { node: MapNode }): Element {
  const { id, type, text, path, parent, moreFiles = [] } = node;
  const history = useWorld().historyOf(id);
  // A component's file says little more than its links do.
  const isFolded = parent !== undefined || type === 'component';
  const files = isFolded ? [path, ...moreFiles] : moreFiles;
  return (
    <article class="reader" aria-label="Details" tabIndex={0}>
      <NodeHeading node={node} view="explore" />
      {isFolded && text && <PartText text={text} />}
      {!isFolded && <Document path={path} />}
      <Links id={id} />
      <Section title="History" count={history.length}>
        <List items={history} step={5}>
          {(change) => <NodeLink id={change.id} />}
        </List>
      </Section>
      <Section title="Files" count={files.length}>
        <List items={files}>{(each) => <FoldedFile key={each} path={each} />}</List>
      </Section>
    </article>
  );
}

const Unconfirmed = ({ edges }: { edges: MapEdge[] }): Element => (
  <aside class="reader" aria-label="Unconfirmed">
    <Section title="Unconfirmed links" count={edges.length}>
      <p class="quiet">These were inferred. Confirming one writes it into its component's file.</p>
      <List items={edges} class="rows">
        {(edge) => (
          <>
            <NodeLink id={edge.src} /> <span class="quiet">{EDGE_WORDS[edge.type][0]}</span> <NodeLink id={edge.dst} />
            <Doubt key={edgeKey(edge)} edge={edge} />
          </>
        )}
      </List>
    </Section>
  </aside>
);

export function Explore({ route }: { route: Route }): Element {
  const world = useWorld();
  const node = world.nodes.get(route.id ?? '');
  const picture = useMemo(() => neighbourhood(world, node, route.open ?? []), [world, route]);
  if (world.nodes.size === 0) {
    return (
      <Empty title="There is no intent here yet">
        Run <code>intent bootstrap</code> to draft a map from the code, or <code>intent new component</code> to begin by
        hand.
      </Empty>
    );
  }
  if (route.id && !node) return <NoSuchNode id={route.id} />;
  if (!node && !world.hasComponents) return <Overview />;
  const unconfirmed = world.data.edges.filter(({ doubt }) => doubt?.confirmable);
  return (
    <div class="explore">
      <Figure picture={picture}>
        {node && <a href={hrefOfNode(undefined)}>← {world.hasComponents ? 'Whole map' : 'Overview'}</a>}
      </Figure>
      {node ? <Reader key={node.id} node={node} /> : unconfirmed.length > 0 && <Unconfirmed edges={unconfirmed} />}
    </div>
  );
}
