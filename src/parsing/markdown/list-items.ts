import { unwrapped } from './meaning.js';

export interface ListItem {
  line: number;
  /** Its own last line, before any items inside it. */
  endLine: number;
  /** The last line of everything inside it. */
  lastLine: number;
  indent: number;
  /** `-`, `*`, `+`, `3.` or `3)`. */
  marker: string;
  /** The character between the brackets of a checkbox. */
  box?: string;
  /** Its first paragraph, unwrapped, without the marker and the box. */
  text: string;
  parent?: ListItem;
  children: ListItem[];
}

const ITEM = /^(\s*)([-*+]|\d{1,9}[.)])(?:\s+(?:\[ ??([^\]]?) ?\](?![(:]))?(.*))?$/su;
const MAY_BE_AN_ITEM = /^\s*[-*+\d]/;
const ENDS_PARAGRAPH = /^\s*(?:#{1,6}\s|\||(?:[-*_] ?){3,}$)/;

export const isTicked = (item: ListItem): boolean => item.box === 'x' || item.box === 'X';

const indentOf = (line: string): number => /^\s*/.exec(line)![0].replaceAll('\t', '    ').length;

/** A wrapped line may begin with a number and a full stop. As in CommonMark, only `1.` can start a list there. */
function isWrappedNumber(marker: string, indent: number, open: ListItem[]): boolean {
  const continuesList = open.some((item) => /^\d/.test(item.marker) && indent <= item.indent + 1);
  return /^\d/.test(marker) && Number.parseInt(marker) !== 1 && !continuesList && indent > open.at(-1)!.indent;
}

/** Every list item, in the order of the file. `visible` has its fences blanked, and `raw` has not. */
export function listItems(visible: string[], raw: string[]): ListItem[] {
  const items: ListItem[] = [];
  const open: ListItem[] = [];
  let paragraph: string[] | undefined;
  const closeParagraph = (): void => {
    if (!paragraph) return;
    items.at(-1)!.text = unwrapped(paragraph);
    paragraph = undefined;
  };

  for (let index = 0; index < visible.length; index++) {
    const text = visible[index]!;
    if (open.length === 0 && !MAY_BE_AN_ITEM.test(text)) continue;
    const line = index + 1;
    const breaksParagraph = text.trim() === '' || ENDS_PARAGRAPH.test(text);
    const match = breaksParagraph ? null : ITEM.exec(text);
    if (!match && open.length === 0) continue;
    if (breaksParagraph) closeParagraph();
    if (raw[index]!.trim() === '') continue;

    const indent = indentOf(raw[index]!);
    if (match && !(paragraph && isWrappedNumber(match[2]!, indent, open))) {
      closeParagraph();
      while (open.length > 0 && indent < open.at(-1)!.indent + 2) open.pop();
      const { 2: marker = '', 3: box, 4: rest = '' } = match;
      const parent = open.at(-1);
      const item = { line, endLine: line, lastLine: line, indent, marker, box, text: '', parent, children: [] };
      parent?.children.push(item);
      items.push(item);
      open.push(item);
      paragraph = [rest];
    } else if (paragraph) {
      paragraph.push(text.trim());
    } else {
      while (open.length > 0 && indent <= open.at(-1)!.indent) open.pop();
    }
    const innermost = open.at(-1);
    if (innermost?.children.length === 0) innermost.endLine = line;
    for (const item of open) item.lastLine = line;
  }
  closeParagraph();
  return items;
}

/** The number that each ordered item shows, by its line. Markdown counts on from the first, whatever the others say. */
export function shownNumbers(items: ListItem[], raw: string[]): Map<number, number> {
  const numbers = new Map<number, number>();
  const lastUnder = new Map<ListItem | undefined, ListItem>();
  for (const item of items) {
    const previous = lastUnder.get(item.parent);
    lastUnder.set(item.parent, item);
    if (!/^\d/.test(item.marker)) continue;
    const follows = previous && raw.slice(previous.lastLine, item.line - 1).every((line) => line.trim() === '');
    const before = follows ? numbers.get(previous.line) : undefined;
    numbers.set(item.line, before === undefined ? Number.parseInt(item.marker) : before + 1);
  }
  return numbers;
}
