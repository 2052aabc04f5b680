import * as z from 'zod';
import { once } from '../../model/collections.js';
import { UnreadableFile } from '../../model/errors.js';
import { quoted, type Diagnostic } from '../../model/finding.js';
import type { Edge } from '../../model/graph.js';
import { isInIgnoredFolder } from '../file-index.js';
import { emptyReading, mergeReadings, type Reading } from '../format.js';
import type { Parser } from '../parse-cache.js';
import { unreadableFile, type Source } from '../source.js';
import { readYaml, validated } from '../yaml.js';
import { readDocument } from './document.js';
import { idInFileName, stemOf, TYPE_OF_FOLDER, typeOfId } from './ids.js';
import { placeholder } from './placeholder.js';

export const ID_MAP_PATH = '.intent/node-id-map.json';

const NO_DOCUMENT = /^(?:readme|index|_?template|.*[-_.]template)$/i;

const documentParser: Parser<Reading | null> = {
  name: 'native-document',
  parse: readDocument,
  bulk: {
    detach(reading) {
      if (!reading) return [null, undefined];
      const { sections, ...document } = reading.nodes[0]!;
      return [{ ...reading, nodes: reading.nodes.with(0, document) }, sections];
    },
    attach: (reading, readSections) =>
      void Object.defineProperty(reading!.nodes[0], 'sections', { get: once(readSections), enumerable: true }),
  },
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

/** `paths` are the files below `root`. `components` gives the component of each folder name, in lower case. */
export async function readDocuments(
  source: Source,
  root: string,
  paths: string[],
  components: Map<string, string>,
): Promise<Reading> {
  const partsOf = (path: string): string[] => (root ? path.slice(root.length + 1) : path).toLowerCase().split('/');
  const isOfComponent = (path: string): boolean => components.has(partsOf(path)[0]!);
  const isInTypedFolder = (path: string): boolean => TYPE_OF_FOLDER.has(partsOf(path)[1] ?? '');
  // A component may be called `vendor` or `templates`.
  const isIgnored = (path: string): boolean =>
    isInIgnoredFolder(
      partsOf(path)
        .slice(isOfComponent(path) ? 1 : 0)
        .join('/'),
    );

  const readings = await readMapped(source);
  const candidates = paths.filter(
    (path) => /\.(?:md|markdown)$/i.test(path) && !isIgnored(path) && !readings.has(path),
  );
  const { values, failures } = await source.cache.parse(source.snapshot, candidates, documentParser);
  for (const path of candidates) {
    const reading = values.get(path);
    const failure = failures.get(path);
    const isExpected = isOfComponent(path) && isInTypedFolder(path) && !NO_DOCUMENT.test(stemOf(path));
    const idInName = idInFileName(path);
    if (reading && (isExpected || typeOfId(reading.nodes[0]!.id))) readings.set(path, reading);
    else if (failure && idInName) readings.set(path, placeholder(idInName, path, failure));
    else if (isExpected) {
      readings.set(path, { ...emptyReading(), diagnostics: [failure ? unreadableFile(path, failure) : lacksId(path)] });
    }
  }

  const byFolder = [...readings].flatMap(([path, { nodes }]): Edge[] => {
    const component = path.toLowerCase().startsWith(root.toLowerCase()) && components.get(partsOf(path)[0]!);
    if (!component || !nodes[0]) return [];
    return [{ type: 'belongs_to', src: nodes[0].id, dst: component, confidence: 1, evidence: 'folder', path, line: 1 }];
  });
  return mergeReadings([...readings.values(), { ...emptyReading(), edges: byFolder }]);
}
