import { quotedList } from '../model/finding.js';
import type { Report } from '../model/report.js';

const MOST_FOLDERS = 40;

/** What a repository with no spec is told, with names in backticks. */
export function noSpecLines({ no_spec }: Pick<Report, 'no_spec'>): string[] {
  if (!no_spec) return [];
  const folders = no_spec.looked_in.length > 0 ? `in ${quotedList(no_spec.looked_in, MOST_FOLDERS)}, and ` : '';
  return [
    'No spec was found, so the code was not checked against any.',
    `We looked ${folders}for files such as a \`PRD.md\` with numbered requirements.`,
    'Run `intent bootstrap` to draft a start from your code.',
  ];
}
