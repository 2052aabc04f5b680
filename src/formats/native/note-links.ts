// In Obsidian and tools like it, `[[…]]` may also name a file, or a heading in one.
import { once } from '../../model/collections.js';
import type { Edge } from '../../model/graph.js';
import { isMarkdown, nameOf } from '../../model/paths.js';
import type { Reading } from '../format.js';
import type { Source } from '../source.js';

const NUMBERED_ID = /^[A-Z]+-\d+$/;
const PART_LABEL = /^(?:[A-Z]{1,8}(?:-[A-Z]+)*-?)?\d+(?:\.\d+)*[a-z]?$/i;

/** A link to a document's file or heading is one to the document. A mention of any other file is no edge. */
export function withNoteLinks(source: Source, reading: Reading): Reading {
  const documents = once(() => reading.nodes.filter(({ parent }) => !parent));
  const ids = once(() => new Set(documents().map(({ id }) => id)));
  const lowerIds = once(() => new Set([...ids()].map((id) => id.toLowerCase())));
  const idByPath = once(() => new Map(documents().map(({ path, id }) => [path, id])));

  /** Nothing for a file that is no document. */
  const meantBy = (written: string): string | undefined => {
    if (NUMBERED_ID.test(written) || ids().has(written)) return written;
    const [name = '', ...place] = written.split('#');
    if (name.includes(':')) return written;
    const part = PART_LABEL.test(place.join('#')) ? `#${place[0]}` : '';
    if (NUMBERED_ID.test(name) || lowerIds().has(name.toLowerCase())) return name + part;
    const files = [nameOf(name), `${nameOf(name)}.md`].flatMap((file) => source.files.named(file));
    if (files.length === 0) return written;
    return files.flatMap((path) => idByPath().get(path) ?? [])[0]?.concat(part);
  };

  const relinked = (edge: Edge): Edge | undefined => {
    if (edge.implied) return edge;
    const src = meantBy(edge.src);
    const dst = meantBy(edge.dst);
    if ((src === edge.src && dst === edge.dst) || !isMarkdown(edge.path)) return edge;
    // A label such as `Depends on` asks for a node.
    if (!src || !dst) return edge.type === 'relates_to' ? undefined : edge;
    return src === dst ? undefined : { ...edge, src, dst };
  };
  const edges = reading.edges.map(relinked).filter((edge) => edge !== undefined);
  return { ...reading, edges };
}
