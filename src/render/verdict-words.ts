import type { Finding, GateResult, Report } from '../model/report.js';
import { blocks, holdsUp, verdictOf } from '../model/verdict.js';
import { plural } from '../model/words.js';

export interface Sorted {
  blocking: Finding[];
  waiting: GateResult[];
  warnings: Finding[];
  remarks: Finding[];
  waived: (Finding | GateResult)[];
}

export type Judgement = Pick<Report, 'findings' | 'gates' | 'mode'>;

const placeOf = ({ path, line }: Finding): string => `${path}:${line}`;

/** What a pull request introduces, by what it asks of the reader. */
export function sortOut({ findings, gates }: Judgement): Sorted {
  // To be told to declare an import is no help where a gate forbids it.
  const gated = new Set(findings.filter(({ gate, level }) => gate && level !== 'info').map(placeOf));
  const isEcho = (finding: Finding): boolean =>
    finding.rule === 'undeclared-dependency' && !blocks(finding) && gated.has(placeOf(finding));
  const open = findings.filter((finding) => finding.introduced && !finding.waived && !isEcho(finding));
  return {
    blocking: open.filter(blocks),
    waiting: gates.filter(holdsUp),
    warnings: open.filter(({ level }) => level === 'warn'),
    remarks: open.filter(({ level }) => level === 'info'),
    waived: [...findings, ...gates.filter(({ status }) => status === 'pending')].filter(({ waived }) => waived),
  };
}

/** The verdict in one line. */
export function headline(judgement: Judgement): string {
  const { blocking, waiting, warnings, waived } = sortOut(judgement);
  const verdict = verdictOf(judgement);
  const problems = plural(blocking.length, 'problem');
  if (judgement.mode === 'report' && verdict !== 'pass') {
    return `Trial run: ${verdict === 'fail' ? problems : plural(waiting.length, 'waiting gate')} would block this`;
  }
  if (verdict === 'fail') return `Blocked: ${problems} to fix`;
  if (verdict === 'pending') return `Waiting for ${plural(waiting.length, 'gate')}`;
  const caveats = [
    warnings.length > 0 && plural(warnings.length, 'warning'),
    waived.length > 0 && plural(waived.length, 'waiver'),
  ];
  return caveats.some(Boolean) ? `Passes, with ${caveats.filter(Boolean).join(' and ')}` : 'Passes';
}
