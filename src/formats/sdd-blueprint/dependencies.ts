// What a work package waits for. It is prose, which also names the packages that run beside it or after it.
import { sectionText } from '../shared/folder-spec.js';
import { fieldsIn, fieldsNamed } from '../../parsing/markdown/fields.js';
import { plain } from '../../parsing/markdown/inline.js';
import type { Outline } from '../../parsing/markdown/outline.js';

const PACKAGE = /\bWP-\d+(?:-[A-Z]+)?/g;
const SECTIONS = ['Dependency Info', 'Dependencies'];
const NEEDS = /\b(?:depends on|requires|blocked by|(?:starts?|runs?) after)\b:?/i;
const ANOTHER_MATTER = /parallel|depend(?:s|ed) on|blocks|^\W*(?:none|nothing|no |this )/i;

const sentencesOf = (text: string): string[] =>
  plain(text)
    .replace(/\([^()]*\)/g, ' ')
    .split(/[.;](?: |$)/);

const packagesIn = (clause: string): string[] => clause.split(ANOTHER_MATTER)[0]!.match(PACKAGE) ?? [];

/** In "WP-002-FE depends on this WP", the subject is another package. */
function neededIn(sentence: string, self: string): string[] {
  const match = NEEDS.exec(sentence);
  const subject = sentence.slice(0, match?.index);
  const isOfAnother = subject.match(PACKAGE)?.some((id) => id !== self) || /\b(?:not|nothing|never)\b/i.test(subject);
  return match && !isOfAnother ? packagesIn(sentence.slice(match.index + match[0].length)) : [];
}

export function neededPackages(outline: Outline, self: string): { id: string; line: number }[] {
  const labelled = fieldsNamed(fieldsIn(outline, outline.whole), 'Depends on').flatMap(({ value, line }) =>
    packagesIn(sentencesOf(value)[0]!).map((id) => ({ id, line })),
  );
  const inProse = sentencesOf(sectionText(outline, ...SECTIONS) ?? '').flatMap((each) => neededIn(each, self));
  const line = outline.section(...SECTIONS)?.line ?? 1;
  return [...labelled, ...inProse.map((id) => ({ id, line }))];
}
