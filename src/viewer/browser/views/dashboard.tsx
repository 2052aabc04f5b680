import type { Drift } from '../../../queries/drift.js';
import type { Measure } from '../../../queries/measures.js';
import { NODE_TYPES } from '../../../model/graph.js';
import type { MapData, Unavailable } from '../../data.js';
import { Answered, Badge, List, NodeLink, Place, Prose, Section, Table, type Element } from '../parts.js';
import { href } from '../route.js';
import { counted, nounOf, number } from '../words.js';
import { useWorld } from '../graph-index.js';
import { Standing } from './overview.js';

function Tile({ measure: { measure, covered, total, missing, inferred = [] } }: { measure: Measure }): Element {
  return (
    <li>
      <h3>{measure}</h3>
      <p>
        {/* Rounded down, so that 100% means all. */}
        <b>{Math.floor((100 * covered) / total)}%</b>{' '}
        <span class="quiet">{`${number(covered)} of ${number(total)}${inferred.length > 0 ? `, and ${number(inferred.length)} by a guess` : ''}`}</span>
      </p>
      <progress max={total} value={covered} aria-label={measure} />
      {missing.length > 0 && (
        <details>
          <summary>{number(missing.length)} without</summary>
          <List items={missing}>{(id) => <NodeLink id={id} view="trace" />}</List>
        </details>
      )}
    </li>
  );
}

const Problems = ({ title, problems }: { title: string; problems: MapData['problems'] }): Element => (
  <Section title={title} count={problems.length}>
    <List items={problems} class="rows">
      {({ path, line, message, fix }) => (
        <>
          <Prose text={`${message} ${fix}`} /> <Place path={path} line={line} />
        </>
      )}
    </List>
  </Section>
);

function Drifting({ drift }: { drift: Drift | Unavailable }): Element {
  const { specs = [], tags = [], markers = [], notes } = 'reason' in drift ? { notes: [drift.reason] } : drift;
  return (
    <>
      <Section title="Drift" count={specs.length || undefined}>
        {specs.length > 0 && (
          <Table heads={['Spec', 'Ahead', 'Since', 'Files']} rows={specs}>
            {({ spec, ahead, since, commits, files }) => [
              <NodeLink id={spec} view="trace" />,
              <Badge tone="warn">{`${ahead}, by ${counted(commits, 'commit')}`}</Badge>,
              since.date.slice(0, 10),
              <List items={files} step={3}>
                {(path) => <Place path={path} />}
              </List>,
            ]}
          </Table>
        )}
        {specs.length === 0 && !('reason' in drift) && <p class="hint">No spec and its code have moved apart.</p>}
        {notes.map((note) => (
          <p class="hint">
            <Prose text={note} />
          </p>
        ))}
      </Section>
      <Problems title="Broken tags" problems={tags} />
      <Section title="Leftover markers" count={markers.length}>
        <List items={markers}>{({ path, line }) => <Place path={path} line={line} />}</List>
      </Section>
    </>
  );
}

export function Dashboard(): Element {
  const { data, byType, hasComponents } = useWorld();
  return (
    <div class="page">
      <header class="heading">
        <h1>{data.name}</h1>
        <p class="actions">
          {NODE_TYPES.filter((type) => byType.has(type)).map((type) => (
            <a class="node" data-type={type} href={href({ view: 'explore', id: undefined, q: undefined, type })}>
              {counted(byType.get(type)!.length, nounOf(type))}
            </a>
          ))}
        </p>
      </header>
      <Problems title="Files that cannot be read" problems={data.problems} />
      <Answered question="dashboard">
        {({ coverage: { measures, orphans }, drift }) => (
          <>
            <Section title="Coverage">
              <ul class="tiles">
                {measures
                  .filter(({ total }) => total > 0)
                  .map((measure) => (
                    <Tile measure={measure} />
                  ))}
              </ul>
            </Section>
            {hasComponents && <Standing />}
            <Drifting drift={drift} />
            <Section title="Specs with no code" count={orphans.specs.length}>
              <List items={orphans.specs}>{(id) => <NodeLink id={id} />}</List>
            </Section>
            <Section title="Code with no spec or component" count={orphans.code.length}>
              <List items={orphans.code}>{(path) => <Place path={path} />}</List>
            </Section>
          </>
        )}
      </Answered>
    </div>
  );
}
