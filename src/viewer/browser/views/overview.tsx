// The first page of a repository with no components.
import type { Backing, Overview as Facts } from '../../../queries/overview.js';
import { useWorld } from '../graph-index.js';
import { Answered, Badge, List, NodeLink, Place, Prose, Section, Table, type Element } from '../parts.js';
import { counted, number } from '../words.js';

type Requirement = Facts['specs'][number]['requirements'][number];
type Kind = 'code' | 'tests';

const withBacking = (all: Requirement[], kind: Kind, backing: Backing): Requirement[] =>
  all.filter((each) => each[kind] === backing);

/** What is written down, and beside it what is only guessed. */
function Bar({ of, kind }: { of: Requirement[]; kind: Kind }): Element {
  const stated = withBacking(of, kind, 'stated').length;
  return (
    <svg class="share" viewBox={`0 0 ${of.length} 1`} preserveAspectRatio="none" aria-hidden="true">
      <rect width={stated} height="1" />
      <rect class="guessed" x={stated} width={withBacking(of, kind, 'inferred').length} height="1" />
    </svg>
  );
}

function Share({ of, kind }: { of: Requirement[]; kind: Kind }): Element {
  const [stated, guessed] = [withBacking(of, kind, 'stated').length, withBacking(of, kind, 'inferred').length];
  const note = guessed === 0 ? '' : stated === 0 ? ', guessed' : `, ${number(guessed)} guessed`;
  return (
    <>
      <Bar of={of} kind={kind} />
      <span class="quiet">{`${number(stated + guessed)} of ${number(of.length)}${note}`}</span>
    </>
  );
}

function Total({ of, kind }: { of: Requirement[]; kind: Kind }): Element {
  const without = withBacking(of, kind, 'none');
  return (
    <li>
      <h3>Requirements with {kind}</h3>
      <p>
        <b>{number(withBacking(of, kind, 'stated').length)}</b> stated,{' '}
        <b>{number(withBacking(of, kind, 'inferred').length)}</b> guessed, of {number(of.length)}
      </p>
      <Bar of={of} kind={kind} />
      {without.length > 0 && (
        <details>
          <summary>{number(without.length)} with none that we can find</summary>
          <List items={without}>{({ id }) => <NodeLink id={id} />}</List>
        </details>
      )}
    </li>
  );
}

const Specs = ({ specs }: Pick<Facts, 'specs'>): Element => (
  <Section title="Specs" count={specs.length}>
    <Table heads={['Spec', 'With code', 'With tests']} rows={specs}>
      {({ id, requirements }) => [
        <NodeLink id={id} view="trace" />,
        <Share of={requirements} kind="code" />,
        <Share of={requirements} kind="tests" />,
      ]}
    </Table>
  </Section>
);

const OpenChanges = ({ open }: Pick<Facts, 'open'>): Element => (
  <Section title="Open changes" count={open.length || undefined}>
    {open.length === 0 && <p class="hint">No proposal or plan has work left.</p>}
    {open.length > 0 && (
      <List items={open} class="rows" step={5}>
        {({ id, done, total }) => (
          <p class="spread">
            <NodeLink id={id} />
            <span class="quiet">{total > 0 ? `${done} of ${counted(total, 'task')}` : 'no tasks yet'}</span>
          </p>
        )}
      </List>
    )}
  </Section>
);

const CodeAhead = ({ files, note }: { files: Facts['aheadOfSpec']; note?: string }): Element => (
  <Section title="Code that changed after its spec" count={files.length || undefined}>
    {files.length === 0 && (
      <p class="hint">
        <Prose text={note ?? 'No linked code has changed since its spec did.'} />
      </p>
    )}
    {files.length > 0 && (
      <List items={files} class="rows" step={3}>
        {({ path, date, requirements, inferred }) => (
          <>
            <p class="spread">
              <Place path={path} />
              <span class="quiet">
                {inferred && <Badge>guess</Badge>} {date}
              </span>
            </p>
            <List items={requirements} step={2} class="plain clipped">
              {(id) => <NodeLink id={id} />}
            </List>
          </>
        )}
      </List>
    )}
  </Section>
);

export const Standing = ({ hasTotals }: { hasTotals?: boolean }): Element => (
  <Answered question="overview">
    {({ specs, open, aheadOfSpec, note }) => {
      const all = specs.flatMap(({ requirements }) => requirements);
      return (
        <>
          {hasTotals && all.length > 0 && (
            <ul class="tiles">
              <Total of={all} kind="code" />
              <Total of={all} kind="tests" />
            </ul>
          )}
          <div class="columns">
            <OpenChanges open={open} />
            <CodeAhead files={aheadOfSpec} note={note} />
          </div>
          <Specs specs={specs} />
        </>
      );
    }}
  </Answered>
);

export const Overview = (): Element => (
  <div class="page">
    <header class="heading">
      <h1>{useWorld().data.name}</h1>
      <p class="quiet">
        A link counts when a tag, a test's name or a task states it. The pale part of a bar is our guess.
      </p>
    </header>
    <Standing hasTotals />
  </div>
);
