import type { CodePlace, TraceRow } from '../../../queries/trace.js';
import { unique } from '../../../model/collections.js';
import type { TraceData } from '../../data.js';
import { AnsweredFor, Badge, Empty, List, NodeLink, Place, Section, Table, type Element } from '../parts.js';
import type { Route } from '../route.js';
import { percent } from '../words.js';
import { useWorld } from '../graph-index.js';
import { NodeHeading, NoSuchNode } from './node-heading.js';

type Kind = TraceRow['inferred'][number]['kind'];

/** What is stated, then the guesses. */
function placesOf({ code, tests, inferred }: Omit<TraceRow, 'node'>, kind: Kind): CodePlace[] {
  const guesses = inferred.filter((link) => link.kind === kind);
  return [
    ...(kind === 'code' ? code : tests),
    ...guesses.map(({ path, confidence, reason }) => ({
      path,
      line: 1,
      confidence,
      evidence: `A guess: ${reason.replaceAll('`', '')}`,
    })),
  ];
}

function Lanes({ trace: { specs, interfaces, gates, rows } }: { trace: TraceData }): Element {
  const files = (kind: Kind): string[] => unique(rows.flatMap((row) => placesOf(row, kind).map(({ path }) => path)));
  const lanes = { Specs: specs, Interfaces: interfaces, Gates: gates, Code: files('code'), Tests: files('test') };
  // Most formats have neither interfaces nor gates.
  const shown = Object.entries(lanes).filter(
    ([, items]) => items.length > 0 || (items !== interfaces && items !== gates),
  );
  return (
    <ol class="lanes">
      {shown.map(([title, items]) => (
        <li class={items.length === 0 ? 'vacant' : undefined}>
          <Section title={title} count={items.length || undefined}>
            {items.length === 0 && <p class="quiet">None</p>}
            <List items={items} step={4}>
              {(id) => <NodeLink id={id} view="trace" />}
            </List>
          </Section>
        </li>
      ))}
    </ol>
  );
}

function Places({ places }: { places: CodePlace[] }): Element {
  if (places.length === 0) return <Badge>none</Badge>;
  return (
    <List items={places} step={4}>
      {({ path, line, name, confidence, evidence }) => (
        <>
          <Place path={path} line={line} /> {name && <code>{name}</code>}
          <div class="quiet">{confidence < 1 ? `${evidence}, ${percent(confidence)} sure` : evidence}</div>
        </>
      )}
    </List>
  );
}

function Matrix({ trace: { rows, specs } }: { trace: TraceData }): Element {
  const hasNoCode = rows.every(({ code, tests, inferred }) => code.length + tests.length + inferred.length === 0);
  return (
    <>
      {hasNoCode && (
        <p class="hint">
          No code is traced to this yet. Put a comment such as{' '}
          <code>@implements {rows[0]?.id ?? specs[0] ?? 'ID'}</code> above the code, or name its file in a task.
        </p>
      )}
      <Section title="Requirement by requirement" count={rows.length}>
        <Table heads={['Intent', 'Code', 'Tests']} rows={rows}>
          {(row) => [
            <NodeLink id={row.id} />,
            <Places places={placesOf(row, 'code')} />,
            <Places places={placesOf(row, 'test')} />,
          ]}
        </Table>
      </Section>
    </>
  );
}

export function Trace({ route: { id } }: { route: Route }): Element {
  const node = useWorld().nodes.get(id ?? '');
  if (!id) {
    return (
      <Empty title="Where is it built, and what tests it?">
        Choose a component or a spec from the list, to follow it to its interfaces, gates, code and tests.
      </Empty>
    );
  }
  if (!node) return <NoSuchNode id={id} />;
  return (
    <div class="page" key={id}>
      <NodeHeading node={node} view="trace" />
      <AnsweredFor question="trace" node={node}>
        {(trace) => (
          <>
            <Lanes trace={trace} />
            <Matrix trace={trace} />
          </>
        )}
      </AnsweredFor>
    </div>
  );
}
