// A change to three lines of a file of thirty thousand should not cost two readings of all of it.
import { maySaySomething } from './trace/index.js';

const FUNCTION =
  /^[ \t]{0,8}(?:(?:export|pub|async|public|private|static) )*(?:def |func |fn |function |(?:it|test)\()/;
const SMALL_FILE = 20_000;
/** What opens and closes a string or comment of several lines. */
const PAIRED = [/"""/g, /'''/g, /`/g, /\/\*|\*\//g];
const LINES_OF_A_LEADING_COMMENT = 12;

interface Block {
  start: number;
  end: number;
  text: string;
}

/** By indentation: up to the next line that is no deeper, with the brackets that close it. */
function functionsIn(lines: string[]): Block[] {
  const blocks: Block[] = [];
  for (let start = 0; start < lines.length; start++) {
    if (!FUNCTION.test(lines[start]!)) continue;
    const indent = lines[start]!.search(/\S/);
    let end = start + 1;
    for (; end < lines.length; end++) {
      const own = lines[end]!.search(/\S/);
      if (own >= 0 && (own < indent || (own === indent && !')]}{'.includes(lines[end]![own]!)))) break;
    }
    blocks.push({ start, end, text: lines.slice(start, end).join('\n') });
    start = end - 1;
  }
  return blocks;
}

function blanked(lines: string[], blocks: Block[], inOther: Set<string>): string {
  const kept = [...lines];
  for (const { start, end, text } of blocks) {
    if (!inOther.has(text) || PAIRED.some((mark) => (text.match(mark)?.length ?? 0) % 2 === 1)) continue;
    const above = lines.slice(Math.max(0, start - LINES_OF_A_LEADING_COMMENT), start).join('\n');
    if (!maySaySomething(above) && !maySaySomething(text)) kept.fill('', start, end);
  }
  return kept.join('\n');
}

/**
 * Both versions of a large file, with empty lines for the functions that they share and that carry no tag. Nothing for
 * a small file.
 */
export function withoutUntouchedFunctions(
  before: string,
  after: string,
): { before: string; after: string } | undefined {
  if (Math.min(before.length, after.length) < SMALL_FILE) return undefined;
  const [oldLines, newLines] = [before.split('\n'), after.split('\n')];
  const [old, current] = [functionsIn(oldLines), functionsIn(newLines)];
  const textsOf = (blocks: Block[]): Set<string> => new Set(blocks.map(({ text }) => text));
  return { before: blanked(oldLines, old, textsOf(current)), after: blanked(newLines, current, textsOf(old)) };
}
