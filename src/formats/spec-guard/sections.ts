// In Spec Guard's Markdown files, everything is a `##` section.
import { sectionText } from '../shared/folder-spec.js';
import { codeSpansIn, linksIn } from '../../parsing/markdown/inline.js';
import type { ListItem } from '../../parsing/markdown/list-items.js';
import type { Outline } from '../../parsing/markdown/outline.js';
import { linkedPath } from '../../model/paths.js';

export const SPEC_GUARD = 'spec-guard';
const HOME = '.spec-guard/';

export interface FileLink {
  path: string;
  line: number;
}

export function itemsUnder(outline: Outline, name: string): ListItem[] {
  const section = outline.section(name);
  return section ? outline.itemsIn(section).filter((item) => item.text !== '') : [];
}

/** The files that a text links to or quotes. A path that starts at `.spec-guard/` is given from the project's root. */
export function filesNamed(text: string, from: string): string[] {
  const root = from.slice(0, from.lastIndexOf(HOME));
  const quotedFiles = codeSpansIn(text).filter((span) => span.endsWith('.md'));
  return [...linksIn(text).map(({ target }) => target), ...quotedFiles].flatMap((target) =>
    target.startsWith(HOME) ? root + target : (linkedPath(from, target) ?? []),
  );
}

export function linksUnder(outline: Outline, from: string, ...names: string[]): FileLink[] {
  return names.flatMap((name) =>
    filesNamed(sectionText(outline, name) ?? '', from).map((path) => ({ path, line: outline.section(name)!.line })),
  );
}
