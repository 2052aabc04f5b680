// `tasks.json`: tags, their tasks, and the sub-tasks of those.
import * as z from 'zod';
import { once } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { looseList, looseText, looseTexts, readJson, type Json } from '../../parsing/data.js';
import { unwrapped } from '../../parsing/markdown/meaning.js';
import type { Parser } from '../../parsing/parser.js';
import { isRecord, type KeyPath } from '../../parsing/yaml.js';
import { Draft, THIS_SPEC } from '../shared/draft.js';
import type { Page } from '../shared/folder-spec.js';
import { statusByProgress } from '../shared/status.js';
import { pathsIn, priorityCalled } from '../shared/task-words.js';

export const TASKMASTER = 'taskmaster';

export interface Tag extends Page {
  name: string;
  /** Its tasks have the fields that tell Taskmaster's file from any other `tasks.json`. */
  isTypical: boolean;
}

// One file holds every task and its whole log, so it outgrows any other intent file.
const LARGEST_FILE = 16 * 1024 * 1024;
const LOG_ENTRY = /<info added on [^>]{0,60}>[^]*?(?:<\/info added on [^>]{0,60}>|$)/g;

const entrySchema = once(() =>
  z.object({
    id: looseText,
    title: looseText,
    description: looseText,
    details: looseText,
    testStrategy: looseText,
    status: looseText,
    priority: looseText,
    dependencies: looseTexts,
    subtasks: looseList(z.unknown()),
  }),
);

type Entry = z.infer<ReturnType<typeof entrySchema>> & { number: string; at: KeyPath };

/** A sub-task's id is its own number, or has its parent's in front already. */
function entriesOf(values: unknown[], at: KeyPath, parent?: Entry): Entry[] {
  return values.flatMap((value, index) => {
    const entry = entrySchema().safeParse(value).data;
    if (!entry || (entry.id ?? entry.title) === undefined) return [];
    const id = entry.id ?? String(index + 1);
    const number = parent && !id.startsWith(`${parent.number}.`) ? `${parent.number}.${id}` : id;
    return [{ ...entry, number, at: [...at, index] }];
  });
}

function addTask(draft: Draft, json: Json, entry: Entry, kind: string): Node {
  const { number, description = '', details = '', testStrategy = '', at } = entry;
  const title = unwrapped([entry.title ?? '']) || `Task ${number}`;
  const said = [description, details, testStrategy].map((text) => unwrapped([text.replace(LOG_ENTRY, ' ')]));
  const priority = priorityCalled(entry.priority);
  const isCancelled = /^cancell?ed$/i.test(entry.status ?? '');
  return draft.part('task', `task-${number}`, {
    kind,
    title,
    text: said.filter(Boolean).join('\n') || title,
    line: json.lineOf(at),
    endLine: json.endLineOf(at),
    done: /^(?:done|completed)$/i.test(entry.status ?? ''),
    ...(isCancelled && { status: 'rejected', statusText: entry.status, optional: true }),
    positional: false,
    priority,
    attributes: priority && { priority },
    codePaths: pathsIn(`${description}\n${details}`),
  });
}

function tagOf(json: Json, path: string, name: string, at: KeyPath, values: unknown[]): Tag {
  const draft = new Draft(TASKMASTER, path);
  const dependOn = (node: Node, numbers: string[]): void => {
    for (const number of numbers) draft.link('depends_on', node.id, `${THIS_SPEC}task-${number}`, node.line);
  };
  const tasks = entriesOf(values, [...at, 'tasks']).map((entry) => {
    const task = addTask(draft, json, entry, 'task');
    dependOn(task, entry.dependencies);
    const subtasks = entriesOf(entry.subtasks, [...entry.at, 'subtasks'], entry);
    const siblings = new Set(subtasks.map(({ number }) => number));
    for (const subtask of subtasks) {
      const node = addTask(draft, json, subtask, 'subtask');
      draft.link('belongs_to', node.id, task.id, node.line);
      const meant = subtask.dependencies.map((id) =>
        siblings.has(`${entry.number}.${id}`) ? `${entry.number}.${id}` : id,
      );
      // A task waits for its sub-tasks, so they cannot wait for it.
      dependOn(
        node,
        meant.filter((number) => number !== entry.number),
      );
    }
    return task;
  });
  const hasOwnFields = (value: unknown): boolean =>
    isRecord(value) && ['id', 'title', 'status', 'dependencies'].every((key) => key in value);
  return {
    ...draft.reading,
    name,
    path,
    line: json.lineOf([...at, 'tasks']),
    sections: [],
    spec: statusByProgress(tasks.every(({ done }) => done)),
    isTypical: values.filter(hasOwnFields).length * 2 > values.length,
  };
}

export const tasksFile: Parser<Tag[]> = {
  name: 'taskmaster-tasks',
  maxBytes: LARGEST_FILE,
  async parse(text, path) {
    if (text.trim() === '') return [];
    const json = await readJson(text);
    const top = isRecord(json.value) ? json.value : {};
    const tags = Array.isArray(top.tasks)
      ? [tagOf(json, path, 'master', [], top.tasks)]
      : Object.entries(top).flatMap(([name, tag]) =>
          isRecord(tag) && Array.isArray(tag.tasks) ? tagOf(json, path, name, [name], tag.tasks) : [],
        );
    return tags.filter(({ nodes }) => nodes.length > 0);
  },
};
