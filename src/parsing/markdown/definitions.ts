// Things that a document defines by opening a heading, list item, paragraph or table row with an id.
import { narrow } from './inline.js';
import type { ListItem } from './list-items.js';
import type { Heading, Outline } from './outline.js';
import { linesOf, startingIn, type Span } from './spans.js';
import { tablesIn } from './tables.js';

export interface Definition extends Span {
  id: string;
  form: 'heading' | 'item' | 'paragraph' | 'row';
  /** The rest of its heading, first paragraph or second cell. */
  title: string;
  /** The id is bold or has a colon after it, which a mere mention rarely has. */
  isMarked: boolean;
  item?: ListItem;
}

const DECORATION = String.raw`(?:[\u2190-\u2bff\ud800-\udfff\ufe0f]{1,4} ?|<a [^<>]{1,80}></a> ?)?`;
const BEFORE_ID = String.raw`${DECORATION}(?:\d+(?:\.\d+)*\.? )?[*_~\x60[( ]{0,6}`;
const AFTER_ID = String.raw`(?![\w'])(?:[*_~\x60\])]{0,5} ?[:.]?[*_]{0,3}(?:(?: ?[–—]| ?(?<= )-(?= ))(?! ?[A-Z]{1,3}-?\d\d))?) ?`;
const BULLET_AND_BOX = /^(?:-|\d{1,9}[.)]) ?(?:\[[^\]]?\](?![(:]) ?)?/u;
const ENDS_PARAGRAPH = /^\s*(?:$|[-*+]\s|[#|]|-{3})/;

/** A pattern for an id at the start of a text, or after what `lead` allows. Both are patterns without groups. */
export const opening = (id: string, lead = ''): RegExp => new RegExp(`^${lead}${BEFORE_ID}(${id})${AFTER_ID}`);

export function splitId(text: string, pattern: RegExp): Pick<Definition, 'id' | 'title' | 'isMarked'> | undefined {
  const match = pattern.exec(narrow(text.slice(0, 200)));
  if (!match) return undefined;
  const rest = text.slice(match[0].length).trim();
  // In `**FR-1: Name** text` the bold closes after the id's colon.
  const isStillBold = match[0].split('**').length === 2;
  return { id: match[1]!, title: isStillBold ? rest.replace('**', '') : rest, isMarked: /\*\*|__|:/.test(match[0]) };
}

/** What a list item says, with everything inside it, and without its bullet and box. */
export const itemText = (outline: Outline, item: ListItem, skip?: (line: number) => boolean): string =>
  outline.meaning(item.line, item.lastLine, skip).replace(BULLET_AND_BOX, '');

export function headingDefinitions(
  outline: Outline,
  pattern: RegExp,
  headings: Heading[] = outline.headings,
): Definition[] {
  return headings.flatMap((heading) => {
    const found = splitId(heading.text, pattern);
    return found ? [{ ...found, form: 'heading', line: heading.line, endLine: outline.lastWritten(heading) }] : [];
  });
}

export function itemDefinitions(items: ListItem[], pattern: RegExp): Definition[] {
  return items.flatMap((item) => {
    const found = splitId(item.text, pattern);
    return found ? [{ ...found, form: 'item', line: item.line, endLine: item.lastLine, item }] : [];
  });
}

/** A paragraph runs to the next blank line or id, and takes in a list that follows it directly. */
export function paragraphDefinitions(outline: Outline, pattern: RegExp, span = outline.whole): Definition[] {
  const inLists = linesOf(
    outline
      .itemsIn(span)
      .filter((item) => !item.parent)
      .map(({ line, lastLine }) => ({ line, endLine: lastLine })),
  );
  const idAt = (line: number) => (inLists.has(line) ? undefined : splitId(outline.visible[line - 1]!.trim(), pattern));
  const definitions: Definition[] = [];
  for (let line = span.line; line <= span.endLine; line++) {
    const found = outline.visible[line - 1] ? idAt(line) : undefined;
    if (!found) continue;
    const start = line;
    while (line < span.endLine && !ENDS_PARAGRAPH.test(outline.visible[line]!) && !idAt(line + 1)) line++;
    const title = splitId(outline.meaning(start, line), pattern)?.title ?? found.title;
    while (line < span.endLine && inLists.has(line + 1)) line++;
    definitions.push({ ...found, title, form: 'paragraph', line: start, endLine: line });
  }
  return definitions;
}

export function rowDefinitions(outline: Outline, pattern: RegExp, span = outline.whole): Definition[] {
  return tablesIn(outline, span)
    .flatMap((table) => table.rows)
    .flatMap(({ line, cells }) => {
      const found = splitId(cells[0]!, pattern);
      return found?.title === '' ? [{ ...found, title: cells[1] ?? '', form: 'row', line, endLine: line }] : [];
    });
}

export const inFileOrder = <T extends Span>(spans: T[]): T[] => spans.toSorted((a, b) => a.line - b.line);

/**
 * A definition's words without its id. A heading's words are its title and are left out too. So are the lines of the
 * `others`, given in the order of the file, that lie inside it.
 */
export function textOf(
  outline: Outline,
  definition: Definition,
  pattern: RegExp,
  others: readonly Span[] = [],
): string {
  const { form, line, endLine, item } = definition;
  const inner = linesOf(startingIn(others, { line: line + 1, endLine }));
  const skip = (each: number): boolean => inner.has(each);
  if (form === 'heading') return outline.meaning(line + 1, endLine, skip);
  const whole = item ? itemText(outline, item, skip) : outline.meaning(line, endLine, skip);
  if (form === 'row') return whole.replace(/^\|?[^|]*\| ?| ?\|$/g, '');
  return splitId(whole, pattern)?.title ?? whole;
}
