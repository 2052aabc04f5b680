// Requirements that a free-form document defines by opening a heading, list item, paragraph or table row with an id.
import { groupBy } from '../../model/collections.js';
import {
  headingDefinitions,
  inFileOrder,
  itemDefinitions,
  opening,
  paragraphDefinitions,
  splitId,
  textOf,
  type Definition,
} from '../../parsing/markdown/definitions.js';
import { STATUS_LABELS } from '../../parsing/markdown/fields.js';
import { plain } from '../../parsing/markdown/inline.js';
import { headingKey, type Outline } from '../../parsing/markdown/outline.js';
import { tablesIn } from '../../parsing/markdown/tables.js';
import { doneIfBoxed } from './box-tree.js';
import type { Draft } from './draft.js';
import { quotedPathsIn } from './task-words.js';

type Found = Definition & { text?: string };

/** After its prefix an id may name areas, and ends in a number: `FR1`, `FR-2.3`, `REQ-004a`, `NFR-SEC-01`. */
export const idWithPrefix = (prefixes: string): string =>
  String.raw`(?:${prefixes})(?:-[A-Z][A-Z\d]{0,15}){0,4}?-?\d{1,6}(?:[.-]\d{1,4}){0,4}[a-z]?(?![-.]?\d|-[A-Z\d]+-\d)`;

const ENDS_A_RANGE = /^(?:[~～〜…]|\.\.|(?:[-–—,/&] ?|(?:to|through|and) )[A-Z]{2,3}-?[A-Z-]*\d)/;
const LINKS_WITHIN_FILE = /^[*_]*\[[^\]]*\]\(#[^)]*\)[*_]*$/;

/** The text may be in any column. A status says how far the work is, and not what is asked. */
function rowDefinitions(outline: Outline, pattern: RegExp): Found[] {
  const statusKeys = [...STATUS_LABELS, 'Done', 'Progress', 'Implemented'].map(headingKey);
  return tablesIn(outline, outline.whole).flatMap(({ header, rows }) => {
    const isStatus = header.map((name) => statusKeys.includes(headingKey(name)));
    return rows.flatMap(({ line, cells }): Found[] => {
      const found = splitId(cells[0]!, pattern);
      if (!found || ENDS_A_RANGE.test(found.title)) return [];
      const said = [found.title, ...cells.slice(1)].filter((cell, column) => cell !== '' && !isStatus[column]);
      const title = said.reduce((longest, cell) => (cell.length > longest.length ? cell : longest), '');
      return [{ ...found, title, text: said.join(' | '), form: 'row', line, endLine: line }];
    });
  });
}

/** A sentence may happen to wrap just before an id. */
function openingParagraphs(outline: Outline, pattern: RegExp): Definition[] {
  const found = paragraphDefinitions(outline, pattern);
  return found.filter(({ line, isMarked }, index) => {
    const above = (outline.visible[line - 2] ?? '').trim();
    return isMarked || /^#|^$|[:：*]$/.test(above) || found[index - 1]?.endLine === line - 1;
  });
}

/** The first definition of each id. An entry in a table of contents counts only where there is no other. */
function firstDefinitions(outline: Outline, pattern: RegExp): Found[] {
  const all = inFileOrder<Found>([
    ...headingDefinitions(outline, pattern),
    ...itemDefinitions(outline.items, pattern),
    ...openingParagraphs(outline, pattern),
    ...rowDefinitions(outline, pattern),
  ]).filter(({ title }) => !ENDS_A_RANGE.test(title));
  const groups = [...groupBy(all, ({ id }) => id).values()];
  return inFileOrder(
    groups.map((group) => group.find(({ item }) => !LINKS_WITHIN_FILE.test(item?.text ?? '')) ?? group[0]!),
  );
}

/** `prefixes` are alternatives, as in `FR|NFR`. Each requirement's kind is its prefix. */
export function addListedRequirements(draft: Draft, outline: Outline, prefixes: string): void {
  const pattern = opening(`${idWithPrefix(prefixes)}(?! ?[~〜] ?[A-Z\\d])`);
  const found = firstDefinitions(outline, pattern);
  for (const definition of found) {
    const { id, title, line, endLine, item } = definition;
    const text = (definition.text ?? textOf(outline, definition, pattern, found)) || title;
    draft.part('requirement', id, {
      kind: /^[A-Z]+/.exec(id)![0],
      title: plain(title) === '' ? id : title,
      text,
      line,
      endLine,
      done: doneIfBoxed(item),
      codePaths: quotedPathsIn(`${title} ${text}`),
    });
  }
}
