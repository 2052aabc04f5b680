// An archived change that a review leaves alone. Archives outgrow all else, and only two things in them still matter:
// which requirements each change edited, and which files it named.
import { unique } from '../../model/collections.js';
import { isMarkdown, nameOf } from '../../model/paths.js';
import type { Folder, FolderParser } from '../../parsing/parser.js';
import type { Reading } from '../format.js';
import { Draft } from '../shared/draft.js';
import { quotedFilesIn } from '../shared/folder-spec.js';
import { pathsIn } from '../shared/task-words.js';
import { capabilityOfDelta, mainFileOf, type Change } from './layout.js';
import { OPENSPEC } from './requirements.js';

interface ArchivedPage {
  title?: string;
  requirements?: string[];
  codePaths?: string[];
  mentions?: string[];
}

interface ArchivedChange {
  /** Its main file. */
  path: string;
  title?: string;
  deltas: { path: string; capability: string; requirements: string[] }[];
  codePaths: string[];
  mentionedPaths: string[];
}

const REQUIREMENT = /^(?:### |.{0,8}TO\W{1,8}(?:### )?)\*{0,2}Requirement\*{0,2} ?[:：] ?\*{0,2}(.*[^`\s])/gim;
const WORD_WITH_DOT = /(?<![^\s`"',;])[^\s`"',;]*\w\.[A-Za-z][^\s`"',;]*/g;
const IMPACT = /^## Impact\b[^]*?(?=^#{1,2} |$(?![^]))/im;
const CHECKBOX = /^[ \t]*[-*+] \[.\]/m;
const LONGEST_LINE = 2000;

export const isOwnDocument = (path: string): boolean => /(?:^|\/)openspec\/|(?:^|\/)spec\.md$/.test(path);

function filesIn(text: string): string[] {
  const lines = text.split('\n').filter((line) => line.length <= LONGEST_LINE && /\w\.[A-Za-z]/.test(line));
  return pathsIn(unique(lines.join('\n').match(WORD_WITH_DOT) ?? []).join(' '));
}

function readPage(text: string, path: string): ArchivedPage {
  const name = nameOf(path).toLowerCase();
  if (name === 'spec.md')
    return { requirements: [...text.matchAll(REQUIREMENT)].map(([, title]) => title!.normalize()) };
  if (name !== 'proposal.md')
    return name !== 'design.md' && CHECKBOX.test(text)
      ? { codePaths: filesIn(text) }
      : { mentions: quotedFilesIn(text) };
  return {
    title: /^# +(?:(?:change|proposal)[:：] ?)?(.+)/im.exec(text)?.[1]!.trim(),
    codePaths: filesIn(IMPACT.exec(text)?.[0] ?? '').filter((file) => !isOwnDocument(file)),
    mentions: quotedFilesIn(text),
  };
}

function sum(change: Folder, pages: Map<string, ArchivedPage>): ArchivedChange {
  const all = (field: 'codePaths' | 'mentions'): string[] =>
    unique(change.files.flatMap((file) => pages.get(file)?.[field] ?? []));
  const deltas = change.files.flatMap((path) => {
    const capability = capabilityOfDelta(change, path);
    return capability ? [{ path, capability, requirements: pages.get(path)?.requirements ?? [] }] : [];
  });
  const path = mainFileOf(change);
  return { path, title: pages.get(path)?.title, deltas, codePaths: all('codePaths'), mentionedPaths: all('mentions') };
}

export const archivedChange: FolderParser<ArchivedPage, ArchivedChange> = {
  name: 'openspec-archived',
  reads: isMarkdown,
  parse: readPage,
  sum,
};

export function summaryOf(
  change: Change,
  id: string,
  idOf: (name: string) => string,
  { path, title, deltas, codePaths, mentionedPaths }: ArchivedChange,
): Reading {
  const draft = new Draft(OPENSPEC, path);
  const edited: string[] = [];
  for (const delta of deltas) {
    const specId = idOf(delta.capability);
    draft.link('relates_to', id, specId, { path: delta.path, line: 1 });
    for (const name of delta.requirements) edited.push(`${specId}#${name}`);
  }
  draft.add('spec', id, {
    kind: 'change',
    status: 'archived',
    aliases: [change.name],
    edited,
    isSummary: true,
    title: title ?? id.slice(OPENSPEC.length + 1),
    line: 1,
    files: change.files.filter((file) => file !== path),
    codePaths,
    mentionedPaths,
  });
  return draft.reading;
}
