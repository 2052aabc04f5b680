// Everything that a repository or a pull request wrote passes through here on its way to a reader.

// Control characters, and the invisible ones that reorder or hide the text around them.
const UNPRINTABLE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const ZERO_WIDTH_SPACE = '\u200b';

/** Text for a terminal or a CI log. It keeps its lines, and can neither move the cursor nor command a runner. */
export function forLog(text: string): string {
  return text
    .replace(UNPRINTABLE, '\ufffd')
    .replace(/^(\s*):(?=:)/gm, `$1:${ZERO_WIDTH_SPACE}`)
    .replaceAll('##[', `##${ZERO_WIDTH_SPACE}[`);
}

export const oneLine = (text: string): string => forLog(text.replace(/\s+/g, ' ').trim());

// Our markers are HTML comments, and whoever looks for one reads the raw Markdown.
const withoutCommentOpeners = (text: string): string => text.replaceAll('<!--', `<!${ZERO_WIDTH_SPACE}--`);

function longestBacktickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

/** A Markdown code span, in which nothing is a mention, a link or markup. */
export function codeSpan(text: string): string {
  const content = withoutCommentOpeners(oneLine(text)) || ' ';
  const fence = '`'.repeat(longestBacktickRun(content) + 1);
  const padding = fence.length > 1 ? ' ' : '';
  return `${fence}${padding}${content}${padding}${fence}`;
}

export function codeBlock(text: string, language = 'text'): string {
  const content = withoutCommentOpeners(forLog(text)).trimEnd();
  const fence = '`'.repeat(Math.max(3, longestBacktickRun(content) + 1));
  return `${fence}${language}\n${content}\n${fence}`;
}

const MENTION_OR_REFERENCE = /@(?=\S)|(?<!&)#(?=\d)|(?<![a-z])GH-(?=\d)|:(?=\/\/)|\bwww(?=\.)/gi;

/** An issue's title is no Markdown, but it can still mention people and refer to issues. */
export const inertTitle = (text: string): string =>
  oneLine(text).replace(MENTION_OR_REFERENCE, `$&${ZERO_WIDTH_SPACE}`);

function escapeInline(text: string): string {
  return text
    .replace(/[\\`*_[\]~$]/g, '\\$&')
    .replace(/[&<>|]/g, (char) => `&#${char.charCodeAt(0)};`)
    .replace(MENTION_OR_REFERENCE, `$&${ZERO_WIDTH_SPACE}`);
}

const withoutBlockOpener = (markdown: string): string =>
  markdown.replace(/^[#+=-]/, '\\$&').replace(/^(\d+)([.)])(?= |$)/, '$1\\$2');

/** One line of Markdown that shows the text as it is: no markup, mention, issue reference or link. */
export const plainText = (text: string): string => withoutBlockOpener(escapeInline(oneLine(text)));

/** Like `plainText`, but what stands in backticks, as names do in a finding's message, becomes a code span. */
export function prose(text: string): string {
  const parts = oneLine(text).split(/(?<!`)`([^`]+)`(?!`)/);
  return withoutBlockOpener(parts.map((part, index) => (index % 2 ? codeSpan(part) : escapeInline(part))).join(''));
}

/** Makes Markdown from the functions above fit in a table cell, where a bar ends the cell even inside a code span. */
export const tableCell = (markdown: string): string =>
  markdown.replace(/\\?\|/g, (bar) => (bar === '|' ? '\\|' : '\\¦'));

/** A path as part of a URL that stands in a Markdown link. */
export function urlPath(path: string): string {
  const encoded = Buffer.from(path).toString().split('/').map(encodeURIComponent).join('/');
  return encoded.replace(/[()*!'~]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** The inside of a quoted Mermaid label. */
export const mermaidLabel = (text: string): string =>
  oneLine(text).replace(/[^\p{L}\p{N} ._/-]/gu, (char) => `#${char.codePointAt(0)};`);

export const shortened = (text: string, maxLength: number): string =>
  text.length > maxLength ? `${text.slice(0, maxLength - 1).replace(/[\ud800-\udbff]$/, '')}…` : text;

/** Cuts between characters, so that the UTF-8 form has at most `maxBytes`. */
export function cutToBytes(text: string, maxBytes: number): string {
  const bytes = Buffer.from(text);
  if (bytes.length <= maxBytes) return text;
  let end = maxBytes;
  while (end > 0 && (bytes[end]! & 0xc0) === 0x80) end--;
  return bytes.toString('utf8', 0, end);
}
