import type { Report } from '../model/report.js';
import { plural } from '../model/words.js';

/** `name` is the spec's, already escaped for where the line goes. */
export function previewLine({ count, waves, built }: Report['issues'][number], name: string): string {
  const order = waves > 1 ? `, in ${waves} waves` : '';
  const leftOut = built > 0 ? ` It leaves out ${plural(built, 'requirement')} with code and tests.` : '';
  return `Merging this opens ${plural(count, 'issue')} for ${name}${order}.${leftOut}`;
}
