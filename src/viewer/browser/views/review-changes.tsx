// What a change does to the intent: as a graph, and document by document.
import type { ChangeEntry, Detail } from '../../../render/change-tree.js';
import { edgeKey, type ReviewData } from '../../data.js';
import { Figure, Switch } from '../graph/figure.js';
import { arrowOf } from '../graph/neighbourhood.js';
import { cardOf, type Change, type Picture } from '../graph/picture.js';
import { Document } from '../markdown.js';
import { Badge, List, NodeLink, Place, Prose, Section, type Element } from '../parts.js';
import { number } from '../words.js';
import { Words } from './review-touched.js';

const MOST_CARDS = 24;
/** Past this, the loosest links would hide the others. */
const MOST_ARROWS_OF_ANY_KIND = 12;

function pictureOf({ nodes, edges, report: { diff } }: ReviewData, side?: string): Picture {
  const marked = (keys: string[], look: Change): [string, Change][] => keys.map((key) => [key, look]);
  const looks = new Map([
    ...marked(diff.nodes_changed, 'changed'),
    ...marked([...diff.nodes_added, ...diff.edges_added.map(edgeKey)], 'added'),
    ...marked([...diff.nodes_removed, ...diff.edges_removed.map(edgeKey)], 'removed'),
  ]);
  const isHidden = (key: string): boolean =>
    (side === 'before' && looks.get(key) === 'added') || (side === 'after' && looks.get(key) === 'removed');
  const drawn = edges.filter(({ type }) => type !== 'relates_to' || edges.length <= MOST_ARROWS_OF_ANY_KIND);
  const omissions = [
    nodes.length > MOST_CARDS && `The first ${MOST_CARDS} of ${number(nodes.length)} nodes.`,
    drawn.length < edges.length && '“Relates to” links are left out.',
  ];
  return {
    cards: nodes.slice(0, MOST_CARDS).map((node) => {
      const card = cardOf(node);
      const look = looks.get(node.id);
      const note = look ? `${look} · ${card.note}` : card.note;
      return { ...card, look, note, isHidden: isHidden(node.id), href: look === 'removed' ? undefined : card.href };
    }),
    arrows: drawn.map((edge) => ({
      ...arrowOf(edge),
      isPlain: false,
      look: looks.get(edgeKey(edge)),
      isHidden: [edgeKey(edge), edge.src, edge.dst].some(isHidden),
    })),
    caption: omissions.filter(Boolean).join(' '),
  };
}

export function ChangeGraph({ review, side }: { review: ReviewData; side?: string }): Element | null {
  if (review.edges.length === 0) return null;
  return (
    <Section title="The graph">
      <Figure picture={pictureOf(review, side)}>
        <Switch
          name="side"
          options={[
            [undefined, 'Both'],
            ['before', 'Before'],
            ['after', 'After'],
          ]}
        />
      </Figure>
    </Section>
  );
}

const DetailRow = ({ detail: { lead, words } }: { detail: Detail }): Element => (
  <>
    <span class={words && 'lead'}>
      <Prose text={lead} />
    </span>
    <Words runs={words ?? []} />
  </>
);

function Entry({ entry: { node, verb, remarks, details } }: { entry: ChangeEntry }): Element {
  return (
    <>
      <p class="spread">
        <span>
          <Badge tone={node.change}>{verb}</Badge> <NodeLink id={node.id} /> {node.change === 'removed' && node.title}{' '}
          <span class="quiet">{remarks.join('; ')}</span>
        </span>
        <Place path={node.path} />
      </p>
      <List items={details} class="details">
        {(detail) => <DetailRow detail={detail} />}
      </List>
      {node.change === 'added' && !node.parent && (
        <details class="new-document">
          <summary>Read it</summary>
          <Document path={node.path} />
        </details>
      )}
    </>
  );
}

export const ChangedDocuments = ({ review: { entries, progress } }: { review: ReviewData }): Element => (
  <>
    <Section title="What changed in the intent" count={entries.length}>
      <List items={entries} class="rows">
        {(entry) => <Entry entry={entry} />}
      </List>
    </Section>
    <Section title="Progress" count={progress.length}>
      <List items={progress}>{(line) => <Prose text={line} />}</List>
    </Section>
  </>
);
