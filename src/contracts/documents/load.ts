import { posix } from 'node:path';
import { TOO_DEEP, UnreadableContract } from '../errors.js';
import { referencedPath } from '../outline.js';
import { readSources, type FileReader } from '../source.js';
import { lineAt } from '../text.js';
import { jsonError, parseJson } from './json.js';
import { addressOf, pointerSteps, scan, type Reference, type Scan } from './references.js';
import { member, type ParsedFile } from './values.js';

export interface SourceFile extends ParsedFile, Scan {
  path: string;
  text: string;
}

export interface RefLink {
  /** Undefined when it was not followed. */
  target: unknown;
  text: string;
  /** The last step of the reference, by which people know its target. */
  name: string;
}

export interface LooseEnd {
  reference: Reference;
  path: string;
  /** A URL or a path out of the repository, as opposed to something that should be there and is not. */
  isOutside: boolean;
}

/** A document and every file that it refers to. */
export interface Documents {
  root: unknown;
  files: SourceFile[];
  links: Map<object, RefLink>;
  looseEnds: LooseEnd[];
}

const REFERENCED_FILES = 20_000;
const LARGE_YAML = 100_000;
const PLAIN_TEXT = /\.(md|txt|html?|xsd|xml|proto|graphql|raml)$/i;

const fileAddress = (path: string): string => `file:///${encodeURIComponent(path)}/`;

async function parse(path: string, text: string): Promise<ParsedFile> {
  if (PLAIN_TEXT.test(path)) return { value: text, locate: () => new Map() };
  const json = parseJson(text);
  if (json) return json;
  if (/\.json$/i.test(path)) throw await jsonError(path, text);
  const large = text.length > LARGE_YAML && (await import('./large-yaml.js')).parseLargeYaml(text);
  return large || (await import('./yaml.js')).parseYaml(path, text);
}

async function readFile(path: string, text: string): Promise<SourceFile> {
  const parsed = await parse(path, text);
  const file = { ...parsed, ...scan(parsed.value, fileAddress(path)), path, text };
  if (!file.tooDeep) return file;
  const line = lineAt(text, file.locate(new Set([file.tooDeep])).get(file.tooDeep)?.start ?? 0);
  throw new UnreadableContract(TOO_DEEP, path, line);
}

/** Reads a round of files at a time, each round in one batch. */
async function readAll(snapshot: FileReader, entry: string): Promise<SourceFile[]> {
  const files: SourceFile[] = [];
  const asked = new Set([entry]);
  for (let round = [entry]; round.length > 0;) {
    const texts = await readSources(snapshot, round);
    round = [];
    for (const [path, text] of texts) {
      const file = await readFile(path, text);
      files.push(file);
      for (const reference of file.references) {
        const next = reference.text[0] === '#' ? undefined : referencedPath(reference.text, path);
        if (next === undefined || asked.has(next)) continue;
        asked.add(next);
        round.push(next);
      }
    }
    if (asked.size > REFERENCED_FILES) {
      throw new UnreadableContract(`It refers to more than ${REFERENCED_FILES} files, which is the limit.`, entry);
    }
  }
  if (files.length === 0) throw new UnreadableContract('There is no such file.', entry);
  return files;
}

function includeTables({ files, links }: Documents): void {
  for (const { parent, key } of files.flatMap(({ includes }) => includes)) {
    const passed = new Set<unknown>();
    while (!passed.has(parent[key])) {
      passed.add(parent[key]);
      parent[key] = links.get(parent[key] as object)?.target ?? parent[key];
    }
  }
}

export async function loadDocuments(snapshot: FileReader, entry: string): Promise<Documents> {
  const files = await readAll(snapshot, entry);
  const named = new Map(files.flatMap((file) => [...file.named]));

  function within(address: string | undefined, fragment: string): unknown {
    if (address === undefined) return undefined;
    if (fragment !== '' && !/^(\/|%2f)/i.test(fragment)) return named.get(`${address}#${fragment}`);
    return pointerSteps(fragment).reduce(member, named.get(address));
  }

  function follow({ text, base }: Reference, from: string): RefLink & { isOutside: boolean } {
    const [file = '', fragment = ''] = text.split('#');
    const path = referencedPath(text, from);
    const address = file === '' ? base : addressOf(file, base);
    const target =
      (path === undefined ? undefined : within(fileAddress(path), fragment)) ??
      within(address, fragment) ??
      (file === '' ? within(fileAddress(from), fragment) : undefined);
    const name = pointerSteps(fragment).at(-1) ?? (fragment || posix.parse(file || from).name);
    const isOutside = file !== '' && (path === undefined || path.startsWith('../') || !base.startsWith('file:'));
    return { target, text, name, isOutside };
  }

  const documents: Documents = { root: files[0]!.value, files, links: new Map(), looseEnds: [] };
  for (const { path, references } of files) {
    const address = fileAddress(path);
    const known = new Map<string, ReturnType<typeof follow>>();
    for (const reference of references) {
      const key = reference.base === address ? reference.text : `${reference.base} ${reference.text}`;
      const link = known.get(key) ?? follow(reference, path);
      known.set(key, link);
      documents.links.set(reference.holder, link);
      if (link.target === undefined && !reference.inData)
        documents.looseEnds.push({ reference, path, isOutside: link.isOutside });
    }
  }
  includeTables(documents);
  return documents;
}
