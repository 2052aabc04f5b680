// An archived change that a review leaves alone. Archives outgrow all else, and only two things in them still matter:
// which requirements each change edited, and which files it named.
import { unique } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { nameOf } from '../../model/paths.js';
import type { Parser } from '../../parsing/parse-cache.js';
import type { Reading } from '../format.js';
import { Draft } from '../shared/draft.js';
import { quotedFilesIn } from '../shared/folder-spec.js';
import { pathsIn } from '../shared/task-words.js';
import { capabilityOfDelta, mainFileOf, type Change } from './layout.js';
import { OPENSPEC } from './requirements.js';

export interface ArchivedPage {
  title?: string;
  requirements?: string[];
  codePaths?: string[];
  mentions?: string[];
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

export const archivedPage: Parser<ArchivedPage> = {
  name: 'openspec-archived',
  parse(text, path) {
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
  },
};

export function summaryOf(
  change: Change,
  id: string,
  idOf: (name: string) => string,
  pages: Map<string, ArchivedPage>,
): Reading {
  const path = mainFileOf(change);
  const draft = new Draft(OPENSPEC, path);
  const edited = change.files.flatMap((file) => {
    const capability = capabilityOfDelta(change, file);
    if (!capability) return [];
    draft.link('relates_to', id, idOf(capability), { path: file, line: 1 });
    return (pages.get(file)?.requirements ?? []).map((name) => `${idOf(capability)}#${name}`);
  });
  const all = (field: 'codePaths' | 'mentions'): string[] =>
    unique(change.files.flatMap((file) => pages.get(file)?.[field] ?? []));
  const fields: Partial<Node> = { kind: 'change', status: 'archived', aliases: [change.name], edited, isSummary: true };
  draft.add('spec', id, {
    ...fields,
    title: pages.get(path)?.title ?? id.slice(OPENSPEC.length + 1),
    line: 1,
    files: change.files.filter((file) => file !== path),
    codePaths: all('codePaths'),
    mentionedPaths: all('mentions'),
  });
  return draft.reading;
}
