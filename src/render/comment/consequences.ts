// What the change reaches: risks, contracts, other nodes, gates.
import { groupBy } from '../../model/collections.js';
import { quotedList } from '../../model/finding.js';
import type { ContractResult, GateResult, Impact, Report } from '../../model/report.js';
import { plural } from '../../model/words.js';
import { shortName } from '../change-tree.js';
import { codeSpan, plainText, prose, shortened, tableCell } from '../escape.js';
import { previewLine } from '../issue-preview.js';
import { capped, folded, linked, placeLink, section, type Layout } from './layout.js';

const BANDS = { green: '🟢 Directly affected', amber: '🟠 Worth a review', gray: '⚪ For information' };
const GATE_MARKS = { pass: '✅', fail: '❌', error: '⚠️', pending: '⏳', skipped: '➖' };
const GATE_WORDS = { fail: 'failed', error: 'could not run', pending: 'waiting', pass: 'passed', skipped: 'skipped' };

export function riskSection({ diff: { risk_flags: flags } }: Report, layout: Layout): string {
  const lines = capped(
    layout,
    flags,
    ({ severity, detail }) => `- ${severity === 'high' ? '🔴 High' : '🟠 Medium'}: ${prose(shortened(detail, 500))}`,
  );
  return section('Risks', lines, flags.length);
}

function contractBlock(layout: Layout, { node, path, consumers, changes }: ContractResult): string {
  const item = (change: ContractResult['changes'][number]): string => {
    const mark = { breaking: '**Breaks:** ', risky: '**May break:** ', safe: '' }[change.level];
    return `- ${mark}${prose(shortened(change.message, 500))} ${placeLink(layout, change)}`;
  };
  const safe = changes.filter(({ level }) => level === 'safe');
  const unsafe = ['breaking', 'risky'].flatMap((level) => changes.filter((change) => change.level === level));
  const users = consumers.length > 0 ? `, used by ${prose(quotedList(consumers, 10))}` : '';
  return [
    `**${codeSpan(node ?? path)}**${users}`,
    unsafe.length > 10
      ? folded(plural(unsafe.length, 'change') + ' to check', capped(layout, unsafe, item).join('\n'))
      : capped(layout, unsafe, item).join('\n'),
    safe.length > 0 ? folded(plural(safe.length, 'compatible change'), capped(layout, safe, item).join('\n')) : '',
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function contractSection({ contracts }: Report, layout: Layout): string {
  const changed = contracts.filter(({ changes }) => changes.length > 0);
  return changed.length === 0
    ? ''
    : ['#### Contracts', ...capped(layout, changed, (contract) => contractBlock(layout, contract))].join('\n\n');
}

export function impactSection({ impact }: Report, layout: Layout): string {
  const byBand = groupBy(impact, ({ band }) => band);
  const name = (id: string): string => codeSpan(shortened(shortName({ id }), 120));
  const item = ({ node, via }: Impact): string => `  - ${name(node)}, through ${via.map(name).join(' → ')}`;
  const lines = Object.entries(BANDS).flatMap(([band, title]) => {
    const reached = byBand.get(band as Impact['band']);
    return reached ? [`- ${title}`, ...capped(layout, reached, item, '  ')] : [];
  });
  return section('Impact', lines, impact.length);
}

export function gateSection({ gates }: Report, layout: Layout): string {
  const shown = gates.filter(({ status, reason }) => status !== 'skipped' || reason);
  if (shown.length === 0) return '';
  const row = (gate: GateResult): string => {
    const effect = { block: 'blocks', warn: 'warns', info: 'preview' }[gate.level];
    const words =
      gate.reason && gate.level !== 'block'
        ? prose(shortened(gate.reason, 200))
        : plainText(shortened(gate.title === gate.id ? '' : gate.title, 120));
    const cells = [linked(layout, codeSpan(gate.id), gate), `${GATE_MARKS[gate.status]} ${gate.status}`, effect, words];
    return `| ${cells.map(tableCell).join(' | ')} |`;
  };
  const byStatus = groupBy(gates, ({ status }): string => status);
  const counts = Object.entries(GATE_WORDS).flatMap(([status, words]) =>
    byStatus.has(status) ? [`${byStatus.get(status)!.length} ${words}`] : [],
  );
  const table = ['| Gate | Result | Effect | |', '| --- | --- | --- | --- |', ...capped(layout, shown, row)];
  return folded(`<b>Gates</b>: ${counts.join(', ')}`, table.join('\n'));
}

export function closingLines({ coverage, issues, notes }: Report, layout: Layout): string {
  const lines = [
    ...issues.map((plan) => previewLine(plan, codeSpan(shortName({ id: plan.spec })))),
    ...coverage.map(({ measure, before, after, total }) => `${plainText(measure)}: ${before} → ${after} of ${total}.`),
    ...notes.map((note) => prose(shortened(note, 600))),
  ];
  return capped(layout, lines, (line) => `- ${line}`)
    .join('\n')
    .replace(/^(?=.)/, '#### Also\n\n');
}
