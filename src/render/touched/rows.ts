// The touched requirements as a reader wants them. The comment, the terminal and the viewer share this.
import { isSourceFile } from '../../code/languages.js';
import { groupBy } from '../../model/collections.js';
import type { LinkedTest, Report, Touched } from '../../model/report.js';
import { TEST_RESULTS, type TestResult } from '../../model/test-results.js';
import { plural } from '../../model/words.js';
import { SURE } from '../../trace/inferred/model.js';

export type TouchedView = Pick<Report, 'touched' | 'changes'>;

/** Plain text. A scenario with no test has no place. */
export interface TestLine {
  name: string;
  result?: TestResult | 'none';
  place?: { path: string; line: number };
  isGuess?: boolean;
}

export interface Row {
  entry: Touched;
  /** `FR-004`, where that is not its title. */
  label?: string;
  spec: string;
  /** "new", "edited". */
  state?: string;
  /** Why it is here, where it is not edited, with names in backticks. */
  why?: string;
  code: Touched['code'];
  tests: TestLine[];
}

/** Less likely ones are only in the Report. */
const WORTH_A_LOOK = 0.25;
const MOST_UNSURE = 10;
const MOST_UNTESTED_NAMED = 3;
const STATES = { added: 'new', changed: 'edited', removed: 'removed', renamed: 'renamed', ticked: 'ticked' };
const URGENCY = ['failed', 'not-run', 'skipped', 'none', 'passed', undefined];

export const RESULT_WORDS = {
  passed: 'passed',
  failed: 'failed',
  skipped: 'skipped',
  'not-run': 'not run',
  none: 'no test',
};

export const fileName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** A team that names no test after a scenario, and sends no results, is not told so on every pull request. */
function untestedScenarios({ scenarios = [], tests, edit }: Touched, hasResults: boolean): TestLine[] {
  const tested = new Set(tests.flatMap(({ scenario }) => scenario ?? []));
  const untested = scenarios.filter((name) => !tested.has(name) && !tests.some((test) => test.name === name));
  if (edit?.kind === 'removed' || (!hasResults && tested.size === 0)) return [];
  const names = untested.length > MOST_UNTESTED_NAMED ? [plural(untested.length, 'scenario')] : untested;
  return names.map((name) => ({ name, result: 'none' }));
}

function testLines(entry: Touched, hasResults: boolean): TestLine[] {
  const lineOf = (test: LinkedTest): TestLine => ({
    name: test.name ?? fileName(test.path),
    result: test.result,
    place: test,
    isGuess: test.strength === 'inferred',
  });
  const rank = ({ result, isGuess }: TestLine): number =>
    URGENCY.indexOf(result) + (isGuess && result !== 'failed' ? URGENCY.length : 0);
  return [...entry.tests.map(lineOf), ...untestedScenarios(entry, hasResults)].sort((a, b) => rank(a) - rank(b));
}

/** A spec tool's own records repeat a requirement's words, so a guess at such a file gives way to source code. */
function codeOf({ code }: Touched): Touched['code'] {
  const telling = code.filter(({ path, strength }) => strength === 'stated' || isSourceFile(path));
  return telling.length > 0 ? telling : code;
}

function whyOf({ edited, strength, confidence, reason }: Touched): string | undefined {
  if (edited) return undefined;
  if (strength === 'stated') return reason.replace(/^./, (first) => first.toUpperCase());
  return `${confidence >= SURE ? 'Probably' : 'Perhaps'}: ${reason}`;
}

const hasFailed = ({ entry }: Row): boolean => entry.tests.some(({ result }) => result === 'failed');

/** What archiving merges was read when it was proposed. */
export function mergedIds({ changes }: TouchedView): Set<string> {
  return new Set(changes.filter((change) => change.merged_from).map(({ id }) => id));
}

/** What failed comes first, and then what has code to look at. */
export function rowsOf(report: TouchedView & Pick<Report, 'checked'>): { sure: Row[]; unsure: Row[] } {
  const merged = mergedIds(report);
  const rows = report.touched
    .filter(({ node, code }) => !merged.has(node) || code.length > 0)
    .map((entry): Row => {
      const { label, title, spec, node, edit } = entry;
      return {
        entry,
        label: label === title || label?.endsWith(title) ? undefined : label,
        spec: spec === node ? '' : spec.replace(/^[a-z-]+:/, ''),
        state: merged.has(node) ? 'merged' : edit && STATES[edit.kind],
        why: whyOf(entry),
        code: codeOf(entry),
        tests: testLines(entry, report.checked.test_results !== undefined),
      };
    });
  const rank = (row: Row): number => (hasFailed(row) ? 0 : row.entry.code.length > 0 ? 1 : 2);
  const isSure = (row: Row): boolean =>
    row.entry.confidence >= SURE || (row.entry.strength === 'stated' && hasFailed(row));
  const unsure = rows.filter((row) => !isSure(row) && row.entry.confidence >= WORTH_A_LOOK).slice(0, MOST_UNSURE);
  // A change to specs alone has nothing to put beside its requirements.
  const isBare = rows.every(({ entry, tests }) => entry.code.length + tests.length === 0);
  return { sure: isBare ? [] : rows.filter(isSure).sort((a, b) => rank(a) - rank(b)), unsure };
}

/** "4 more: 3 passed, 1 skipped". */
export function moreTests(lines: TestLine[]): string {
  const byResult = groupBy(lines, ({ result }) => result);
  const counts = [...TEST_RESULTS, 'none' as const].flatMap((result) =>
    byResult.has(result)
      ? `${byResult.get(result)!.length} ${result === 'none' ? 'with ' : ''}${RESULT_WORDS[result]}`
      : [],
  );
  return `${lines.length} more${counts.length > 0 ? `: ${counts.join(', ')}` : ''}`;
}

export const unsureTitle = (count: number, hasSure: boolean): string =>
  `${count} ${hasSure ? 'more ' : ''}${count === 1 ? 'requirement' : 'requirements'} may be touched`;

export const UNLINKED_TITLE = 'Serves no requirement that we can find';
