// The review of a spec's implementation, which lists the files and repeats the criteria.
import { quoted } from '../../model/finding.js';
import { Draft } from '../shared/draft.js';
import { mergeReadings, type Reading } from '../format.js';
import { codeSpansIn } from '../../parsing/markdown/inline.js';
import type { ListItem } from '../../parsing/markdown/list-items.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { pathsIn } from '../shared/task-words.js';
import { itemsUnder, linksUnder, SPEC_GUARD } from './sections.js';
import type { SpecPage } from './spec.js';

const QUOTED_LENGTH = 35;

/** The bullets below a file may quote the names of its tests or functions. */
function fileOf({ text, parent }: ListItem): string[] {
  const [first] = text.startsWith('`') ? codeSpansIn(text) : [];
  if (!first || /\s/.test(first)) return [];
  const paths = pathsIn(first);
  return paths.length > 0 || parent ? paths : [first];
}

export function readReview(text: string, path: string) {
  const outline = new Outline(text);
  const lists = ['Implementation Files', 'Test Files'].map((name) => ({ name, items: itemsUnder(outline, name) }));
  return {
    path,
    codePaths: lists.flatMap(({ items }) => items.flatMap(fileOf)),
    emptyLists: lists
      .filter(({ items }) => items.length === 0)
      .map(({ name }) => ({ name, line: outline.section(name)?.line ?? 1 })),
    untickedLine: outline.items.find((item) => item.box === ' ')?.line,
    links: linksUnder(outline, path, 'Linked Spec', 'Linked Contract'),
    words: outline.meaning(1, outline.raw.length).toLowerCase(),
  };
}
export type Review = ReturnType<typeof readReview>;

export function checkReview(review: Review | undefined, spec: SpecPage): Reading {
  if (!review) return mergeReadings([]);
  const draft = new Draft(SPEC_GUARD, review.path);
  for (const { name, line } of spec.deliversCode ? review.emptyLists : [])
    draft.report('review-files', line, `The review lists nothing under ${name}.`, 'List the files.');
  if (review.untickedLine) {
    const message = 'The review still has unticked boxes.';
    draft.report('review-unticked', review.untickedLine, message, 'Tick each once it is true.');
  }
  for (const criterion of spec.nodes) {
    if (review.words.includes(criterion.title.slice(0, QUOTED_LENGTH).toLowerCase())) continue;
    const message = `The review does not mention ${quoted(criterion.title)}.`;
    draft.report('review-alignment', criterion, message, 'Say in the review how it was validated.');
  }
  return draft.reading;
}
