import { traitsOf } from '../formats/index.js';
import { decodeAsSaved, encodeAs, encodingOf } from '../git/decode.js';
import { memorySnapshot, overlay } from '../git/snapshot.js';
import { diffGraphs } from '../change/diff.js';
import { buildIntent, type Intent } from '../graph/intent.js';
import { formatDocument, type FormatOptions } from './format-document.js';

export interface Formatted {
  /** The new bytes of each file that is not yet in form. */
  files: Map<string, Buffer>;
  /** Files that would not come out the same but for their form, and are left alone. */
  skipped: string[];
}

/** Formats the native documents, and reads the result again to be sure that no meaning has changed. */
export async function formatAll(intent: Intent, options: FormatOptions & { only?: string } = {}): Promise<Formatted> {
  const { graph, snapshot } = intent;
  const documents = [...graph.nodes.values()].filter(
    (node) => traitsOf(node).editable && !node.parent && (options.only ?? node.path) === node.path && node.sections,
  );
  const contents = await snapshot.read(documents.map(({ path }) => path));
  const files = new Map<string, Buffer>();
  const skipped: string[] = [];
  for (const node of documents) {
    const bytes = contents.get(node.path);
    // Nothing is written through a symbolic link.
    if (!Buffer.isBuffer(bytes) || snapshot.behind?.(node.path)) continue;
    const encoding = encodingOf(bytes);
    const saved = decodeAsSaved(bytes, encoding);
    const formatted = formatDocument(saved, node, graph, options);
    if (formatted === saved) continue;
    const survives =
      encodeAs(saved, encoding).equals(bytes) && decodeAsSaved(encodeAs(formatted, encoding), encoding) === formatted;
    if (survives) files.set(node.path, encodeAs(formatted, encoding));
    else skipped.push(node.path);
  }
  if (files.size === 0) return { files, skipped };

  const result = overlay(snapshot, memorySnapshot(Object.fromEntries(files)), files.keys());
  const diff = diffGraphs(graph, (await buildIntent(result, intent.configFile, intent.cache)).graph);
  for (const { path } of [...diff.added, ...diff.removed, ...diff.changed.map(({ after }) => after)]) {
    if (files.delete(path)) skipped.push(path);
  }
  return { files, skipped };
}
