import type { Finding, GateResult, Report, Verdict } from './report.js';

/** Waives a review that could not run. Only an admin's waiver of it counts. */
export const WHOLE_REVIEW = 'review';

export const blocks = (finding: Finding): boolean => finding.level === 'block' && finding.introduced && !finding.waived;

export const holdsUp = (gate: GateResult): boolean =>
  gate.level === 'block' && gate.status === 'pending' && !gate.waived;

/** The verdict under `enforce`. A gate that fails or cannot run speaks through its findings. */
export function verdictOf({ findings, gates }: Pick<Report, 'findings' | 'gates'>): Verdict {
  if (findings.some(blocks)) return 'fail';
  return gates.some(holdsUp) ? 'pending' : 'pass';
}
