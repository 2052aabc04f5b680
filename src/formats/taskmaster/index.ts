// Taskmaster: `.taskmaster/tasks/tasks.json`, or `tasks/tasks.json` in older projects. Each tag is a spec.
import { mergeReadings, type Format, type Reading } from '../format.js';
import { fileSpec } from '../shared/folder-spec.js';
import { ownFiles, specNames } from '../shared/own-files.js';
import type { Source } from '../source.js';
import { TASKMASTER, tasksFile } from './tags.js';

const TASKS_FILE = /(?:^|\/)(\.taskmaster\/)?tasks\/tasks\.json$/i;

const scopeOf = (path: string): string => path.replace(TASKS_FILE, '');

const isOwn = (tags: { isTypical: boolean }[]): boolean => tags.some(({ isTypical }) => isTypical);

async function read(source: Source): Promise<Reading> {
  const paths = ownFiles(source, source.named('tasks.json')).filter(
    (path) => TASKS_FILE.test(path) && !/(?:^|\/)\.(?:taskmaster|vscode)(?:\/|$)/i.test(scopeOf(path)),
  );
  const current = paths.filter((path) => TASKS_FILE.exec(path)![1]);
  const scopes = new Set(current.map(scopeOf));
  const [certain, possible] = await Promise.all([
    source.parseOrWarn(current, tasksFile),
    source.parseIfOwn(
      paths.filter((path) => !scopes.has(scopeOf(path))),
      tasksFile,
      { isOwn, atMost: 'warn' },
    ),
  ]);
  const older = [...possible.values()].filter(isOwn);
  const tags = [...certain.values(), ...older].flat().map((tag) => ({ tag, scope: scopeOf(tag.path), name: tag.name }));
  return mergeReadings([...specNames(tags)].map(([{ tag }, name]) => fileSpec(TASKMASTER, name, tag)));
}

export const taskmaster: Format = {
  name: TASKMASTER,
  folders: ['.taskmaster/'],
  gatedOnRequest: true,
  pathsInProse: true,
  read,
};
