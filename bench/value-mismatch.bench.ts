// Precision and recall of `value-mismatch` on a model-labelled set of small pull requests.
import { valueMismatch } from '../src/rules/value-mismatch/index.js';
import { introducedBy } from '../test/support/change.js';
import { CONTRADICTING } from './value-mismatch/contradicting.js';
import { INNOCENT } from './value-mismatch/innocent.js';
import { pullRequestOf, type Sample } from './value-mismatch/pull-request.js';

async function flagged(samples: Sample[]): Promise<Sample[]> {
  const found: Sample[] = [];
  for (const sample of samples) {
    const { base, head } = pullRequestOf(sample);
    if ((await introducedBy(valueMismatch, base, head)).length > 0) found.push(sample);
  }
  return found;
}

const share = (part: number, whole: number): string => `${part} of ${whole} (${((100 * part) / whole).toFixed(1)}%)`;

const [caught, falseAlarms] = [await flagged(CONTRADICTING), await flagged(INNOCENT)];
console.log(`  ${CONTRADICTING.length} contradicting and ${INNOCENT.length} innocent pull requests, model-labelled`);
console.log(`  precision  ${share(caught.length, caught.length + falseAlarms.length)}; the aim is no false alarm`);
console.log(`  recall     ${share(caught.length, CONTRADICTING.length)}; the aim is 85%`);
for (const { path, says } of falseAlarms) console.log(`  false alarm: ${path}: ${says}`);
for (const { path, says } of CONTRADICTING.filter((sample) => !caught.includes(sample)))
  console.log(`  missed: ${path}: ${says}`);
