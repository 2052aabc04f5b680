// A story's acceptance criteria, and how its tasks cite them.
import { uniqueBy } from '../../model/collections.js';
import {
  headingDefinitions,
  inFileOrder,
  itemDefinitions,
  itemText,
  opening,
  paragraphDefinitions,
  splitId,
} from '../../parsing/markdown/definitions.js';
import { firstSentence, narrow } from '../../parsing/markdown/inline.js';
import type { Heading, Outline } from '../../parsing/markdown/outline.js';
import { doneIfBoxed } from '../shared/box-tree.js';
import type { Draft, NodeFields } from '../shared/draft.js';
import { idsIn, quotedPathsIn } from '../shared/task-words.js';

type Criterion = NodeFields & { number: string; text: string };

const LABEL = opening(String.raw`AC[ #-]{0,2}\d+(?:\.\d+)*[a-z]?`);
const NUMBER = /\d+(?:\.\d+)*[a-z]?/g;
const CITATION = /[([]\s?ACs?(?![a-z])([^()[\]]{1,200})[)\]]/gi;

/** Each label holds all that follows, up to the next label or heading. */
function labelledCriteria(outline: Outline, section: Heading): Criterion[] {
  const headings = headingDefinitions(outline, LABEL, outline.headingsIn(section));
  const outermost = outline.itemsIn(section).filter(({ parent }) => !parent);
  const lines = [...paragraphDefinitions(outline, LABEL, section), ...itemDefinitions(outermost, LABEL)];
  const labels = uniqueBy(inFileOrder(headings.length > 0 ? headings : lines), ({ id }) => id);
  return labels.map(({ id, form, title, line, endLine: ownEnd, item }, index) => {
    const limit = form === 'heading' ? ownEnd : outline.ownSpan(outline.headingAbove(line)!).endLine;
    const endLine = outline.lastWritten({ line, endLine: Math.min(limit, (labels[index + 1]?.line ?? Infinity) - 1) });
    const whole = item ? itemText(outline, { ...item, lastLine: endLine }) : outline.meaning(line, endLine);
    const text = splitId(whole.replace(/^#+ /, ''), LABEL)?.title ?? whole;
    const number = id.replace(/^\D+/, '');
    return { number, title: firstSentence(title || text) || id, text, line, endLine, done: doneIfBoxed(item) };
  });
}

function numberedCriteria(outline: Outline, section: Heading): Criterion[] {
  const items = outline.itemsIn(section).filter(({ parent, marker }) => !parent && /^\d/.test(marker));
  const written = items.map(({ marker }) => Number.parseInt(marker));
  const isNumberedByHand = written.every((value, index) => index === 0 || value > written[index - 1]!);
  return items.map((item, index) => {
    // "Given" opens the item, and "When" and "Then" may follow as paragraphs that are not indented.
    const limit = Math.min(
      outline.ownSpan(outline.headingAbove(item.line)!).endLine,
      (items[index + 1]?.line ?? Infinity) - 1,
    );
    let endLine = item.lastLine;
    for (let line = endLine + 1; line <= limit; line++) {
      const text = outline.visible[line - 1]!.trim();
      if (/^\W{0,4}(?:when|then|and)\b/i.test(text)) endLine = line;
      else if (text !== '') break;
    }
    return {
      number: String(isNumberedByHand ? written[index] : index + 1),
      title: item.text,
      text: itemText(outline, { ...item, lastLine: endLine }),
      line: item.line,
      endLine,
      done: doneIfBoxed(item),
    };
  });
}

/** Gives their numbers. */
export function addCriteria(draft: Draft, outline: Outline, section: Heading): string[] {
  const labelled = labelledCriteria(outline, section);
  return (labelled.length > 0 ? labelled : numberedCriteria(outline, section)).map(({ number, ...fields }) => {
    const codePaths = quotedPathsIn(fields.text);
    draft.part('requirement', `AC-${number}`, { ...fields, kind: 'AC', positional: true, codePaths });
    return number;
  });
}

/** The numbers in `(AC: 1, 3)`, `(AC: AC1, AC2)`, `(AC #1-#3)` or `(AC: all)`. */
export function criteriaCitedIn(text: string, known: string[]): string[] {
  return [...narrow(text).matchAll(CITATION)].flatMap(([, list]) =>
    /^\W*all\b/i.test(list!) ? known : idsIn(list!.replace(/AC-?|#/gi, ''), NUMBER, known),
  );
}
