// A change to three lines of a file of thirty thousand should not cost two readings of all of it.
import { groupBy, remembering } from '../model/collections.js';
import { maySaySomething } from './trace/signs.js';

const MODIFIER = String.raw`(?:export|pub(?:\(\w+\))?|async|public|protected|private|internal|override|static) `;
const KEYWORD = '(?:def|func|fn|fun|function) ';
/** A method has no keyword, so only a modifier tells it from a call. */
const METHOD = String.raw`(?:${MODIFIER})+(?:[\w.?<>[\]]+ )?[\w$]+\(`;
const FUNCTION = new RegExp(String.raw`^([ \t]{0,8})(?:(?:${MODIFIER})*${KEYWORD}|${METHOD}|(?:it|test)\()`, 'gm');
const PLAIN_TITLE = String.raw`(?:'[^'\\\n]*'|"[^"\\\n]*"|\x60[^\x60\\\n]*\x60)(?=,)`;
const PLAIN_NAME = String.raw`(?:\x60[^\x60\n]*\x60|[^\s(<[\x60]*)(?=[(<[])`;
/** Up to its name, or to the end of its title. */
const HEAD = new RegExp(
  String.raw`^\s*(?:(?<named>(?:${MODIFIER})*${KEYWORD}${PLAIN_NAME})|${METHOD}|(?:it|test)\(${PLAIN_TITLE})`,
);
const HOLDS_A_TEST = /\.Run\("|\n[ \t]*(?:await )?(?:t\.)?(?:[xf]?(?:it|test|describe)[.(]|(?:async )?def test|#\[)/;
/** A line that may hold what follows it: no comment, annotation or lone bracket. */
const MAY_HOLD = /^([ \t]*)[^\s/#*@)\]}{].*/gm;
/** What opens and closes a string or comment of several lines. */
const PAIRED = [['"""'], ["'''"], ['`'], ['/*', '*/']];

interface Block {
  /** What stands between the function before and this one. */
  above: string;
  text: string;
  end: number;
  /** The heads of the classes and groups around it. */
  place: string;
}

/** By indentation: the next line that is no deeper, but for the brackets that close the function. */
const endAfter = remembering(
  (indent: string) => new RegExp(String.raw`\n(?![ \t]{${indent.length}}[\s)\]}{])[ \t]*\S`, 'g'),
);

function functionsIn(text: string): Block[] {
  const blocks: Block[] = [];
  const holders: { indent: number; line: string }[] = [];
  const closeUpTo = (indent: number): void => {
    while (holders.length > 0 && holders.at(-1)!.indent >= indent) holders.pop();
  };
  FUNCTION.lastIndex = 0;
  for (let match = FUNCTION.exec(text); match; match = FUNCTION.exec(text)) {
    const next = endAfter(match[1]!);
    next.lastIndex = match.index;
    const end = next.exec(text)?.index ?? text.length;
    const above = text.slice(blocks.at(-1)?.end ?? 0, match.index);
    for (const { 0: line, 1: spaces = '' } of above.length > 1 ? above.matchAll(MAY_HOLD) : []) {
      closeUpTo(spaces.length);
      holders.push({ indent: spaces.length, line });
    }
    closeUpTo(match[1]!.length);
    const place = holders.map(({ line }) => line).join('\n');
    blocks.push({ above, text: text.slice(match.index, end), end, place });
    FUNCTION.lastIndex = end;
  }
  return blocks;
}

function countOf(text: string, mark: string): number {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + mark.length)) count++;
  return count;
}

function leavesOneOpen(text: string, head: string): boolean {
  // In Python a plain string ends with its line, and there are many.
  const paired = head.includes('def ') ? PAIRED : [...PAIRED, ['"']];
  return paired.some((marks) => marks.reduce((sum, mark) => sum + countOf(text, mark), 0) % 2 === 1);
}

const isTagged = ({ above }: Block): boolean => above.length > 1 && maySaySomething(above);

/** Its head, so that a test can still be found by its name, and empty lines for the rest. */
function outlineOf(text: string): string {
  const head = HEAD.exec(text);
  if (!head || HOLDS_A_TEST.test(text) || leavesOneOpen(text, head[0]) || maySaySomething(text)) return text;
  return head[0] + (head.groups!.named ? '()' : ')') + '\n'.repeat(countOf(text, '\n'));
}

/** Two classes may trade the bodies of their methods, and then neither is untouched. */
const inSamePlaces = (old: Block[], current: Block[]): boolean =>
  old.length === current.length && old.every(({ place }, at) => place === current[at]!.place);

function withOutlines(text: string, blocks: Block[], outlines: Map<string, string>): string {
  const pieces = blocks.map((block) => block.above + (outlines.get(block.text) ?? block.text));
  return pieces.join('') + text.slice(blocks.at(-1)?.end ?? 0);
}

/** Both versions of a file, with only the heads of the functions that they share and that carry no tag. */
export function withoutUntouchedFunctions(before: string, after: string): { before: string; after: string } {
  const [old, current] = [functionsIn(before), functionsIn(after)];
  const earlier = groupBy(old, ({ text }) => text);
  const outlines = new Map<string, string>();
  // A function is cut on both sides or on neither, or else the cut would look like an edit.
  groupBy(current, ({ text }) => text).forEach((copies, text) => {
    const originals = earlier.get(text) ?? [];
    if (inSamePlaces(originals, copies) && !originals.concat(copies).some(isTagged))
      outlines.set(text, outlineOf(text));
  });
  return { before: withOutlines(before, old, outlines), after: withOutlines(after, current, outlines) };
}
