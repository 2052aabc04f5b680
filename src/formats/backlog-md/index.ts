// Backlog.md: a file for each task in `backlog/`. Its `decisions/` are for the ADR reader.
import { groupBy } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { folderOf, inFolder, nameOf } from '../../model/paths.js';
import { emptyReading, mergeReadings, type Format, type Reading } from '../format.js';
import { Draft } from '../shared/draft.js';
import { fileSpec } from '../shared/folder-spec.js';
import { ownMarkdown, specNames } from '../shared/own-files.js';
import { statusByProgress } from '../shared/status.js';
import type { Source } from '../source.js';
import { BACKLOG_MD, taskFile, type TaskFile } from './task.js';

const TASK_FILE = /^((?:.*\/)?\.?backlog)\/(tasks|completed|drafts|archive\/tasks|archive\/drafts)\/.+$/i;

interface Entry {
  file: TaskFile;
  scope: string;
  name: string;
  status: Partial<Node>;
}

/** In lower case. */
function rootsOf({ files }: Source): Set<string> {
  const inside = [...files.named('config.yml'), ...files.named('config.yaml')].map(folderOf);
  const beside = files
    .named('backlog.config.yml')
    .flatMap((path) => ['backlog', '.backlog'].map((name) => inFolder(folderOf(path), name)));
  const folders = [...inside, ...beside].map((folder) => folder.toLowerCase());
  return new Set(folders.filter((folder) => /^\.?backlog$/.test(nameOf(folder))));
}

function entryOf(file: TaskFile): Entry {
  const [, root = '', shelf = ''] = TASK_FILE.exec(file.path)!;
  const entry = { file, scope: folderOf(root), name: file.id.toLowerCase() };
  // The id of an archived task is given out again.
  if (/^archive/i.test(shelf)) return { ...entry, name: `archive/${entry.name}`, status: { status: 'archived' } };
  if (/^drafts/i.test(shelf)) return { ...entry, status: { status: 'draft' } };
  return { ...entry, status: { ...statusByProgress(file.isDone), statusText: file.statusText } };
}

/** Links outlive a change of the project's prefix or padding, so a number that only one task has is enough. */
function linkTasks(names: Map<Entry, string>): Reading {
  const draft = new Draft(BACKLOG_MD);
  const numberOf = (id: string): string => id.replace(/^(?!draft)[^\d]*/, '').replace(/(?<!\d)0+(?=\d)/g, '');
  const byName = groupBy(names.keys(), ({ scope, name }) => `${scope}\n${name}`);
  const live = [...names.keys()].filter(({ status }) => status.status !== 'archived');
  const byNumber = groupBy(live, ({ scope, name }) => `${scope}\n${numberOf(name)}`);
  const taskOf = (entry: Entry): string => `${BACKLOG_MD}:${names.get(entry)}#task`;
  for (const entry of names.keys()) {
    const { scope, file } = entry;
    for (const { type, id, line } of file.links) {
      const name = id.toLowerCase();
      const alike = byNumber.get(`${scope}\n${numberOf(name)}`);
      const [meant] =
        byName.get(`${scope}\n${name}`) ??
        byName.get(`${scope}\narchive/${name}`) ??
        (alike?.length === 1 ? alike : []);
      draft.link(type, taskOf(entry), meant ? taskOf(meant) : `${BACKLOG_MD}:${name}#task`, { path: file.path, line });
    }
  }
  return draft.reading;
}

async function read(source: Source): Promise<Reading> {
  const roots = rootsOf(source);
  if (roots.size === 0) return emptyReading();
  const paths = ownMarkdown(source, TASK_FILE).filter((path) => roots.has(TASK_FILE.exec(path)![1]!.toLowerCase()));
  const files = [...(await source.parseOrWarn(paths, taskFile)).values()].filter((file) => file !== null);
  const names = specNames(files.map(entryOf));
  const specs = [...names].map(([{ file, status }, name]) =>
    source.cache.derived(file.path, [name, file], () => fileSpec(BACKLOG_MD, name, file, status)),
  );
  return mergeReadings([...specs, linkTasks(names)]);
}

export const backlogMd: Format = {
  name: BACKLOG_MD,
  folders: ['backlog/', '.backlog/'],
  gatedOnRequest: true,
  pathsInProse: true,
  read,
};
