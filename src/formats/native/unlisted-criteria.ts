// Criteria that are written as the rows of a table, in a quote, or as headings or paragraphs that open with an id.
import {
  headingDefinitions,
  opening,
  paragraphDefinitions,
  splitId,
  textOf,
} from '../../parsing/markdown/definitions.js';
import { listItems } from '../../parsing/markdown/list-items.js';
import type { Heading, Outline } from '../../parsing/markdown/outline.js';
import type { Span } from '../../parsing/markdown/spans.js';
import { columnOf, tablesIn } from '../../parsing/markdown/tables.js';

export interface UnlistedCriterion extends Span {
  label?: string;
  text: string;
}

const ID = opening(String.raw`(?:AC|FR|NFR|REQ|SC)-?\d+(?:\.\d+)*[a-z]?`);
const TEXT_COLUMNS = ['criteri', 'acceptance', 'requirement', 'statement'];

function rowsIn(outline: Outline, section: Heading, hasOthers: boolean): UnlistedCriterion[] {
  return tablesIn(outline, section).flatMap((table) => {
    const named = TEXT_COLUMNS.map((name) => columnOf(table, name)).find((index) => index >= 0) ?? -1;
    // Beside other criteria, a table holds examples or test names, unless a column says otherwise.
    if (hasOthers && named < 0) return [];
    const column = named < 0 ? columnOf(table, 'description') : named;
    return table.rows.map(({ line, cells }) => {
      const first = splitId(cells[0]!, ID);
      const rest = first ? [first.title, ...cells.slice(1)] : cells.slice(/^\d*\.?$/.test(cells[0]!) ? 1 : 0);
      const own = column === 0 && first ? first.title : cells[column];
      return { line, endLine: line, label: first?.id, text: own || rest.filter(Boolean).join(' ') };
    });
  });
}

/** A list in a quote or a callout. */
function quotedItems({ visible }: Outline, { line, endLine }: Span): UnlistedCriterion[] {
  const unquoted = visible.slice(line, endLine).map((text) => text.replace(/^ {0,3}> ?/, ''));
  return listItems(unquoted, unquoted)
    .filter(({ parent }) => !parent)
    .map((item) => {
      const { id: label, title = item.text } = splitId(item.text, ID) ?? {};
      return { label, text: title, line: line + item.line, endLine: line + item.lastLine };
    });
}

export function unlistedCriteria(outline: Outline, section: Heading): UnlistedCriterion[] {
  const hasItems = (span: Span): boolean => outline.itemsIn(span).length > 0;
  // One that is followed by a list only groups the criteria in that.
  const defined = [
    ...headingDefinitions(outline, ID, outline.headingsIn(section)),
    ...paragraphDefinitions(outline, ID, section).filter(({ isMarked }) => isMarked),
  ]
    .filter((definition) => !hasItems(definition))
    .map((definition) => {
      const { id: label, line, endLine, title, form } = definition;
      const body = textOf(outline, definition, ID);
      return { label, line, endLine, text: form === 'heading' ? `${title} ${body}`.trim() : body };
    });
  const rows = rowsIn(outline, section, hasItems(section) || defined.length > 0);
  const found = [...defined, ...rows];
  return (found.length > 0 || hasItems(section) ? found : quotedItems(outline, section)).filter(
    ({ text }) => text !== '',
  );
}
