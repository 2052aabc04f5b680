// A node keeps its text without layout. This gives it back its scenarios and bullets, and escapes it.
import type { Node } from '../../model/graph.js';
import { prose, shortened } from '../escape.js';

const LONGEST_QUOTE = 3000;
// Code spans are matched only to be passed over.
const BREAK = /`[^`]*`|(?<=^|\s)(#{2,6}|-) /g;

export const words = (text: string, length: number): string => prose(shortened(text.replaceAll('**', ''), length));

/** Its title and text, without the mark of a task that can run in parallel, which the waves show. */
export function wholeText({ title, text }: Node): string {
  const whole = text?.includes(title) ? text : [title, text].filter(Boolean).join(': ');
  return whole.replace(/^[[(]P[\])] /, '');
}

/** On one line, as issues with no `wording` in their marker have it. */
export const flatQuote = (node: Node): string => words(wholeText(node), LONGEST_QUOTE);

/** The opening statement, then each heading or bullet with those below it. A dash inside `title` is no bullet. */
function blocksOf(text: string, title: string): string[][] {
  const from = text.startsWith(title) ? title.length : 0;
  const breaks = [...text.matchAll(BREAK)].filter(({ 1: mark, index }) => mark && index >= from);
  const blocks = [[text.slice(0, breaks[0]?.index)]];
  let isUnderHeading = false;
  for (const [at, { 0: whole, 1: mark, index }] of breaks.entries()) {
    const line = text.slice(index + whole.length, breaks[at + 1]?.index);
    if (mark === '-' && isUnderHeading) blocks.at(-1)!.push(line);
    else blocks.push([line]);
    isUnderHeading ||= mark !== '-';
  }
  return blocks;
}

/** A line, and a list below it. Whole entries go where it would be longer than `length`. */
export function laidOut(text: string, title: string, length: number): string[] {
  const [[statement = ''] = [], ...blocks] = blocksOf(text, title);
  const lines = [words(statement, length)];
  const entry = (line: string): string => words(line.trim().replace(/^_(.*)_$/, '$1'), length);
  for (const [at, [first = '', ...below]] of blocks.entries()) {
    const more = [`- ${entry(first)}`, ...below.map((line) => `  - ${entry(line)}`)];
    if ([...lines, ...more].join('\n').length > length)
      return [...lines, `- And ${blocks.length - at} more in the spec`];
    lines.push(...more);
  }
  return lines;
}
