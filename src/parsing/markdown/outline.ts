import { remembering } from '../../model/collections.js';
import type { Yaml } from '../yaml.js';
import { frontMatterEnd, readFrontMatter } from './front-matter.js';
import { listItems, shownNumbers, type ListItem } from './list-items.js';
import { composed, isTableRule, unwrapped, withoutLayout, withOuterPipes } from './meaning.js';
import { hasProgressMark, withoutProgress } from './progress.js';
import { countBefore, startingIn, type Span } from './spans.js';
import { visibleLines } from './visible.js';

/** `endLine` is the last line of its section, subsections included. */
export interface Heading extends Span {
  level: number;
  text: string;
}

const ATX_HEADING = /^ {0,3}(#{1,6})(?:[ \t\u00a0\u3000](.*))?$/s;
const MAY_BE_A_HEADING = /^ {0,3}[#<]/;
const UNDERLINE = /^ {0,3}(?:=+|-{2,})\s*$/;
// People also put `---` straight under a sentence as a separator, and that makes no heading for them.
const TITLE_LIKE = /^[\p{L}\p{N}\p{Extended_Pictographic}][^:|]{0,100}(?<![.!?。]):?$/u;
const ALL_EMPHASISED = /^([*_]{1,3})([^\s*_][^*_]{0,100})\1(:?)$/;

const HTML_HEADING = /^ {0,3}<h([1-6])(?: [^<>]*)?>(.*)<\/h\1>\s*$/i;
// As Pandoc, kramdown, MDX, HTML and Obsidian write one.
const ANCHOR = /\\?\{(?::? ?[#.]|\/\* ?#)[^{}]{1,200}\}$|<a (?:id|name)=[^<>]{1,200}>|<\/a>| \^[a-z][\w-]{2,40}$/gi;

const LONGEST_NAME = 300;

/** A heading's words for comparing: `2. Non-Goals:` and `Non goals` are the same. */
export const headingKey = remembering((text: string): string =>
  text
    .slice(0, LONGEST_NAME)
    .toLowerCase()
    .replace(/<\/?(?:b|i|em|strong|span)\b[^<>]*>|(?<!\w):[a-z_]+:(?!\w)/g, '')
    .replace(/^[\d.)\s*_]+/, '')
    .replace(/\(.*\)\W*$/, '')
    .replace(/[^\p{L}\p{N}]/gu, ''),
);

function headingAt(visible: string[], index: number): { level: number; text: string } | undefined {
  const line = visible[index]!;
  const atx = line.includes('#') ? ATX_HEADING.exec(line) : null;
  if (atx) {
    const text = (atx[2] ?? '').trim();
    return { level: atx[1]!.length, text: text.endsWith('#') ? text.replace(/(?:^|\s)#+$/, '').trimEnd() : text };
  }
  const html = line.includes('</') ? HTML_HEADING.exec(line) : null;
  if (html) return { level: Number(html[1]), text: html[2]! };
  const next = visible[index + 1] ?? '';
  if (!UNDERLINE.test(next) || line.trim() === '' || (visible[index - 1] ?? '').trim() !== '') return undefined;
  if (next.includes('=')) return { level: 1, text: line.trim() };
  return TITLE_LIKE.test(line.trimEnd().replace(ALL_EMPHASISED, '$2$3')) ? { level: 2, text: line.trim() } : undefined;
}

function findHeadings(visible: string[]): Heading[] {
  const headings: Heading[] = [];
  const open: Heading[] = [];
  for (let index = 0; index < visible.length; index++) {
    const mayHead = MAY_BE_A_HEADING.test(visible[index]!) || UNDERLINE.test(visible[index + 1] ?? '');
    const found = mayHead ? headingAt(visible, index) : undefined;
    if (!found) continue;
    while (open.length > 0 && open.at(-1)!.level >= found.level) open.pop()!.endLine = index;
    const text = composed(found.text.replace(ANCHOR, '').trim());
    const heading = { level: found.level, text, line: index + 1, endLine: visible.length };
    headings.push(heading);
    open.push(heading);
  }
  return headings;
}

/**
 * The structure of a Markdown file, which every reader builds on. It scans lines and builds no syntax tree, because
 * a review reads thousands of files and needs only headings, list items and their text.
 */
export class Outline {
  readonly raw: string[];
  /** The same lines, with front matter, fences and HTML comments blanked. */
  readonly visible: string[];
  readonly headings: Heading[];
  /** The first line after the front matter. */
  readonly bodyLine: number;
  readonly fenced: Set<number>;
  private readonly unmarked: { raw: string[]; visible: string[] };
  private allItems?: ListItem[];
  private numbers?: Map<number, number>;

  constructor(text: string) {
    this.raw = text.split('\n');
    this.bodyLine = frontMatterEnd(this.raw) + 1;
    ({ visible: this.visible, fenced: this.fenced } = visibleLines(this.raw, this.bodyLine - 1));
    const unmark = hasProgressMark(text) ? withoutProgress : (lines: string[]) => lines;
    this.unmarked = { raw: unmark(this.raw), visible: unmark(this.visible) };
    this.headings = findHeadings(this.unmarked.visible);
  }

  /** An empty map when there is none. Throws `UnreadableFile` when it is broken. */
  frontMatter(): Yaml {
    return readFrontMatter(this.raw, this.bodyLine - 1);
  }

  get title(): Heading | undefined {
    return this.headings.find((heading) => heading.level === 1);
  }

  get items(): ListItem[] {
    return (this.allItems ??= listItems(this.unmarked.visible, this.raw));
  }

  /** The first section with one of these names. */
  section(...names: string[]): Heading | undefined {
    const keys = names.map(headingKey);
    return this.headings.find((heading) => keys.includes(headingKey(heading.text)));
  }

  headingsIn({ line, endLine }: Span): Heading[] {
    return startingIn(this.headings, { line: line + 1, endLine });
  }

  /** Items of every depth. */
  itemsIn(span: Span): ListItem[] {
    return startingIn(this.items, span);
  }

  /** The nearest heading on or above a line. */
  headingAbove(line: number): Heading | undefined {
    return this.headings[countBefore(this.headings, line + 1) - 1];
  }

  /** The lines of a section before its first subsection. */
  ownSpan(heading: Heading): Span {
    const next = this.headings[countBefore(this.headings, heading.line + 1)];
    return { line: heading.line, endLine: next ? next.line - 1 : heading.endLine };
  }

  /** The last line of a span that holds more than layout. */
  lastWritten({ line, endLine }: Span): number {
    let last = endLine;
    while (last > line && withoutLayout(this.raw[last - 1] ?? '') === '') last--;
    return last;
  }

  /** A template's comment under a heading is no content. */
  hasContent({ line, endLine }: Heading): boolean {
    for (let index = line; index < endLine; index++)
      if (!/^(?:- ?)?$/.test(withoutLayout(this.visible[index]!)) || this.fenced.has(index + 1)) return true;
    return false;
  }

  get whole(): Span {
    return { line: this.bodyLine, endLine: this.raw.length };
  }

  /** The text of some lines without their layout, which is what a diff compares. Fenced lines stay lines. */
  meaning(from: number, to: number, skip?: (line: number) => boolean): string {
    const blocks: string[] = [];
    let prose: string[] = [];
    let fenceIndent = 0;
    let isInTable = false;
    for (let line = from; line <= to; line++) {
      const text = this.raw[line - 1] ?? '';
      isInTable = text.includes('|') && (isInTable || isTableRule(this.raw[line] ?? ''));
      if (!text || skip?.(line)) continue;
      if (this.fenced.has(line)) {
        const indent = text.length - text.trimStart().length;
        if (!this.fenced.has(line - 1)) fenceIndent = indent;
        blocks.push(unwrapped(prose), text.slice(Math.min(indent, fenceIndent)).trimEnd());
        prose = [];
      } else {
        const words = withoutLayout(this.unmarked.raw[line - 1]!);
        prose.push(isInTable ? withOuterPipes(words) : this.numberedAsShown(words, line));
      }
    }
    return blocks.length > 0 ? [...blocks, unwrapped(prose)].filter(Boolean).join('\n') : unwrapped(prose);
  }

  private numberedAsShown(text: string, line: number): string {
    if (!/^\d{1,9}[.)] /.test(text)) return text;
    const number = (this.numbers ??= shownNumbers(this.items, this.raw)).get(line);
    return number === undefined ? text : text.replace(/^\d+[.)]/, `${number}.`);
  }
}
