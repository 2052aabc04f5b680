import type { Reached } from '../../../queries/reach.js';
import { groupBy } from '../../../model/collections.js';
import type { Impact as Step } from '../../../model/report.js';
import type { MapNode } from '../../data.js';
import { Figure } from '../graph/figure.js';
import { cardOf, type Picture } from '../graph/picture.js';
import { AnsweredFor, Badge, Empty, NodeLink, Section, Table, type Element } from '../parts.js';
import type { Route } from '../route.js';
import { capitalised, number, percent, shortId } from '../words.js';
import { useWorld, type World } from '../graph-index.js';
import { NodeHeading, NoSuchNode } from './node-heading.js';

const MOST_DRAWN = { components: 8, ofAnotherKind: 3 };
const BANDS = { green: 'direct', amber: 'worth a review', gray: 'for information' };
const OTHER_KINDS = { code: 'Code', test: 'Tests', gate: 'Gates that cover it', owner: 'Owners to tell' };

export const Bands = ({ reached }: { reached: Step[] }): Element => (
  <Table heads={['Reaches', 'How', 'Through']} rows={reached}>
    {({ node, band, confidence, via }) => [
      <NodeLink id={node} view="impact" />,
      <span class="nowrap">
        <Badge tone={band}>{BANDS[band]}</Badge> <span class="quiet">{percent(confidence)}</span>
      </span>,
      <span class="quiet">{via.map((id) => shortId({ id })).join(' → ')}</span>,
    ]}
  </Table>
);

function pictureOf(world: World, reached: Reached[]): Picture {
  const drawn = [...groupBy(reached, ({ kind }) => kind)].flatMap(([kind, all]) =>
    all.slice(0, kind === 'component' ? MOST_DRAWN.components : MOST_DRAWN.ofAnotherKind),
  );
  const paths = drawn.map(({ via, node }) => [...via, node]);
  const bands = new Map(reached.map(({ node, band }) => [node, BANDS[band]]));
  const state = paths[0]![0];
  return {
    cards: [...new Set(paths.flat())].map((id) => {
      const card = cardOf(world.nodes.get(id)!, 'impact');
      return id === state ? { ...card, look: 'selected' } : { ...card, note: bands.get(id) ?? card.note };
    }),
    arrows: paths.flatMap((path) =>
      path.slice(1).map((to, at) => ({ from: path[at]!, to, label: 'reaches', isPlain: true })),
    ),
    caption:
      reached.length > drawn.length
        ? `The strongest of each kind. All ${number(reached.length)} are listed below.`
        : 'What a change to it reaches.',
  };
}

function Reach({ node, reached }: { node: MapNode; reached: Reached[] }): Element {
  const world = useWorld();
  if (reached.length === 0) {
    return (
      <Empty title="A change to it reaches nothing else">
        Nothing links to <code>{node.id}</code>, and no code is traced to it.
      </Empty>
    );
  }
  const byKind = groupBy(reached, ({ kind }): string => (kind in OTHER_KINDS ? kind : 'intent'));
  const nodes = byKind.get('intent') ?? [];
  return (
    <>
      {nodes.length > 0 && <Figure picture={pictureOf(world, nodes)} />}
      {Object.entries({ intent: 'components and documents', ...OTHER_KINDS }).map(([kind, title]) => (
        <Section title={capitalised(title)} count={byKind.get(kind)?.length ?? 0}>
          <Bands reached={byKind.get(kind) ?? []} />
        </Section>
      ))}
    </>
  );
}

export function Impact({ route: { id } }: { route: Route }): Element {
  const node = useWorld().nodes.get(id ?? '');
  if (!id) {
    return (
      <Empty title="What would a change reach?">
        Choose a component, an interface or a spec from the list, to see its consumers, code, tests, gates and owners.
      </Empty>
    );
  }
  if (!node) return <NoSuchNode id={id} />;
  return (
    <div class="page" key={id}>
      <NodeHeading node={node} view="impact" />
      <AnsweredFor question="impact" node={node}>
        {(reached) => <Reach node={node} reached={reached} />}
      </AnsweredFor>
    </div>
  );
}
