// Where a native spec keeps its criteria and its tasks.
import { headingKey, type Heading, type Outline } from '../../parsing/markdown/outline.js';

const BOLD_LINE = /^(\*\*|__)[^*_]{1,100}\1:?\s*$/;

/** The title spans the whole file, whatever it says. */
const headingsWhere = (outline: Outline, fits: (key: string) => boolean): Heading[] =>
  outline.headings.filter((heading) => fits(headingKey(heading.text)) && heading !== outline.title);

/** Bold lines that stand in for headings. Each ends at a heading, or at another such line after its list. */
function labelsWhere(outline: Outline, fits: (key: string) => boolean): Heading[] {
  const labels = outline.visible.flatMap((text, index) => (BOLD_LINE.test(text) ? [{ text, line: index + 1 }] : []));
  return labels.flatMap(({ text, line }, index) => {
    if (!fits(headingKey(text))) return [];
    const above = outline.headingAbove(line);
    const last = above ? outline.ownSpan(above).endLine : (outline.headings[0]?.line ?? Infinity) - 1;
    const [first, second] = labels.slice(index + 1, index + 3);
    const opensAGroup = first && outline.lastWritten({ line, endLine: first.line - 1 }) === line;
    const next = opensAGroup ? second : first;
    return [{ text, line, level: 6, endLine: Math.min(last, (next?.line ?? Infinity) - 1, outline.raw.length) }];
  });
}

/** Beside the section proper, one such as "Acceptance criteria by test" only refers to it. Alone, it is the section. */
export function criteriaSections(outline: Outline): Heading[] {
  const exact = headingsWhere(outline, (key) => key === 'acceptancecriteria');
  if (exact.length > 0) return exact;
  const isLike = (key: string): boolean => key.startsWith('acceptancecriteri');
  const like = headingsWhere(outline, isLike);
  return like.length > 0 ? like : labelsWhere(outline, isLike);
}

export const taskSections = (outline: Outline): Heading[] => headingsWhere(outline, (key) => key === 'tasks');
