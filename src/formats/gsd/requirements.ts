// `REQUIREMENTS.md` and `ROADMAP.md`. Both also keep count of the work, and those lines are progress.
import { itemDefinitions, itemText, opening, textOf } from '../../parsing/markdown/definitions.js';
import { narrow } from '../../parsing/markdown/inline.js';
import type { ListItem } from '../../parsing/markdown/list-items.js';
import { Outline, type Heading } from '../../parsing/markdown/outline.js';
import { sectionsStarting } from '../../parsing/markdown/sections.js';
import type { Span } from '../../parsing/markdown/spans.js';
import { doneIfBoxed, isBox } from '../shared/box-tree.js';
import { Draft } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { quotedPathsIn } from '../shared/task-words.js';

export const GSD = 'gsd';
export const REQUIREMENT_ID = String.raw`[A-Z][A-Z\d]{0,20}(?:-[A-Z][A-Z\d]{0,20}){0,3}-[A-Z]?\d{1,5}(?:\.\d{1,3})?[a-z]?`;

const OPENS_WITH_ID = opening(REQUIREMENT_ID);
const PHASE = /^[^\p{L}\d]{0,8}(?:phase|fase|阶段|フェーズ|фаза) ?(\d+(?:\.\d+)*[a-z]?)/iu;
const CRITERIA_LABEL = /^\s*(?:#+ |[-*+] )?[*_]{0,2}success criteria/i;
const OTHER_LABEL = /^(?:#|\*\*[^*]+(?::\*\*|\*\*:)|plans:)/i;
const KEEPS_COUNT =
  /^\W{0,8}(?:last updated|plans\W{0,3}:|status\W{0,3}:)|^\s*[-*+] \[.\] .*PLAN\.md|^\s*[-*+] \[.\] (?:\d+(?:\.\d+)?-\d+|TBD)\b/i;
const FINISHED_ON = / (?:[-–—] )?\(?completed:? \d{4}-\d\d-\d\d\)?| \(\d+\/\d+ plans?\)/gi;

const progressIn = (outline: Outline): Span[] => [
  ...sectionsStarting(outline, 'Traceability', 'Progress').filter(({ level }) => level === 2),
  ...outline.visible.flatMap((text, index) => (KEEPS_COUNT.test(text) ? { line: index + 1, endLine: index + 1 } : [])),
];

export function readRequirements(text: string, path: string): Page {
  const outline = new Outline(text);
  const draft = new Draft(GSD, path);
  const all = itemDefinitions(outline.items, OPENS_WITH_ID);
  const boxed = new Set(all.filter(({ item }) => isBox(item!)).map(({ id }) => id));
  // A note may open with the id of a requirement that stands elsewhere, or with a name such as UTF-8.
  const found = all.filter(({ id, item, isMarked }) => isBox(item!) || (isMarked && !boxed.has(id)));
  for (const definition of found) {
    const { id, title, line, endLine, item } = definition;
    const said = textOf(outline, definition, OPENS_WITH_ID, found);
    const done = doneIfBoxed(item);
    const kind = done === undefined ? 'deferred' : 'REQ';
    draft.part('requirement', id, { kind, title, text: said, line, endLine, done, codePaths: quotedPathsIn(said) });
  }
  return pageOf(outline, draft, { kind: 'requirements' }, progressIn(outline));
}

function criteriaOf(outline: Outline, phase: Heading): ListItem[] {
  const inner = outline.headingsIn(phase).find(({ text }) => PHASE.test(narrow(text)));
  const lines = outline.visible.slice(phase.line, inner ? inner.line - 1 : phase.endLine).map(narrow);
  const label = lines.findIndex((text) => CRITERIA_LABEL.test(text));
  if (label < 0) return [];
  const next = lines.findIndex((text, index) => index > label && OTHER_LABEL.test(text.trimStart()));
  const span = { line: phase.line + label + 2, endLine: phase.line + (next < 0 ? lines.length : next) };
  return (
    outline
      .itemsIn(span)
      .filter(({ marker, parent }) => /^\d/.test(marker) && (!parent || parent.line < span.line))
      // The next label follows with no blank line, so to Markdown it continues the last item.
      .map((item) => ({ ...item, lastLine: Math.min(item.lastLine, span.endLine) }))
  );
}

export function readRoadmap(text: string, path: string): Page {
  const outline = new Outline(text.replace(FINISHED_ON, ''));
  const draft = new Draft(GSD, path);
  for (const heading of outline.headings) {
    const number = PHASE.exec(narrow(heading.text))?.[1];
    for (const [index, item] of (number ? criteriaOf(outline, heading) : []).entries()) {
      const said = itemText(outline, item);
      draft.part('requirement', `phase-${number}.SC-${index + 1}`, {
        kind: 'SC',
        title: said,
        text: said,
        line: item.line,
        endLine: item.lastLine,
        positional: true,
        codePaths: quotedPathsIn(said),
      });
    }
  }
  return pageOf(outline, draft, { kind: 'roadmap' }, progressIn(outline));
}
