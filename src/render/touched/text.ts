// The touched requirements for a terminal. The caller marks the words that differ.
import type { Report } from '../../model/report.js';
import { listed } from '../../model/words.js';
import { oneLine, shortened } from '../escape.js';
import type { WordRun } from '../word-diff.js';
import type { RequirementEdit } from './edits.js';
import { moreTests, RESULT_WORDS, UNLINKED_TITLE, type Row, type TestLine } from './rows.js';

const MOST_ROWS = 20;
const MOST_UNSURE = 3;
const MOST_TESTS = 5;

const withRest = (lines: string[], rest: number): string[] => (rest > 0 ? [...lines, `… and ${rest} more`] : lines);

function testLine({ name, result, place, isGuess }: TestLine): string {
  const where = place ? ` (${place.path}:${place.line}${isGuess ? ', a guess' : ''})` : '';
  return `${result ? RESULT_WORDS[result] : 'test'}: ${name}${where}`;
}

function heading({ entry, spec, label, state }: Row): string {
  return oneLine(
    `${shortened(entry.title, 100)} (${[[spec, label].join(' ').trim(), state].filter(Boolean).join(', ')})`,
  );
}

function rowLines(row: Row): string[] {
  const { entry, why, code, tests } = row;
  const places = code.map(
    ({ path, line, strength }) => `${path}:${line}${strength === 'inferred' ? ' (a guess)' : ''}`,
  );
  const details = [
    why ?? (entry.guess && `Guessed: ${entry.guess}`),
    places.length > 0 && `code: ${listed(places)}`,
    ...tests.slice(0, MOST_TESTS).map(testLine),
    tests.length > MOST_TESTS && moreTests(tests.slice(MOST_TESTS)),
  ];
  return [heading(row), ...details.flatMap((line) => (line ? `  ${oneLine(line)}` : []))];
}

export const sureLines = (rows: Row[]): string[] =>
  withRest(rows.slice(0, MOST_ROWS).flatMap(rowLines), rows.length - MOST_ROWS);

export const unsureLines = (rows: Row[]): string[] =>
  withRest(
    rows.slice(0, MOST_UNSURE).map((row) => oneLine(`${heading(row)} ${row.why}`)),
    rows.length - MOST_UNSURE,
  );

export const unlinkedLine = ({ unlinked }: Report): string =>
  unlinked.length > 0 ? oneLine(`${UNLINKED_TITLE}: ${listed(unlinked, 5)}.`) : '';

export function editLines(edits: RequirementEdit[], marked: (runs: WordRun[]) => string): string[] {
  const lines = edits
    .slice(0, MOST_ROWS)
    .flatMap(({ entry, verb, words, scenarios, rest }) => [
      oneLine(`${verb}: ${entry.node.replace(/^[a-z-]+:/, '')}`),
      ...(words.length > 0 ? [`  ${marked(words)}`] : []),
      ...scenarios.flatMap((scenario) => [
        `  ${oneLine(`${scenario.verb}: ${scenario.name}`)}`,
        ...scenario.steps.map((step) => `    - ${marked(step)}`),
      ]),
      ...(rest ? [`  ${rest}`] : []),
    ]);
  return withRest(lines, edits.length - MOST_ROWS);
}
