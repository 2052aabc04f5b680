import * as z from 'zod';
import { oncePer } from '../../model/collections.js';
import { UnreadableFile } from '../../model/errors.js';
import { quoted, type Diagnostic } from '../../model/finding.js';
import type { Edge, Node } from '../../model/graph.js';
import { isInIgnoredFolder } from '../../parsing/file-index.js';
import { emptyReading, mergeReadings, type Reading } from '../format.js';
import type { Parser } from '../../parsing/parser.js';
import { unreadableFile, type Source } from '../source.js';
import { readYaml, validated } from '../../parsing/yaml.js';
import { readDocument } from './document.js';
import { idInFileName, stemOf, TYPE_OF_FOLDER, typeOfId } from './ids.js';
import { placeholder } from './placeholder.js';
import { STORED_DOCUMENT } from './stored-form.js';

const ID_MAP_PATH = '.intent/node-id-map.json';

const NO_DOCUMENT = /^(?:readme|index|_?template|.*[-_.]template)$/i;

const documentParser: Parser<Reading | null> = {
  name: 'native-document',
  parse: readDocument,
  stored: STORED_DOCUMENT,
};

const idMapParser: Parser<{ id: string; path: string; line: number }[]> = {
  name: 'native-id-map',
  parse(text) {
    const yaml = readYaml(text);
    const entries = Object.entries(validated(yaml, z.record(z.string(), z.string())));
    return entries.map(([id, path]) => ({ id, path: path.replace(/^\.?\//, ''), line: yaml.lineOf([id]) }));
  },
};

/** The documents that carry no id themselves, wherever they are. */
async function readMapped(source: Source): Promise<Map<string, Reading>> {
  const entries = (await source.parse([ID_MAP_PATH], idMapParser)).get(ID_MAP_PATH) ?? [];
  const markdown = entries.filter(({ path }) => /\.(?:md|markdown)$/i.test(path));
  const texts = await source.parse(
    markdown.map(({ path }) => path),
    { name: 'text', parse: (text) => text },
  );
  const readings = new Map<string, Reading>();
  for (const { id, path, line } of markdown) {
    const text = texts.get(path);
    if (text !== undefined) readings.set(path, readOrPlaceholder(text, path, id));
    if (source.has(path)) continue;
    const message = `${quoted(id)} is mapped to ${quoted(path)}, and there is no such file.`;
    const diagnostic = { rule: 'dangling-link', message, fix: 'Correct or remove the entry.', path: ID_MAP_PATH, line };
    readings.set(path, { ...emptyReading(), diagnostics: [diagnostic] });
  }
  return readings;
}

function readOrPlaceholder(text: string, path: string, id: string): Reading {
  try {
    return readDocument(text, path, id)!;
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    return placeholder(id, path, { cause: error.message, line: error.line });
  }
}

function lacksId(path: string): Diagnostic {
  return {
    ...unreadableFile(path, { cause: 'it has no id', line: 1 }),
    fix: `Give it an \`id\` in its front matter or its name, or list it in \`${ID_MAP_PATH}\`.`,
    atMost: 'warn',
  };
}

const folderEdges = oncePer((_: Node) => new Map<string, Edge>());

/** The same document in the same component gives the same object, which lets a diff pass over it. */
function folderEdge(document: Node, component: string): Edge {
  const edges = folderEdges(document);
  const { id: src, path } = document;
  if (!edges.has(component))
    edges.set(component, {
      type: 'belongs_to',
      src,
      dst: component,
      confidence: 1,
      evidence: 'folder',
      implied: true,
      path,
      line: 1,
    });
  return edges.get(component)!;
}

/** `paths` are the files below `root`. `components` gives the component of each folder name, in lower case. */
export async function readDocuments(
  source: Source,
  root: string,
  paths: string[],
  components: Map<string, string>,
): Promise<Reading> {
  const start = root ? root.length + 1 : 0;
  const componentOf = (path: string): string | undefined =>
    components.get(path.slice(start, path.indexOf('/', start)).toLowerCase());
  // A component may be called `vendor` or `templates`.
  const isIgnored = (path: string): boolean =>
    isInIgnoredFolder(path.slice(componentOf(path) ? path.indexOf('/', start) : start));
  const isExpected = (path: string): boolean => {
    const folder = path.slice(start).toLowerCase().split('/')[1] ?? '';
    return componentOf(path) !== undefined && TYPE_OF_FOLDER.has(folder) && !NO_DOCUMENT.test(stemOf(path));
  };

  const readings = await readMapped(source);
  const candidates = paths.filter(
    (path) => /\.(?:md|markdown)$/i.test(path) && !isIgnored(path) && !readings.has(path),
  );
  const { values, failures } = await source.cache.parse(source.snapshot, candidates, documentParser);
  for (const path of candidates) {
    const reading = values.get(path);
    const failure = failures.get(path);
    const idInName = failure && idInFileName(path);
    if (reading && (typeOfId(reading.nodes[0]!.id) || isExpected(path))) readings.set(path, reading);
    else if (idInName) readings.set(path, placeholder(idInName, path, failure));
    else if (isExpected(path)) {
      readings.set(path, { ...emptyReading(), diagnostics: [failure ? unreadableFile(path, failure) : lacksId(path)] });
    } else if (failure && !NO_DOCUMENT.test(stemOf(path))) {
      // Its id may be in the text that cannot be read.
      const atMost = components.size > 0 || [...values.values()].some(Boolean) ? undefined : 'warn';
      readings.set(path, { ...emptyReading(), diagnostics: [{ ...unreadableFile(path, failure), atMost }] });
    }
  }

  const merged = mergeReadings(readings.values());
  for (const [path, { nodes }] of readings) {
    const component = path.toLowerCase().startsWith(root.toLowerCase()) && componentOf(path);
    if (component && nodes[0]) merged.edges.push(folderEdge(nodes[0], component));
  }
  return merged;
}
