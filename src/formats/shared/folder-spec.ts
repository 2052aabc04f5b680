// A spec that is a folder of Markdown files.
import { addTo, oncePer, unique } from '../../model/collections.js';
import type { Node, Section } from '../../model/graph.js';
import { Draft, inSpec, THIS_SPEC } from './draft.js';
import { mergeReadings, type Reading } from '../format.js';
import { unwrapped, withoutLayout } from '../../parsing/markdown/meaning.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { sectionsOf } from '../../parsing/markdown/sections.js';
import { spanOf, type Span } from '../../parsing/markdown/spans.js';
import type { Parser } from '../../parsing/parser.js';
import { folderOf, nameOf } from '../../model/paths.js';
import type { Source } from '../source.js';
import { pathsIn } from './task-words.js';

/** One file of a spec: its parts, and what it says about the spec itself. */
export interface Page extends Reading {
  path: string;
  title?: string;
  line: number;
  sections: Section[];
  spec?: Partial<Node>;
  /** The files that its prose quotes. */
  mentions?: string[];
}

const QUOTED_FILE = /`[\w./@-]{1,200}\.[a-z]\w{0,5}(?:`|:\d)/g;

export const quotedFilesIn = (text: string): string[] => pathsIn(unique(text.match(QUOTED_FILE) ?? []).join(' '));

/** The rest of a file once the draft holds its parts. `alsoRead` are further lines that the reader has understood. */
export function pageOf(outline: Outline, draft: Draft, spec?: Page['spec'], alsoRead: Span[] = []): Page {
  const sections = sectionsOf(outline, [...draft.nodes.map(spanOf), ...alsoRead]);
  const { text: title, line = 1 } = outline.title ?? {};
  const mentions = quotedFilesIn(sections.map(({ text }) => text).join(' '));
  return { ...draft.reading, path: draft.path, title, line, sections, spec, mentions };
}

/** A file that has only prose. */
export const PROSE_PAGE: Parser<Page> = {
  name: 'prose-page',
  parse: (text, path) => pageOf(new Outline(text), new Draft('', path)),
};

/** One parser for the main files of a folder, each with its own reader. The names are in lower case. */
export function parserByFileName<T>(name: string, readers: Map<string, (text: string, path: string) => T>): Parser<T> {
  return { name, parse: (text, path) => readers.get(nameOf(path).toLowerCase())!(text, path) };
}

/** The files below each folder. One that lies below two of them goes to the deeper. */
export function filesByFolder(source: Source, folders: string[]): Map<string, string[]> {
  const files = new Map(folders.map((folder): [string, string[]] => [folder, []]));
  const tops = folders.includes('') ? [''] : unique(folders.map((folder) => folder.split('/')[0]!));
  for (const path of unique(tops.flatMap((top) => source.files.under(top)))) {
    let folder = folderOf(path);
    while (folder !== '' && !files.has(folder)) folder = folderOf(folder);
    if (files.has(folder)) addTo(files, folder, path);
  }
  return new Map([...files].map(([folder, paths]) => [folder, source.offered(paths).sort()]));
}

const namedPages = oncePer((_: Page) => new Map<string, Reading>());

/** Base and head share a page that did not change. Sharing its nodes too lets the diff pass them over. */
function pageInSpec(id: string, page: Page): Reading {
  const named = namedPages(page);
  if (!named.has(id)) named.set(id, inSpec(id, page));
  return named.get(id)!;
}

interface FolderSpec {
  id: string;
  format: string;
  folder: string;
  /** Every file that belongs to it, the main one first. */
  files: string[];
  /** Those of the files that could be read. */
  pages: Page[];
  /** What was found by comparing the pages. */
  across?: Reading;
  fields?: Partial<Node>;
}

/** The spec's node comes first. */
export function folderSpec({ id, format, folder, files, pages, across, fields }: FolderSpec): Reading {
  const [path = folder, ...others] = files;
  const main = pages.find((page) => page.path === path);
  const sectionsElsewhere = pages
    .filter((page) => page !== main)
    .flatMap((page) =>
      page.sections.map((section) => {
        const file = page.path.slice(folder === '' ? 0 : folder.length + 1);
        return { ...section, name: `${section.name} (${file})`, path: page.path };
      }),
    );
  const codePaths = unique(pages.flatMap((page) => page.spec?.codePaths ?? []));
  const mentionedPaths = unique(pages.flatMap((page) => page.mentions ?? []));
  const node: Node = {
    id: THIS_SPEC,
    type: 'spec',
    title: main?.title ?? id.slice(format.length + 1),
    path,
    line: main?.line ?? 1,
    format,
    ...main?.spec,
    sections: [...(main?.sections ?? []), ...sectionsElsewhere],
    files: others.length > 0 ? others : undefined,
    codePaths: codePaths.length > 0 ? codePaths : undefined,
    mentionedPaths: mentionedPaths.length > 0 ? mentionedPaths : undefined,
    ...fields,
  };
  const own = inSpec(id, { nodes: [node], edges: [], diagnostics: [] });
  return mergeReadings([own, ...pages.map((page) => pageInSpec(id, page)), ...(across ? [inSpec(id, across)] : [])]);
}

/** A spec that is one file. */
export const fileSpec = (format: string, name: string, page: Page, fields?: FolderSpec['fields']): Reading =>
  folderSpec({
    id: `${format}:${name}`,
    format,
    folder: folderOf(page.path),
    files: [page.path],
    pages: [page],
    fields,
  });

/** The values that a parse gave for some paths, in their order. */
export const parsedOf = <T>(parsed: Map<string, T>, paths: string[]): T[] =>
  paths.flatMap((path) => parsed.get(path) ?? []);

/** The file of a folder that has one of these names, in any letter case. */
export function fileIn(folder: string, files: string[], ...names: string[]): string | undefined {
  const start = folder === '' ? 0 : folder.length + 1;
  return names.map((name) => files.find((path) => path.slice(start).toLowerCase() === name)).find(Boolean);
}

/** The words of a section, or nothing where the file lacks it. */
export function sectionText(outline: Outline, ...names: string[]): string | undefined {
  const section = outline.section(...names);
  return section && unwrapped(outline.visible.slice(section.line, section.endLine).map(withoutLayout));
}
