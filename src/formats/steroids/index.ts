// spec-driven-steroids: `.specs/changes/<slug>/` with `requirements.md`, `design.md` and `tasks.md`.
import { quoted } from '../../model/finding.js';
import { Draft } from '../shared/draft.js';
import { fileIn, filesByFolder, folderSpec, parsedOf, parserByFileName } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import type { Parser } from '../../parsing/parser.js';
import { distinctNames, folderOf, nameOf } from '../../model/paths.js';
import type { Source } from '../source.js';
import { readDesign, readRequirements, readTasks, STEROIDS, type DesignPage } from './pages.js';

const CHANGE_FOLDER = /(?:^|\/)\.?specs\/changes\/[^/]+$/i;
const READERS = new Map([
  ['requirements.md', readRequirements],
  ['design.md', readDesign],
  ['tasks.md', readTasks],
]);

const changePage: Parser<DesignPage> = parserByFileName('steroids-page', READERS);

/** The files are written one after the other, so only one that is skipped is missing. */
function checkChange(files: string[], own: string[], pages: DesignPage[]): Reading {
  const draft = new Draft(STEROIDS);
  for (const path of files.filter((file) => !own.includes(file) && !nameOf(file).startsWith('.'))) {
    draft.report(
      'files',
      { path, line: 1 },
      'A change holds only `requirements.md`, `design.md` and `tasks.md`.',
      'Move this file elsewhere.',
    );
  }
  const { nodes, edges } = mergeReadings(pages);
  const tasks = nodes.filter((node) => node.type === 'task');
  const [first] = tasks;
  if (!first) return draft.reading;
  if (own.length < READERS.size)
    draft.report('files', first, 'This change has tasks but no `design.md`.', 'Write the design.');

  const served = new Set(edges.filter((edge) => edge.path === first.path).map((edge) => edge.dst));
  for (const element of nodes.filter((node) => node.kind === 'DES' && !served.has(node.id))) {
    draft.report('untraced', element, `No task implements ${quoted(element.label!)}.`, 'Add a task for it.');
  }
  const coverage = pages.find((page) => page.coverage)?.coverage;
  if (coverage && !/exhaustive/i.test(coverage) && !/discover|inventory/i.test(`${first.phase?.title} ${first.text}`)) {
    draft.report(
      'no-discovery',
      first,
      `The design's list of files is ${quoted(coverage)}, and the first task does not look for the rest.`,
      'Start with a discovery task.',
    );
  }
  return draft.reading;
}

async function read(source: Source): Promise<Reading> {
  const folders = source
    .named('requirements.md')
    .map(folderOf)
    .filter((folder) => CHANGE_FOLDER.test(folder) || source.folders.length > 0);
  const names = distinctNames(folders, (folder) => ({
    scope: folder.replace(CHANGE_FOLDER, ''),
    name: nameOf(folder),
  }));
  const changes = [...filesByFolder(source, folders)].map(([folder, files]) => ({
    folder,
    files,
    own: [...READERS.keys()].flatMap((name) => fileIn(folder, files, name) ?? []),
  }));
  const parsed = await source.parse(
    changes.flatMap(({ own }) => own),
    changePage,
  );
  return mergeReadings(
    changes.flatMap(({ folder, files, own }) => {
      const pages = parsedOf(parsed, own);
      if (!pages.some((page) => page.nodes.length > 0)) return [];
      const id = `${STEROIDS}:${names.get(folder)}`;
      return [
        folderSpec({
          id,
          format: STEROIDS,
          folder,
          files: own,
          pages,
          across: checkChange(files, own, pages),
          fields: { title: nameOf(folder), aliases: [nameOf(folder)] },
        }),
      ];
    }),
  );
}

export const steroids: Format = {
  name: STEROIDS,
  folders: ['.specs/changes/'],
  checks: {
    ears: { level: 'warn', firesWhen: 'A criterion has none of the EARS shapes.' },
    'no-criteria': { level: 'warn', firesWhen: 'A requirement has no criteria numbered after it.' },
    untraced: { level: 'warn', firesWhen: 'A design element serves no requirement, or no task implements it.' },
    'no-diagram': { level: 'warn', firesWhen: 'The design has no Mermaid diagram.' },
    phases: { level: 'warn', firesWhen: 'The phases are out of sequence, or the last is no final checkpoint.' },
    files: { level: 'warn', firesWhen: 'A change holds a file beside its requirements, design and tasks.' },
    'no-discovery': {
      level: 'warn',
      firesWhen: "The design's list of files is not exhaustive, and the first task does not look for the rest.",
    },
    'duplicate-id': 'warn',
    'unresolved-reference': 'warn',
  },
  read,
};
