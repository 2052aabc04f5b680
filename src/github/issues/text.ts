import { diffLines } from 'diff';
import { groupBy } from '../../model/collections.js';
import type { IssuePlan, PlannedIssue } from '../../model/issue-plan.js';
import { codeBlock, cutToBytes, plainText, shortened, tableCell } from '../../render/escape.js';
import { textDigest, withoutPlaces, type Body } from './marker.js';
import type { OurIssue } from './tracker.js';

/** GitHub takes 65,536 characters, and people need room for their own. */
const TEXT_BYTES = 56_000;
const WORDING = 2;

export const titleOf = (planned: Pick<PlannedIssue, 'title'>): string => shortened(planned.title, 256).trim();

/** Stored in markers, so it covers what the issues say, and not which of that also becomes links. */
export function planDigest(plan: IssuePlan): string {
  const { spec, finished, requirements } = plan;
  const issues = plan.issues.map(({ phase_blockers, quotes, ...issue }) => issue);
  return textDigest(withoutPlaces(JSON.stringify({ spec, issues, finished, requirements })));
}

function fitted(text: string, maxBytes: number): string {
  const cut = cutToBytes(text, maxBytes);
  // Whole lines only: half a code span would let its text mention people.
  return cut === text ? text : `${cut.slice(0, cut.lastIndexOf('\n') + 1)}\nThe rest does not fit here.`;
}

/** Our part of an issue: the plan's text, and then `more`, which names other issues. */
export function bodyFor(
  spec: string,
  planned: Pick<PlannedIssue, 'key' | 'title' | 'body' | 'fingerprint' | 'labels'>,
  by: string,
  more = '',
  after: number[] = [],
): Body {
  const rest = fitted(more, TEXT_BYTES / 2);
  const text = [fitted(planned.body.trim(), TEXT_BYTES - Buffer.byteLength(rest)), rest].join('\n\n').trim();
  const title = textDigest(titleOf(planned));
  const meaning = textDigest(`${title}\n${withoutPlaces(text)}`);
  const marker = {
    spec,
    key: planned.key,
    fingerprint: planned.fingerprint,
    by,
    title,
    text: textDigest(text),
    meaning,
    wording: WORDING,
  };
  return { marker: { ...marker, after, labels: planned.labels }, before: '', text, after: '' };
}

export const blockersText = (blockers: OurIssue[]): string =>
  blockers.length === 0 ? '' : `Blocked by ${blockers.map(({ number }) => `#${number}`).join(', ')}.`;

/** The waves and the table of requirements, by issue. A child that is no sub-issue gets a box of a task list. */
export function indexText(plan: IssuePlan, byKey: Map<string, OurIssue>, subIssues: Set<number>): string {
  const children = plan.issues.filter(({ key, parent }) => parent !== null && byKey.has(key));
  const waves = [...groupBy(children, ({ wave }) => wave)].map(([wave, members]) => {
    const lines = members.map(({ key }) => {
      const { id, number, state } = byKey.get(key)!;
      const box = subIssues.has(id) ? '' : `[${state === 'open' ? ' ' : 'x'}] `;
      return `- ${box}#${number}`;
    });
    return [`**Wave ${wave}**`, '', ...lines].join('\n');
  });
  const rows = plan.requirements.map(({ label, text, served_by: keys }) => {
    const issues = keys.map((key) => (byKey.has(key) ? `#${byKey.get(key)!.number}` : 'done'));
    const cells = [plainText(`${label} ${shortened(text, 120)}`), [...new Set(issues)].join(', ') || '**No task**'];
    return `| ${cells.map(tableCell).join(' | ')} |`;
  });
  const table = rows.length > 0 ? [['| Requirement | Issues |', '| --- | --- |', ...rows].join('\n')] : [];
  return ['## Issues', ...waves, ...table].join('\n\n');
}

export function changeText(before: string, after: string): string {
  const lines = (text: string) => `${withoutPlaces(text).replaceAll('\r\n', '\n')}\n`;
  const changed = diffLines(lines(before), lines(after)).flatMap(({ added, removed, value }) => {
    const kept = added || removed ? value.split('\n').filter((line) => line.trim() !== '') : [];
    return kept.map((line) => `${added ? '+' : '-'} ${line}`);
  });
  const opening = 'The spec has changed. Work on this issue has begun, so its text is left as it is.';
  return `${opening}\n\n${codeBlock(cutToBytes(changed.join('\n'), 20_000), 'diff')}`;
}
