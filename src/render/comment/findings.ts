import type { Finding, GateResult } from '../../model/report.js';
import { plural } from '../../model/words.js';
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

/** Why it cannot merge, and what to do. Past the first `mostShown`, blocking ones first, findings are folded. */
export function findingSections(judgement: Judgement, layout: Layout, mostShown = Infinity): string[] {
  const { blocking, waiting, warnings, remarks, waived } = sortOut(judgement);
  const isEnforced = judgement.mode === 'enforce' && layout.offersWaivers !== false;
  const list = (findings: Finding[], isWaivable = false): string[] =>
    capped(layout, findings, (finding) => findingItem(layout, finding, isWaivable, judgement.gates));
  const rest = blocking.slice(mostShown);
  const hasRoom = blocking.length + warnings.length <= mostShown;
  const warningsShown = hasRoom ? warnings : warnings.slice(0, Math.max(0, mostShown - blocking.length - 1));
  const otherWarnings = warnings.slice(warningsShown.length);
  const more = warningsShown.length > 0 ? 'more ' : '';
  return [
    list(blocking.slice(0, mostShown), isEnforced).join('\n'),
    rest.length > 0
      ? folded(`<b>${plural(rest.length, 'more problem')} to fix</b>`, list(rest, isEnforced).join('\n'))
      : '',
    waiting.length > 0
      ? `${blocking.length > 0 ? '#### Waiting\n\n' : ''}${capped(layout, waiting, (gate) => waitingItem(layout, gate)).join('\n')}`
      : '',
    section('Warnings', list(warningsShown), warningsShown.length),
    otherWarnings.length > 0
      ? folded(`<b>${plural(otherWarnings.length, `${more}warning`)}</b>`, list(otherWarnings).join('\n'))
      : '',
    section('Waived', capped(layout, waived, waivedItem), waived.length),
    remarks.length > 0 ? folded(`For information (${remarks.length})`, list(remarks).join('\n')) : '',
  ];
}
