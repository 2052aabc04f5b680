// People tick a task or a phase by writing `✅ Done` beside it. That is progress, as a ticked box is.

const MARK = String.raw`[✅✔☑⬜⏳]\ufe0f?`;
const DONE_WORD = '(?:completed?|done|implemented|完了|完成)';
// In "a paid ride is shown with ✅", the sentence is about the mark.
const ASKS_FOR_MORE = String.raw`\b(?:an?|the|as|by|to|with|and|or|is|are|be|becomes?|shows?|displays?|gets?|marked)`;

const ANY_MARK = new RegExp(MARK);
const AT_THE_START = new RegExp(String.raw`^( {0,3}#+|[^[#]*\[[^\]]*\]) ${MARK}(?= )`);
const AT_THE_END = new RegExp(
  String.raw`(?<![:\s]|${ASKS_FOR_MORE})(?: [-–—])? \*{0,2}${MARK} ?[(*]{0,2}${DONE_WORD}?[)*]{0,2}\s*$`,
  'i',
);
const NAMES_WORK = new RegExp(
  String.raw`\b(?:phase|fase|wave|stage|milestone|step|task|story|requirement)\b|フェーズ|阶段|階段|${DONE_WORD}`,
  'i',
);
const HOLDS_AN_ID = /\b(?:[A-Z]{1,8}-|US|T)\d/;

const HEADING = /^ {0,3}#{1,6}\s/;
const CHECKBOX = /^\s*(?:[-*+]|\d{1,9}[.)])\s+\[ ?[^\]]? ?\](?![(:])/u;
const STARTS_BLOCK = /^\s*(?:$|(?:[-*+]|\d{1,9}[.)]|#{1,6})\s|[|>]|[-*_]{3})/;

/** Beside any other heading, such as one of several options, a mark says which was chosen. */
function headsWork(lines: string[], index: number): boolean {
  if (NAMES_WORK.test(lines[index]!) || HOLDS_AN_ID.test(lines[index]!)) return true;
  for (let next = index + 1; next < lines.length && !HEADING.test(lines[next]!); next++)
    if (CHECKBOX.test(lines[next]!)) return true;
  return false;
}

function paragraphEnd(lines: string[], index: number): number {
  let last = index;
  while (!STARTS_BLOCK.test(lines[last + 1] ?? '')) last++;
  return last;
}

export const hasProgressMark = (text: string): boolean => ANY_MARK.test(text);

/** The lines of a file, without the marks at either end of a checkbox's text or of a heading over work. */
export function withoutProgress(written: string[]): string[] {
  const lines = [...written];
  for (const [first, line] of written.entries()) {
    const isBox = CHECKBOX.test(line);
    if (!isBox && !(HEADING.test(line) && headsWork(written, first))) continue;
    const last = isBox ? paragraphEnd(written, first) : first;
    lines[first] = line.replace(AT_THE_START, '$1');
    lines[last] = lines[last]!.replace(AT_THE_END, '');
  }
  return lines;
}
