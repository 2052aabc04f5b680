// People tick a task or a phase by writing `✅ Done` beside it. That is progress, as a ticked box is.
import { once } from '../../model/collections.js';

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
const WORK = '(?:phase|fase|wave|stage|milestone|step|task|story|requirement)';
// "Phase 2", "Requirement: Fares" and "Set-up phase" name work. "Task queue" and "Step Functions" do not.
const NAMES_WORK = new RegExp(
  String.raw`\b${WORK}\b(?!\s+\p{L}{2})|\b${WORK} (?:[IVX]+|one|two|three|four|five)\b|フェーズ|阶段|階段`,
  'iu',
);
const SAYS_DONE = new RegExp(String.raw`${MARK}[ (*]{0,3}${DONE_WORD}`, 'i');
const HOLDS_AN_ID = /\b(?:[A-Z]{1,8}-|US|T)\d/;
const NAMES_AN_OPTION = /^[^\p{L}]*(?:(?:option|alternative|approach|variant|choice)\b|方案|案|選択肢|选项)/iu;
const LISTS_OPTIONS = /\b(?:options|alternatives|approaches|candidates)\b|方案|選択肢|代替案|选项/i;

const HEADING = /^ {0,3}#{1,6}\s/;
const CHECKBOX = /^\s*(?:[-*+]|\d{1,9}[.)])\s+\[ ?[^\]]? ?\](?![(:])/u;
const STARTS_BLOCK = /^\s*(?:$|(?:[-*+]|\d{1,9}[.)]|#{1,6})\s|[|>]|[-*_]{3})/;

/** Beside any other heading, such as one of several options, a mark says which was chosen. */
function headsWork(lines: string[], index: number): boolean {
  if ([NAMES_WORK, SAYS_DONE, HOLDS_AN_ID].some((sign) => sign.test(lines[index]!))) return true;
  for (let next = index + 1; next < lines.length && !HEADING.test(lines[next]!); next++)
    if (CHECKBOX.test(lines[next]!)) return true;
  return false;
}

/** The headings that are options, whatever their words: "Option 2: AES-256", or any right under "Considered options". */
function optionHeadings(lines: string[]): Set<number> {
  const options = new Set<number>();
  const above: { level: number; listsOptions: boolean }[] = [];
  for (const [index, line] of lines.entries()) {
    const level = HEADING.exec(line)?.[0].trim().length;
    if (!level) continue;
    while ((above.at(-1)?.level ?? 0) >= level) above.pop();
    if (above.at(-1)?.listsOptions || NAMES_AN_OPTION.test(line)) options.add(index);
    // A title such as "Payment options" is about the product.
    const isAboutWork = level === 1 || NAMES_WORK.test(line) || HOLDS_AN_ID.test(line);
    above.push({ level, listsOptions: !isAboutWork && LISTS_OPTIONS.test(line) });
  }
  return options;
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
  const options = once(() => optionHeadings(written));
  for (let first = 0; first < written.length; first++) {
    const line = written[first]!;
    const isBox = CHECKBOX.test(line);
    const isMarkedHeading = HEADING.test(line) && hasProgressMark(line);
    if (!isBox && !(isMarkedHeading && !options().has(first) && headsWork(written, first))) continue;
    const last = isBox ? paragraphEnd(written, first) : first;
    if (!hasProgressMark(line) && !hasProgressMark(written[last]!)) continue;
    lines[first] = line.replace(AT_THE_START, '$1');
    lines[last] = lines[last]!.replace(AT_THE_END, '');
  }
  return lines;
}
