// A document's words as a reader sees them, however they are marked up and wrapped.
import { narrow } from './inline.js';
import type { Outline } from './outline.js';
import { withoutCodeSpans } from './visible.js';

const ESCAPED = /\\([!-/:-@[-`{-~])/g;
const OUTER_UNDERSCORES = /(?<![\p{L}\p{N}_])_{1,9}(?!_)|(?<!_)_{1,9}(?![\p{L}\p{N}_])/gu;
const ENTITY = /&(?:#(\d{1,5})|#x([\da-f]{1,4})|(\w{2,6}));/gi;
const NAMED_ENTITIES = new Map(
  Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ', lbrack: '[', rbrack: ']', lsqb: '[', rsqb: ']' }),
);
const STYLE_TAG = /<\/?(?:b|i|u|em|strong|mark|span|font|sub|sup)(?: [^<>]{0,200})?>/gi;
const FENCE = /^ *(?:`{3,}|~{3,}) */gm;
const CODE_SPAN = /(`+[^`]*`+)/;
// What follows the text of a link, or the label of its definition.
const DESTINATION = /(\]\(|\]: )<([^\s<>]{1,500})>/g;
const LINK_TITLE = /((?:\]\(|\]: )[^\s()]{1,500} )(?:'([^']{0,200})'|\(([^()]{0,200})\))/g;
const HAS_MARKS = /[\\<\]_|]/;
const STARTS_A_BLOCK = /^\s*(?:[-*+]\s|\d{1,9}[.)]\s|#{1,6}\s|\|)/;

const withoutEntities = (text: string): string =>
  text.replace(ENTITY, (entity, decimal?: string, hex?: string, name?: string) =>
    name
      ? (NAMED_ENTITIES.get(name) ?? entity)
      : String.fromCharCode(decimal ? Number(decimal) : Number.parseInt(hex!, 16)),
  );

const asRead = (line: string): string =>
  narrow(
    withoutEntities(
      line
        .replace(STYLE_TAG, '')
        .replace(/<br ?\/?>|\\$/gi, ' ')
        .replace(ESCAPED, '$1'),
    ),
  )
    .replace(/\]\([^\s()]{1,500}\)/g, ']()')
    .replace(OUTER_UNDERSCORES, '')
    .replace(/\*|==|[\u00ad\u200b]/g, '')
    .replace(/\s+/g, ' ')
    .trim();

/** One spelling for the marks that formatters rewrite: emphasis, escapes, breaks, code marks, addresses and link titles. */
export function withUniformMarks(text: string): string {
  const uniform = (prose: string): string =>
    prose
      .replace(ESCAPED, '$1')
      .replaceAll('\\ ', ' ')
      .replace(DESTINATION, '$1$2')
      .replace(LINK_TITLE, '$1"$2$3"')
      .replace(/<((?:https?|ftp|mailto):[^\s<>]+|[\w.+-]{1,64}@[\w.-]+)>/g, '$1')
      .replace(/\[([^[\]\s]{1,500})\]\(\1\)/g, '$1')
      .replace(OUTER_UNDERSCORES, (marks) => '*'.repeat(marks.length))
      .replace(/ ?\| ?/g, '|');
  return text
    .replace(FENCE, '```')
    .split(CODE_SPAN)
    .map((piece, index) => {
      if (index % 2) return piece.replace(/`+/g, '`');
      return HAS_MARKS.test(piece) ? uniform(piece) : piece;
    })
    .join('');
}

function paragraphsOf({ visible }: Outline): { line: number; lines: string[] }[] {
  const paragraphs: { line: number; lines: string[] }[] = [];
  let open: string[] | undefined;
  for (const [index, written] of visible.entries()) {
    const text = written.replace(/^[\s>]+/, '');
    if (text === '' || STARTS_A_BLOCK.test(text)) open = undefined;
    if (text === '') continue;
    if (!open) paragraphs.push({ line: index + 1, lines: (open = []) });
    open.push(text);
  }
  return paragraphs;
}

/** The lines on which a match begins in the prose. Code is no prose. */
export function linesMatching(outline: Outline, pattern: RegExp): number[] {
  const everywhere = new RegExp(pattern, `${pattern.flags}g`);
  return paragraphsOf(outline).flatMap(({ line, lines }) => {
    const blanked = withoutCodeSpans(lines.join(' '));
    let start = 0;
    const read = lines.map(({ length }) => asRead(blanked.slice(start, (start += length + 1) - 1)));
    const found = new Set<number>();
    let [index, end] = [0, read[0]!.length];
    for (const match of read.join(' ').matchAll(everywhere)) {
      while (match.index > end) end += read[++index]!.length + 1;
      found.add(line + index);
    }
    return [...found];
  });
}
