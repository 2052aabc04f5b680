// The requirements that a change touches, and those whose words it edits.
import type { RequirementEdit } from '../../../render/touched/edits.js';
import { RESULT_WORDS, UNLINKED_TITLE, unsureTitle, type Row, type TestLine } from '../../../render/touched/rows.js';
import type { WordRun } from '../../../render/word-diff.js';
import type { ReviewData } from '../../data.js';
import { useWorld } from '../graph-index.js';
import { InlineMarkdown } from '../markdown.js';
import { Badge, List, NodeLink, Place, Prose, Section, Table, type Element } from '../parts.js';

const RUN_TAGS = { same: 'span', added: 'ins', removed: 'del' } as const;
const TONES: Record<string, string> = { passed: 'pass', failed: 'fail', skipped: 'warn', 'not-run': 'warn' };

export const Words = ({ runs }: { runs: WordRun[] }): Element => (
  <>
    {runs.map(({ kind, text }) => {
      const Tag = RUN_TAGS[kind];
      return (
        <>
          <Tag>
            <InlineMarkdown text={text} />
          </Tag>{' '}
        </>
      );
    })}
  </>
);

/** What is removed, or only proposed, is in no graph. */
const Requirement = ({ entry: { node, title } }: Pick<Row, 'entry'>): Element =>
  useWorld().nodes.has(node) ? <NodeLink id={node} /> : <b>{title}</b>;

const Guess = (): Element => <span class="quiet"> a guess</span>;

const Test = ({ test: { name, result, place, isGuess } }: { test: TestLine }): Element => (
  <>
    {result && <Badge tone={isGuess && result === 'passed' ? undefined : TONES[result]}>{RESULT_WORDS[result]}</Badge>}{' '}
    {name} {place && <Place {...place} />}
    {isGuess && <Guess />}
  </>
);

const Rows = ({ rows }: { rows: Row[] }): Element => (
  <Table heads={['Requirement', 'Changed code', 'Tests']} rows={rows}>
    {({ entry, spec, state, why, code, tests }) => [
      <>
        <Requirement entry={entry} />
        <p class="quiet">
          <Prose text={[state, spec, why, entry.guess && `Guessed: ${entry.guess}`].filter(Boolean).join(' · ')} />
        </p>
      </>,
      <List items={code} step={3}>
        {(place) => [<Place {...place} />, place.strength === 'inferred' && <Guess />]}
      </List>,
      <List items={tests} step={4}>
        {(test) => <Test test={test} />}
      </List>,
    ]}
  </Table>
);

const Edit = ({ edit: { entry, verb, words, scenarios, rest } }: { edit: RequirementEdit }): Element => (
  <>
    <p>
      <Badge tone={entry.edit?.kind}>{verb}</Badge> <Requirement entry={entry} />
    </p>
    <p>
      <Words runs={words} />
    </p>
    {scenarios.map((scenario) => (
      <>
        <p>
          <span class="quiet">{scenario.verb}:</span> {scenario.name}
        </p>
        <List items={scenario.steps} class="details">
          {(step) => <Words runs={step} />}
        </List>
      </>
    ))}
    {rest && <p class="quiet">{rest}</p>}
  </>
);

export const TouchedRequirements = ({ review: { rows, edits, report } }: { review: ReviewData }): Element => (
  <>
    <Section title="Touched requirements" count={rows.sure.length}>
      <Rows rows={rows.sure} />
    </Section>
    {rows.unsure.length > 0 && (
      <section>
        <details>
          <summary>{unsureTitle(rows.unsure.length, rows.sure.length > 0)}</summary>
          <Rows rows={rows.unsure} />
        </details>
      </section>
    )}
    <Section title="Edited requirements" count={edits.length}>
      <List items={edits} class="rows">
        {(edit) => <Edit edit={edit} />}
      </List>
    </Section>
    <Section title={UNLINKED_TITLE} count={report.unlinked.length}>
      <List items={report.unlinked} step={5}>
        {(path) => <Place path={path} />}
      </List>
    </Section>
  </>
);
