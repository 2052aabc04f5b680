import { styleText } from 'node:util';
import type { Finding, Report } from '../model/report.js';
import { verdictOf } from '../model/verdict.js';
import { plural } from '../model/words.js';
import { changeEntries, progressLine, shortName, type DiffView } from './change-tree.js';
import { checkedLine } from './checked.js';
import { forLog, oneLine, shortened } from './escape.js';
import { previewLine } from './issue-preview.js';
import { noSpecLines } from './no-spec.js';
import { intentEdits } from './touched/documents.js';
import { rowsOf, unsureTitle } from './touched/rows.js';
import { editLines, sureLines, unlinkedLine, unsureLines } from './touched/text.js';
import { headline, sortOut } from './verdict-words.js';
import { withLittleContext, type WordRun } from './word-diff.js';

export interface TextOptions {
  colour?: boolean;
}

type Style = 'red' | 'yellow' | 'green' | 'cyan' | 'dim' | 'bold';

const LEVEL_STYLES = { block: 'red', warn: 'yellow', info: 'cyan' } as const;
const OUTCOME_STYLES = { pass: 'green', fail: 'red', error: 'red', pending: 'yellow', skipped: 'dim' } as const;
const MOST_IMPACT_LINES = 20;

/** Every piece of text goes through here, and is escaped before it is coloured. */
function paint({ colour }: TextOptions, style: Style | undefined, text: string): string {
  return colour && style ? styleText(style, oneLine(text)) : oneLine(text);
}

export function block(options: TextOptions, title: string, lines: string[]): string {
  return lines.length === 0
    ? ''
    : [paint(options, 'bold', title), ...lines.map((line) => line.replace(/^/gm, '  '))].join('\n');
}

function findingText(
  { level, rule, gate, path, line, message, fix, excerpt, waived }: Finding,
  options: TextOptions,
): string {
  const source = paint(options, 'dim', gate ? `${gate} (${rule})` : rule);
  return [
    `${paint(options, LEVEL_STYLES[level], level)} ${paint(options, 'bold', `${path}:${line}`)} ${source}`,
    `  ${oneLine(message)}`,
    `  ${paint(options, 'dim', waived ? `Waived by ${waived.by}: ${waived.reason}` : `Fix: ${fix}`)}`,
    ...(excerpt ? [forLog(excerpt).replace(/^/gm, '  | ')] : []),
  ].join('\n');
}

function markedWords(runs: WordRun[], options: TextOptions): string {
  const marked = (runs.length > 1 ? withLittleContext(runs) : runs).map(({ kind, text: whole }) => {
    const text = shortened(whole, 400);
    if (kind === 'same') return oneLine(text);
    return kind === 'added' ? paint(options, 'green', `{+${text}+}`) : paint(options, 'red', `[-${text}-]`);
  });
  return marked.join(' ');
}

export function diffLines(view: DiffView, options: TextOptions, documents = changeEntries(view)): string[] {
  const entries = documents.flatMap(({ node, verb, remarks, details }) => {
    const title = node.title === node.id ? '' : node.title;
    return [
      `${verb} ${paint(options, 'bold', shortName(node))} ${oneLine(`${title} ${remarks.length > 0 ? `(${remarks.join('; ')})` : ''}`)}`.trimEnd(),
      ...details.map(({ lead, words }) => `  ${oneLine(lead)}${words ? `: ${markedWords(words, options)}` : ''}`),
    ];
  });
  return [...entries, ...view.progress.map((progress) => oneLine(progressLine(progress)))];
}

export function renderLintText(findings: Finding[], nodeCount: number, options: TextOptions): string {
  const count = (level: Finding['level']): number => findings.filter((finding) => finding.level === level).length;
  const totals = `${count('block')} blocking, ${plural(count('warn'), 'warning')} and ${count('info')} for information`;
  const summary = `${findings.length === 0 ? 'No findings' : totals} in ${plural(nodeCount, 'node')}.`;
  return [
    ...findings.map((finding) => findingText(finding, options)),
    paint(options, count('block') > 0 ? 'red' : 'green', summary),
  ].join('\n\n');
}

function contractLines({ contracts }: Report): string[] {
  return contracts.flatMap(({ node, path, changes }) =>
    changes.map((change) => oneLine(`${change.level} ${node ?? path}: ${change.message}`)),
  );
}

function closingLines({ findings, coverage, issues, notes, no_spec }: Report): string[] {
  const old = findings.filter((finding) => !finding.introduced).length;
  return [
    ...issues.map((plan) => previewLine(plan, plan.spec)),
    ...coverage.map(({ measure, before, after, total }) => `${measure}: ${before} → ${after} of ${total}.`),
    ...noSpecLines({ no_spec }),
    ...notes,
    ...(old > 0 ? [`Not counted: ${plural(old, 'finding')} that the merge base has too.`] : []),
  ].map(oneLine);
}

function shownFindings(report: Report): Finding[] {
  const { blocking, warnings, remarks, waived } = sortOut(report);
  return [...blocking, ...warnings, ...remarks, ...waived.filter((item) => 'rule' in item)];
}

/** For a terminal, where the verdict is best seen last. */
export function renderReportText(report: Report, options: TextOptions = {}): string {
  const gates = report.gates
    .filter(({ status, reason }) => status !== 'skipped' || reason)
    .map(
      ({ id, status, level, reason }) =>
        `${paint(options, OUTCOME_STYLES[status], status)} ${oneLine(`${id} (${level}) ${reason ?? ''}`)}`,
    );
  const impact = report.impact
    .slice(0, MOST_IMPACT_LINES)
    .map(({ node, band, via }) => oneLine(`${band} ${node}, through ${via.join(' → ')}`));
  const moreImpact = report.impact.length - impact.length;
  const { edits, documents, progress } = intentEdits(report);
  const { sure, unsure } = rowsOf(report);
  return [
    block(options, 'Intent', diffLines({ ...report, progress }, options, documents)),
    block(
      options,
      'Requirements',
      editLines(edits, (runs) => markedWords(runs, options)),
    ),
    block(options, 'Touched', sureLines(sure)),
    block(options, unsureTitle(unsure.length, sure.length > 0), unsureLines(unsure)),
    unlinkedLine(report),
    block(
      options,
      'Risks',
      report.diff.risk_flags.map(({ severity, detail }) => oneLine(`${severity}: ${detail}`)),
    ),
    block(options, 'Contracts', contractLines(report)),
    block(options, 'Impact', moreImpact > 0 ? [...impact, `… and ${moreImpact} more`] : impact),
    block(options, 'Gates', gates),
    ...shownFindings(report).map((finding) => findingText(finding, options)),
    closingLines(report).join('\n'),
    (report.no_spec ? '' : `${checkedLine(report)}\n`) +
      paint(options, OUTCOME_STYLES[verdictOf(report)], `${headline(report)}.`),
  ]
    .filter(Boolean)
    .join('\n\n');
}
