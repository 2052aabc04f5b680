import type { Section } from '../../model/graph.js';
import { headingKey, type Heading, type Outline } from './outline.js';
import { linesOf, startingIn, type Span } from './spans.js';

const OPENING_SECTION = 'Introduction';

/**
 * A whole document, cut at its level-2 headings, so that no edit goes unseen. The lines of `parts` are left out:
 * they are nodes of their own.
 */
export function sectionsOf(outline: Outline, parts: Span[] = []): Section[] {
  const { title } = outline;
  const partLines = linesOf(parts);
  const partsInOrder = parts.toSorted((a, b) => a.line - b.line);
  const skip = (line: number): boolean => line === title?.line || partLines.has(line);

  const cuts = outline.headings.filter((heading) => heading.level <= 2 && heading !== title && !skip(heading.line));
  const endBefore = (index: number): number => (cuts[index]?.line ?? outline.raw.length + 1) - 1;
  const sections = cuts.map(({ text: name, line }, index): Section => {
    const endLine = endBefore(index + 1);
    const section = { name, line, text: outline.meaning(line + 1, endLine, skip) };
    return startingIn(partsInOrder, { line, endLine }).length > 0 ? { ...section, hasParts: true } : section;
  });
  const opening = outline.meaning(outline.bodyLine, endBefore(0), skip);
  return opening
    ? [{ name: OPENING_SECTION, line: title?.line ?? outline.bodyLine, text: opening }, ...sections]
    : sections;
}

/** The sections whose heading starts with one of these names, after any number. One inside another is part of it. */
export function sectionsStarting(outline: Outline, ...names: string[]): Heading[] {
  const keys = names.map(headingKey);
  const sections: Heading[] = [];
  for (const heading of outline.headings) {
    const isTitle = heading === outline.headings[0] && heading.level === 1;
    if (isTitle || heading.line <= (sections.at(-1)?.endLine ?? 0)) continue;
    const key = headingKey(heading.text).replace(/^\d+/, '');
    if (keys.some((each) => key.startsWith(each))) sections.push(heading);
  }
  return sections;
}
