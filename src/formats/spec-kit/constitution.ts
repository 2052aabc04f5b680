import { Draft, THIS_SPEC } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { SPEC_KIT } from './ids.js';

const ROMAN_NUMBER = /^(?:[IVX]+|\d+)[.:] ?/;
const isPlaceholder = (text: string): boolean => /^\[[A-Z_\d]+\]/.test(text);

/** The project's principles. They are prose for people: nothing runs them. */
export function readConstitution(text: string, path: string): Page {
  const outline = new Outline(text);
  const draft = new Draft(SPEC_KIT, path);
  const firstSection = outline.headings.find(
    (heading) => heading.level === 2 && outline.headingsIn(heading).length > 0,
  );
  for (const heading of outline.headings) {
    const isInFirstSection = firstSection && heading.line > firstSection.line && heading.line <= firstSection.endLine;
    if (heading.level !== 3 || isPlaceholder(heading.text) || !(isInFirstSection || ROMAN_NUMBER.test(heading.text)))
      continue;
    const title = heading.text.replace(ROMAN_NUMBER, '');
    const { line } = heading;
    const endLine = outline.lastWritten(heading);
    const fields = { title, label: title, line, endLine, kind: 'principle', parent: THIS_SPEC };
    draft.add('gate', THIS_SPEC + title, { ...fields, text: outline.meaning(line + 1, endLine) });
  }
  return pageOf(outline, draft, { kind: 'constitution' });
}
