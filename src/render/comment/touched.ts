// The table from each touched requirement to its changed code and its tests.
import { wordsOfName } from '../../code/tokens.js';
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
const LONGEST_FILE_NAME = 30;
const LONGEST_FOLDER_NAME = 16;
const MARKS = { passed: '✅', failed: '❌', skipped: '⏭️', 'not-run': '⚪', none: '⚪' };

const small = (markdown: string): string => `<sub>${markdown}</sub>`;

/** Cuts between words where it can, and never inside a quoted name. */
function toWords(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  const start = shortened(text, maxLength).slice(0, -1);
  const closed = start.split('`').length % 2 === 0 ? start.slice(0, start.lastIndexOf('`')) : start;
  return `${closed.replace(/[\s,;]+[^\s`]{0,20}$/, '') || start}…`;
}

/** A path in a removed requirement's entry is that of the merge base. */
export function requirementLink(layout: Layout, entry: Touched): string {
  const isGone = entry.edit?.kind === 'removed' && !entry.edit.proposal;
  return linked(layout, prose(toWords(entry.title.replaceAll('**', ''), 100)), entry, isGone);
}

function requirementCell(layout: Layout, { entry, label, spec, state, why }: Row): string {
  const where = plainText(shortened([spec, label].filter(Boolean).join(' '), 60));
  const notes = [state && `**${state}**`, where, why && prose(toWords(why, 140))].filter(Boolean);
  return `${requirementLink(layout, entry)}<br>${small(notes.join(' · '))}`;
}

/** The end of a path, with long names cut. */
function endOf(path: string, folderCount: number): string {
  const folders = path.split('/').slice(-1 - folderCount, -1);
  const name = shortened(fileName(path), LONGEST_FILE_NAME);
  return [...folders.map((folder) => shortened(folder, LONGEST_FOLDER_NAME)), name].join('/');
}

/** A file's name, with as many folders as tell it from the other files of its cell. */
function shortPath(path: string, places: { path: string }[]): string {
  const others = places.filter((other) => other.path !== path);
  const folderCount = [0, 1, 2].find((count) =>
    others.every((other) => endOf(other.path, count) !== endOf(path, count)),
  );
  return folderCount === undefined ? path : endOf(path, folderCount);
}

/** Stated code leaves no room for guesses. */
function codeCell(layout: Layout, { entry, code }: Row): string {
  const stated = code.filter(({ strength }) => strength === 'stated');
  const places = stated.length > 0 ? stated : code;
  const shown = places.slice(0, LINES_IN_A_CELL);
  const links = shown.map((place) => linked(layout, codeSpan(`${shortPath(place.path, shown)}:${place.line}`), place));
  const notes = [
    places.length > shown.length && `${places.length - shown.length} more`,
    stated.length === 0 && code.length > 0 && entry.guess && prose(toWords(`A guess: ${entry.guess}`, 110)),
  ].filter(Boolean);
  return [...links, ...(notes.length > 0 ? [small(notes.join(' · '))] : [])].join('<br>');
}

/** A long function name cannot wrap, and would squeeze the other columns. */
const asWords = (name: string): string =>
  name.length > LONGEST_FILE_NAME && /^\w+$/.test(name) ? wordsOfName(name.replace(/^test_?/i, '')).join(' ') : name;

function testItem(layout: Layout, { name, result, place, isGuess }: TestLine): string {
  const isFile = place !== undefined && name === fileName(place.path);
  const text = isFile ? codeSpan(shortened(name, LONGEST_FILE_NAME)) : plainText(toWords(asWords(name), 70));
  const said = result && result !== 'passed' && result !== 'failed' ? `: ${RESULT_WORDS[result]}` : '';
  // A test that is only guessed to be this requirement's earns it no tick.
  const isTickless = isGuess && result === 'passed';
  const mark = result && !isTickless ? `${MARKS[result]} ` : isGuess || isFile ? '' : '• ';
  const guess = isGuess ? `<br>${small(isTickless ? 'A guess. It passed.' : 'A guess')}` : '';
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
    ...shown.map((_, at) => line(columns.map(({ cells }) => tableCell(cells[at] || small('None found'))))),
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
  return {
    top: [
      shown.length > 0 ? table(layout, shown) : '',
      rest.length > 0
        ? folded(`${plural(rest.length, 'more requirement is', 'more requirements are')} touched`, table(layout, rest))
        : '',
      unlinkedLine(report, layout),
    ],
    more: unsure.length > 0 ? folded(unsureTitle(unsure.length, sure.length > 0), table(layout, unsure)) : '',
  };
}
