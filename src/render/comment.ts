import type { Report } from '../model/report.js';
import { verdictOf, WHOLE_REVIEW } from '../model/verdict.js';
import { checkedLine } from './checked.js';
import { changeSections } from './comment/changes.js';
import { closingLines, contractSection, gateSection, impactSection, riskSection } from './comment/consequences.js';
import { editSection } from './comment/edits.js';
import { findingSections } from './comment/findings.js';
import { heightOf, type CommentOptions, type Layout } from './comment/layout.js';
import { touchedSections } from './comment/touched.js';
import { codeSpan, prose, shortened } from './escape.js';
import { noSpecLines } from './no-spec.js';
import { intentEdits } from './touched/documents.js';
import { rowsOf } from './touched/rows.js';
import { headline, sortOut, type Judgement } from './verdict-words.js';

export type { CommentOptions };

const DEFAULT_MAX_BYTES = 60_000;
const LIST_LENGTHS = [30, 10, 3, 1];
const SCREEN_LINES = 28;
const FOLDS_BELOW_THE_TABLE = 6;
const FINDINGS_SHOWN = 3;
const MARKS = { pass: '✅', fail: '❌', pending: '⏳' };

/** A passing gate, a remark or an unsure guess alone is not worth a notification. */
export function hasSomethingToSay(report: Report): boolean {
  const { blocking, waiting, warnings, waived } = sortOut(report);
  const contractChanges = report.contracts.flatMap(({ changes }) => changes);
  const lists = [
    blocking,
    waiting,
    warnings,
    waived,
    report.diff.risk_flags,
    contractChanges,
    report.issues,
    ...(report.comment === 'findings' ? [] : [report.changes, report.progress, rowsOf(report).sure]),
  ];
  return lists.some((list) => list.length > 0);
}

export function titleOf(judgement: Judgement): string {
  const isTrial = judgement.mode === 'report' && verdictOf(judgement) !== 'pass';
  const isWarned = verdictOf(judgement) === 'pass' && sortOut(judgement).warnings.length > 0;
  const mark = isWarned ? '⚠️' : MARKS[verdictOf(judgement)];
  return `### ${isTrial ? '🧪' : mark} Intent · ${headline(judgement)}`;
}

/** Shortens every list until the text fits. Whole entries go, so that no fence or fold is ever left open. */
export function fitted(
  report: Report,
  options: CommentOptions,
  title: string,
  sectionsOf: (layout: Layout) => string[],
): string {
  for (const mostItems of LIST_LENGTHS) {
    const text = [title, ...sectionsOf({ ...options, commits: report, mostItems })].filter(Boolean).join('\n\n');
    if (Buffer.byteLength(text) <= (options.maxBytes ?? DEFAULT_MAX_BYTES)) return text;
  }
  return `${title}\n\nThe details do not fit here. Run \`intent check\` to see them.`;
}

function commentSections(report: Report, layout: Layout): string[] {
  const sections = [
    prose(report.no_spec ? noSpecLines(report).join(' ') : checkedLine(report)),
    ...findingSections(report, layout, FINDINGS_SHOWN),
  ];
  const room = (): number => SCREEN_LINES - heightOf(sections.filter(Boolean).join('\n\n'));
  const { edits, documents, progress } = intentEdits(report);
  const touched = touchedSections(report, layout, room() - FOLDS_BELOW_THE_TABLE);
  sections.push(...touched.top);
  sections.push(editSection(edits, layout, room()), touched.more);
  return [
    ...sections,
    ...changeSections({ ...report, progress }, layout, { entries: documents, impact: report.impact, room: room() }),
    riskSection(report, layout),
    contractSection(report, layout),
    impactSection(report, layout),
    gateSection(report, layout),
    closingLines(report, layout),
    `<sub>Reviewed ${codeSpan(report.head.replace(/(?<=^[0-9a-f]{7})[0-9a-f]+$/, ''))} against ${codeSpan(report.merge_base.slice(0, 7))}.</sub>`,
  ];
}

/** The review comment: the verdict and what to do, the promises that it touches, what changed and what that reaches. */
export function renderComment(report: Report, options: CommentOptions = {}): string {
  return fitted(report, options, titleOf(report), (layout) => commentSections(report, layout));
}

export function renderFailure(reason: string): string {
  return [
    '### ❌ Intent · The review could not run',
    prose(shortened(reason, 2000)),
    `Comment ${codeSpan('/intent recheck')} to try again. An admin can let this pull request through with ${codeSpan(`/intent waive ${WHOLE_REVIEW} reason`)}.`,
  ].join('\n\n');
}
