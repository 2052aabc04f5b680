import type { ContractResult, Finding, Report } from '../../../model/report.js';
import { verdictOf } from '../../../model/verdict.js';
import { checkedLine } from '../../../render/checked.js';
import { headline, sortOut } from '../../../render/verdict-words.js';
import type { ReviewData } from '../../data.js';
import { Answered, Badge, Empty, List, NodeLink, Place, Prose, Section, Table, type Element } from '../parts.js';
import type { Route } from '../route.js';
import { Bands } from './impact.js';
import { ChangedDocuments, ChangeGraph } from './review-changes.js';
import { TouchedRequirements } from './review-touched.js';

const EFFECTS = { block: 'blocks', warn: 'warns', info: 'preview' };
const short = (commit: string): string => (/^[0-9a-f]{40,}$/.test(commit) ? commit.slice(0, 7) : commit);

const Findings = ({ title, findings }: { title: string; findings: Finding[] }): Element => (
  <Section title={title} count={findings.length}>
    <List items={findings} class="rows">
      {({ message, fix, path, line, rule, gate, excerpt, waived }) => (
        <>
          <p>
            <Prose text={message} />
          </p>
          <p class="quiet">
            <Place path={path} line={line} /> · {gate ?? rule}
          </p>
          <p>
            <b>{waived ? `Waived by ${waived.by}:` : 'Fix:'}</b> <Prose text={waived?.reason ?? fix} />
          </p>
          {excerpt && <pre>{excerpt}</pre>}
        </>
      )}
    </List>
  </Section>
);

const Contract = ({ contract: { node, path, consumers, changes } }: { contract: ContractResult }): Element => (
  <>
    <p>
      <NodeLink id={node ?? path} /> {consumers.length > 0 && <span class="quiet">used by {consumers.join(', ')}</span>}
    </p>
    <List items={changes}>
      {(change) => (
        <>
          <Badge tone={change.level}>{change.level}</Badge> <Prose text={change.message} /> <Place {...change} />
        </>
      )}
    </List>
  </>
);

function Gates({ report }: { report: Report }): Element {
  const gates = report.gates.filter(({ status, reason }) => status !== 'skipped' || reason);
  return (
    <Section title="Gates" count={gates.length}>
      <Table heads={['Gate', 'Result', 'On failure']} rows={gates}>
        {({ id, status, level, reason = '', waived }) => [
          <NodeLink id={id} />,
          <>
            <Badge tone={status}>{status}</Badge> <Prose text={waived ? `Waived by ${waived.by}.` : reason} />
          </>,
          EFFECTS[level],
        ]}
      </Table>
    </Section>
  );
}

function Verdict({ review, side }: { review: ReviewData; side?: string }): Element {
  const { report, changedFiles } = review;
  const { blocking, warnings, remarks } = sortOut(report);
  const contracts = report.contracts.filter(({ changes }) => changes.length > 0);
  if (changedFiles === 0 && verdictOf(report) === 'pass') {
    return (
      <Empty title="There is nothing to review">
        No file differs from <code>{short(report.merge_base)}</code>. Edit one, or name a range:{' '}
        <code>intent view main..my-branch</code>.
      </Empty>
    );
  }
  return (
    <div class="page">
      <header class="verdict" data-tone={verdictOf(report)}>
        <h1>{headline(report)}</h1>
        <p>
          {checkedLine(report)} From <code>{short(report.merge_base)}</code> to <code>{short(report.head)}</code>.{' '}
          {report.changes.length === 0 && 'The intent is as it was.'}
        </p>
      </header>
      <Findings title="What blocks it" findings={blocking} />
      <Findings title="Warnings" findings={warnings} />
      <TouchedRequirements review={review} />
      <Section title="Risks" count={report.diff.risk_flags.length}>
        <List items={report.diff.risk_flags}>
          {({ severity, detail }) => (
            <>
              <Badge tone={severity}>{severity}</Badge> <Prose text={detail} />
            </>
          )}
        </List>
      </Section>
      <ChangeGraph review={review} side={side} />
      <ChangedDocuments review={review} />
      <Section title="Contracts" count={contracts.length}>
        <List items={contracts} class="rows">
          {(contract) => <Contract contract={contract} />}
        </List>
      </Section>
      <Section title="Impact" count={report.impact.length}>
        <Bands reached={report.impact} />
      </Section>
      <Gates report={report} />
      <Findings title="Waived" findings={report.findings.filter(({ waived }) => waived)} />
      <Findings title="For information" findings={remarks} />
      <Section title="Notes" count={report.notes.length}>
        <List items={report.notes}>{(note) => <Prose text={note} />}</List>
      </Section>
    </div>
  );
}

export const Review = ({ route }: { route: Route }): Element => (
  <Answered question="review">
    {(review) =>
      'reason' in review ? (
        <Empty title="There is no review">
          <Prose text={review.reason} />
        </Empty>
      ) : (
        <Verdict review={review} side={route.side} />
      )
    }
  </Answered>
);
