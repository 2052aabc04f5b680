const FENCE = /^[\s>]*(?:(?:[-*+]|\d{1,9}[.)]) +)?(`{3,}(?=[^`]*$)|~{3,})/;
const OPENS_FENCE_OR_COMMENT = /```|~~~|<!--/;
const CODE_SPAN = /(?<!`)(`{1,8})(?!`).{1,2000}?(?<!`)\1(?!`)/g;

/** The line with its code spans blanked, and everything else where it was. */
export const withoutCodeSpans = (line: string): string =>
  line.includes('`') ? line.replace(CODE_SPAN, (span) => ' '.repeat(span.length)) : line;

function closesFence(line: string, fence: string): boolean {
  const mark = line.replace(/^[\s>]*/, '').trimEnd();
  return mark.length >= fence.length && mark === fence[0]!.repeat(mark.length);
}

/** A comment that opens in the middle of a line is only one if it closes within its paragraph. */
function closesInParagraph(lines: string[], index: number): boolean {
  const paragraph = lines.slice(index + 1, index + 50);
  const end = paragraph.findIndex((line) => line.trim() === '');
  return paragraph.slice(0, end < 0 ? undefined : end).some((line) => line.includes('-->'));
}

function stripComments(lines: string[], index: number, startsInside: boolean): { text: string; isOpen: boolean } {
  const line = lines[index]!;
  const searched = withoutCodeSpans(line);
  let text = '';
  let position = 0;
  for (let isInside = startsInside; ; isInside = !isInside) {
    const found = isInside ? line.indexOf('-->', position) : searched.indexOf('<!--', position);
    if (found < 0) return isInside ? { text, isOpen: true } : { text: text + line.slice(position), isOpen: false };
    if (!isInside) {
      text += line.slice(position, found);
      const isComment = line.includes('-->', found) || text.trim() === '' || closesInParagraph(lines, index);
      if (!isComment) return { text: text + line.slice(found), isOpen: false };
    }
    position = found + (isInside ? '-->'.length : '<!'.length);
  }
}

/** What a reader sees as prose: the lines with fences and HTML comments blanked, and which lines were fenced. */
export function visibleLines(lines: string[], start = 0): { visible: string[]; fenced: Set<number> } {
  const fenced = new Set<number>();
  let fence: string | undefined;
  let isInComment = false;
  const visible = lines.map((line, index) => {
    if (index < start) return '';
    if (fence) {
      fenced.add(index + 1);
      if (closesFence(line, fence)) fence = undefined;
      return '';
    }
    if (!isInComment && !OPENS_FENCE_OR_COMMENT.test(line)) return line;
    if (!isInComment && (fence = FENCE.exec(line)?.[1])) {
      fenced.add(index + 1);
      return '';
    }
    if (!isInComment && !line.includes('<!--')) return line;
    const { text, isOpen } = stripComments(lines, index, isInComment);
    isInComment = isOpen;
    return text;
  });
  return { visible, fenced };
}
