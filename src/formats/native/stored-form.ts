// How a document lies in the cache. Loading that is most of a review on a large repository, so it is kept small.
import type { Edge, Node } from '../../model/graph.js';
import type { Reading } from '../format.js';
import type { StoredForm } from '../../parsing/parser.js';
import { NATIVE } from './ids.js';
import { textOfDocument, withLazySections, withoutSections } from './lazy-sections.js';
import { labelFields } from './links.js';

/** A criterion that says nothing beyond its one paragraph. The rest follows from its document. */
type PlainCriterion = [label: string, line: number, endLine: number, title: string, done: boolean | null];
/** A link from the document, in its own file. */
type OwnLink = [type: Edge['type'], dst: string, label: string, line: number];

interface Stored {
  document: Node;
  parts: (PlainCriterion | Node)[];
  edges: (OwnLink | Edge)[];
  diagnostics: Reading['diagnostics'];
}

function criterionOf({ id, path }: Node, [label, line, endLine, title, done]: PlainCriterion): Node {
  const type = 'requirement';
  return {
    id: `${id}#${label}`,
    type,
    title,
    path,
    line,
    endLine,
    format: NATIVE,
    done: done ?? undefined,
    label,
    parent: id,
    positional: true,
    text: title,
  };
}

function edgeOf({ id, path }: Node, [type, dst, label, line]: OwnLink): Edge {
  return { type, src: id, dst, confidence: 1, ...labelFields(label), path, line };
}

/** The short form, if it gives the very same value back. */
function shortened<Whole extends object, Short>(whole: Whole, short: Short, restored: Whole): Whole | Short {
  for (const key in whole) if (whole[key] !== restored[key]) return whole;
  for (const key in restored) if (!(key in whole)) return whole;
  return short;
}

export const STORED_DOCUMENT: StoredForm<Reading | null> = {
  pack(reading) {
    if (!reading) return { light: null };
    const document = withoutSections(reading.nodes[0]!);
    const parts = reading.nodes.slice(1).map((part) => {
      const short: PlainCriterion = [part.label!, part.line, part.endLine!, part.title, part.done ?? null];
      return shortened(part, short, criterionOf(document, short));
    });
    const edges = reading.edges.map((edge) => {
      const short: OwnLink = [edge.type, edge.dst, edge.label ?? '', edge.line];
      return shortened(edge, short, edgeOf(document, short));
    });
    return {
      light: { document, parts, edges, diagnostics: reading.diagnostics } satisfies Stored,
      bulk: textOfDocument(reading.nodes[0]!),
    };
  },

  unpack(light, readBulk) {
    if (!light) return null;
    const { document, parts, edges, diagnostics } = light as Stored;
    const whole = parts.map((part) => (Array.isArray(part) ? criterionOf(document, part) : part));
    return {
      nodes: [withLazySections(document, { parts: whole, readText: readBulk }), ...whole],
      edges: edges.map((edge) => (Array.isArray(edge) ? edgeOf(document, edge) : edge)),
      diagnostics,
    };
  },
};
