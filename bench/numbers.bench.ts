// A change to one constant in every file, beside as many requirements with a number, at two sizes.
import { capability, requirement } from '../test/support/bakery.js';
import { tempDir } from '../test/support/repo.js';
import { pullRequestRepo } from '../test/support/review.js';
import { intentCommand, ms, report, timeInTurns, type Run } from './measure.js';

const REQUIREMENTS_OF_A_SPEC = 10;

/** A word of its own for each number. */
const nameOf = (n: number): string =>
  String(n)
    .padStart(4, '0')
    .replace(/\d/g, (digit) => `${'bcfgkmprtv'[Number(digit)]}a`);

function reviewOfSize(size: number): Run {
  const all = Array.from({ length: size }, (_, n) => n);
  const stated = (n: number): string =>
    requirement(`${nameOf(n)} wait`, `The ${nameOf(n)} delay SHALL be ${n + 10} seconds.`);
  const specs = all
    .filter((n) => n % REQUIREMENTS_OF_A_SPEC === 0)
    .map((n) => capability(nameOf(n), ...all.slice(n, n + REQUIREMENTS_OF_A_SPEC).map(stated)));
  const code = (other: number) =>
    Object.fromEntries(
      all.map((n) => [
        `src/${nameOf(n)}.ts`,
        `export const ${nameOf(n)}DelaySeconds = ${n + 10};\nexport const delaySeconds = ${other};\n`,
      ]),
    );
  const repo = pullRequestRepo({ base: Object.assign(code(70), ...specs), head: code(90) });
  const env = { INTENT_CACHE_DIR: '' };
  return {
    command: intentCommand('check', 'main..change'),
    cwd: repo.dir,
    env,
    before: () => void (env.INTENT_CACHE_DIR = tempDir()),
  };
}

const times = timeInTurns({ small: reviewOfSize(400), large: reviewOfSize(4000) }, 3);
console.log(`  400 constants and requirements: ${ms(times.small)}; 4,000: ${ms(times.large)}`);
report('ten times the size', times.large / times.small, 'times', { atMost: 8 });
