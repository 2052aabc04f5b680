// The table from each touched requirement to its changed code and its tests.
import type { Report, Touched } from '../../model/report.js';
import { listed, plural } from '../../model/words.js';
import { codeSpan, plainText, prose, shortened, tableCell } from '../escape.js';
import {
  fileName,
  moreTests,
  RESULT_WORDS,
  rowsOf,
  UNLINKED_TITLE,
  unsureTitle,
  type Row,
  type TestLine,
} from '../touched/rows.js';
import { folded, heightOf, linked, type Layout } from './layout.js';

const MOST_ROWS_SHOWN = 6;
const LINES_IN_A_CELL = 3;
const MOST_UNLINKED = 4;
const MARKS = { passed: '✅', failed: '❌', skipped: '⏭️', 'not-run': '⚪', none: '⚪' };

const small = (markdown: string): string => `<sub>${markdown}</sub>`;

/** A path in a removed requirement's entry is that of the merge base. */
export function requirementLink(layout: Layout, entry: Touched): string {
  const isGone = entry.edit?.kind === 'removed' && !entry.edit.proposal;
  return linked(layout, prose(shortened(entry.title.replaceAll('**', ''), 90)), entry, isGone);
}

function requirementCell(layout: Layout, { entry, label, spec, state, why }: Row): string {
  const where = plainText(shortened([spec, label].filter(Boolean).join(' '), 60));
  const notes = [state && `**${state}**`, where, why && prose(shortened(why, 140))].filter(Boolean);
  return `${requirementLink(layout, entry)}<br>${small(notes.join(' · '))}`;
}

function codeCell(layout: Layout, { entry }: Row): string {
  const shown = entry.code.slice(0, LINES_IN_A_CELL);
  const isMixed = shown.some(({ strength }) => strength === 'stated');
  const links = shown.map(({ path, line, strength }) => {
    const link = linked(layout, codeSpan(`${shortened(fileName(path), 40)}:${line}`), { path, line });
    return isMixed && strength === 'inferred' ? `${link}?` : link;
  });
  const rest = entry.code.length - shown.length;
  const isGuessed = entry.strength === 'stated' && entry.guess && shown.some(({ strength }) => strength === 'inferred');
  const guess = isGuessed
    ? `<br>${small(prose(shortened(`${isMixed ? '? is a guess' : 'A guess'}: ${entry.guess}`, 110)))}`
    : '';
  return `${links.join(', ')}${rest > 0 ? ` and ${rest} more` : ''}${guess}`;
}

function testItem(layout: Layout, { name, result, place, isGuess }: TestLine): string {
  const isFile = place !== undefined && name === fileName(place.path);
  const text = isFile ? codeSpan(shortened(name, 40)) : plainText(shortened(name, 50));
  const said = result && result !== 'passed' && result !== 'failed' ? `: ${RESULT_WORDS[result]}` : '';
  // A test that is only guessed to be this requirement's earns it no tick.
  const isTickless = isGuess && result === 'passed';
  const mark = result && !isTickless ? `${MARKS[result]} ` : '';
  const guess = isGuess ? ` ${small(isTickless ? 'a guess, passed' : 'a guess')}` : '';
  return `${mark}${place ? linked(layout, text, place) : text}${said}${guess}`;
}

function testsCell(layout: Layout, { tests }: Row): string {
  const stated = tests.filter(({ isGuess, result }) => !isGuess || result === 'failed');
  const shown = stated.length > 0 ? stated.slice(0, LINES_IN_A_CELL) : tests.slice(0, 1);
  const rest = stated.slice(LINES_IN_A_CELL);
  const guessed =
    stated.length > 0 && stated.every(({ place }) => !place) ? tests.find(({ isGuess }) => isGuess) : undefined;
  const lines = [...shown, ...(guessed ? [guessed] : [])].map((line) => testItem(layout, line));
  return [...lines, ...(rest.length > 0 ? [small(moreTests(rest))] : [])].join('<br>');
}

function table(layout: Layout, rows: Row[]): string {
  const shown = rows.slice(0, layout.mostItems);
  const columns = [
    { title: 'Requirement', cells: shown.map((row) => requirementCell(layout, row)) },
    { title: 'Changed code', cells: shown.map((row) => codeCell(layout, row)) },
    { title: 'Tests', cells: shown.map((row) => testsCell(layout, row)) },
  ].filter(({ cells }) => cells.some(Boolean));
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  return [
    line(columns.map(({ title }) => title)),
    line(columns.map(() => '---')),
    ...shown.map((_, at) => line(columns.map(({ cells }) => tableCell(cells[at]!)))),
    ...(rows.length > shown.length ? [`\n… and ${rows.length - shown.length} more`] : []),
  ].join('\n');
}

function unlinkedLine({ unlinked }: Report, layout: Layout): string {
  const links = unlinked.map((path) => linked(layout, codeSpan(shortened(path, 100)), { path, line: 1 }));
  return links.length > 0 ? small(`${UNLINKED_TITLE}: ${listed(links, MOST_UNLINKED)}.`) : '';
}

/** `top` shows as many rows as fit in `room` lines, and at least one. `more` comes after the edits. */
export function touchedSections(report: Report, layout: Layout, room: number): { top: string[]; more: string } {
  const { sure, unsure } = rowsOf(report);
  let count = Math.min(sure.length, MOST_ROWS_SHOWN);
  while (count > 1 && heightOf(table(layout, sure.slice(0, count))) > room) count--;
  const [shown, rest] = [sure.slice(0, count), sure.slice(count)];
  const likeliest = { ...layout, mostItems: Math.min(layout.mostItems, 5) };
  return {
    top: [
      shown.length > 0 ? table(layout, shown) : '',
      rest.length > 0
        ? folded(`${plural(rest.length, 'more requirement is', 'more requirements are')} touched`, table(layout, rest))
        : '',
      unlinkedLine(report, layout),
    ],
    more: unsure.length > 0 ? folded(unsureTitle(unsure.length, sure.length > 0), table(likeliest, unsure)) : '',
  };
}
