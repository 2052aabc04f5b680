// A node keeps its text without layout. This gives it back its scenarios and bullets, and escapes it.
import type { Node } from '../../model/graph.js';
import { prose, shortened } from '../escape.js';

const LONGEST_QUOTE = 3000;
// A heading, a bullet, or the label of one of OpenFastTrace's lists. Code spans are matched only to be passed over.
const BREAK = /`[^`]*`|(?<=^|\s)(#{2,6} |- |(?=(?:Tags|Needs|Covers|Depends): - ))/g;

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
  const breaks = [...text.matchAll(BREAK)].filter(({ 1: mark, index }) => mark !== undefined && index >= from);
  const blocks = [[text.slice(0, breaks[0]?.index)]];
  let isUnderHeading = false;
  for (const [at, { 0: whole, 1: mark, index }] of breaks.entries()) {
    const line = text.slice(index + whole.length, breaks[at + 1]?.index);
    if (mark === '- ' && isUnderHeading) blocks.at(-1)!.push(line);
    else blocks.push([line]);
    isUnderHeading ||= mark !== '- ';
  }
  return blocks;
}

const wordsIn = (text: string): Set<string> => new Set(text.toLowerCase().match(/\p{L}{4,}/gu));

/** Where only some scenarios fit, they should be those that share most words with the task. */
function likestFirst(blocks: string[][], task: string): string[][] {
  const wanted = wordsIn(task);
  const shared = (block: string[]): number => [...wordsIn(block.join(' '))].filter((word) => wanted.has(word)).length;
  const scored = blocks.map((block) => ({ block, score: shared(block) }));
  return scored.sort((a, b) => b.score - a.score).map(({ block }) => block);
}

/** A line, and a list below it. Whole entries go where it would be longer than `length`. */
export function laidOut(text: string, title: string, length: number, task = ''): string[] {
  const [[statement = ''] = [], ...written] = blocksOf(text, title);
  const areScenarios = written.every((block) => block.length > 1);
  const blocks = areScenarios && text.length > length ? likestFirst(written, task) : written;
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
