// A review looks at the prose of the few documents that it edits, so a document's sections are cut on first use.
import { oncePer } from '../../model/collections.js';
import type { Node, Section } from '../../model/graph.js';
import { headingKey, Outline } from '../../parsing/markdown/outline.js';
import { sectionsOf } from '../../parsing/markdown/sections.js';
import { spanOf } from '../../parsing/markdown/spans.js';
import { linksMeaning, writtenLinks } from './links.js';

interface Prose {
  parts: Node[];
  readText: () => string;
}

const proseOf = new WeakMap<Node, Prose>();

export const textOfDocument = (document: Node): string => proseOf.get(document)!.readText();

const sectionsOfDocument = oncePer((document: Node): Section[] => {
  const outline = new Outline(textOfDocument(document));
  return sectionsOf(outline, proseOf.get(document)!.parts.map(spanOf)).map((section) =>
    headingKey(section.name) === 'links'
      ? { ...section, text: linksMeaning(section.text, writtenLinks(outline)) }
      : section,
  );
});

// One getter for all, so that the documents keep one shape.
const SECTIONS = {
  enumerable: true,
  get(this: Node): Section[] {
    return sectionsOfDocument(this);
  },
};

export function withLazySections(document: Node, prose: Prose): Node {
  proseOf.set(document, prose);
  return Object.defineProperty(document, 'sections', SECTIONS);
}

/** All but its sections, which a copy by spreading would cut. */
export function withoutSections(document: Node): Node {
  const keys = Object.keys(document).filter((key) => key !== 'sections') as (keyof Node)[];
  return Object.fromEntries(keys.map((key) => [key, document[key]])) as unknown as Node;
}
