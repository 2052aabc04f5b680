import type { Finding, GateResult } from '../../model/report.js';
import { codeBlock, codeSpan, plainText, prose, shortened } from '../escape.js';
import { sortOut, type Judgement } from '../verdict-words.js';
import { capped, folded, linked, placeLink, section, type Layout } from './layout.js';

const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');

const waiverLine = (fingerprint: string): string =>
  `  <sub>Wrong? An owner can comment ${codeSpan(`/intent waive ${fingerprint} reason`)}</sub>`;

function findingItem(layout: Layout, finding: Finding, isWaivable: boolean, gates: GateResult[]): string {
  const { message, fix, rule, gate, excerpt, fingerprint } = finding;
  // A gate's summary says why the team has the rule.
  const why = gates.find(({ id, title }) => id === gate && title !== id)?.title;
  const lines = [
    `- ${prose(shortened(message, 1000))}`,
    `  ${placeLink(layout, finding)} · ${codeSpan(gate ?? rule)}${why ? `: ${plainText(shortened(why, 120))}` : ''}`,
    `  **Fix:** ${prose(shortened(fix, 1000))}`,
    ...(isWaivable ? [waiverLine(fingerprint)] : []),
  ];
  const output = excerpt && layout.mostItems > 3 ? `\n\n${indented(codeBlock(excerpt))}\n` : '';
  return lines.join('\\\n') + output;
}

function waitingItem(layout: Layout, gate: GateResult): string {
  return `- ${linked(layout, codeSpan(gate.id), gate)}: ${prose(gate.reason ?? '')}\\\n${waiverLine(gate.fingerprint!)}`;
}

function waivedItem(item: Finding | GateResult): string {
  const what = 'message' in item ? prose(shortened(item.message, 300)) : `${codeSpan(item.id)}, which is pending.`;
  return `- ${what}\\\n  Waived by ${codeSpan(item.waived!.by)}: ${plainText(shortened(item.waived!.reason, 300))}`;
}

/** Why it cannot merge, and what to do. What blocks is never folded away. */
export function findingSections(judgement: Judgement, layout: Layout): string[] {
  const { blocking, waiting, warnings, remarks, waived } = sortOut(judgement);
  const isEnforced = judgement.mode === 'enforce' && layout.offersWaivers !== false;
  const list = (findings: Finding[], isWaivable = false): string[] =>
    capped(layout, findings, (finding) => findingItem(layout, finding, isWaivable, judgement.gates));
  return [
    list(blocking, isEnforced).join('\n'),
    waiting.length > 0
      ? `${blocking.length > 0 ? '#### Waiting\n\n' : ''}${capped(layout, waiting, (gate) => waitingItem(layout, gate)).join('\n')}`
      : '',
    section('Warnings', list(warnings), warnings.length),
    section('Waived', capped(layout, waived, waivedItem), waived.length),
    remarks.length > 0 ? folded(`For information (${remarks.length})`, list(remarks).join('\n')) : '',
  ];
}
