// The task files that Agent Alchemy archives, each tied to the section of the spec that it came from.
import * as z from 'zod';
import { groupBy } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import type { Node, Priority } from '../../model/graph.js';
import { looseText, looseTexts, readJson } from '../../parsing/data.js';
import { Draft } from '../shared/draft.js';
import type { Page } from '../shared/folder-spec.js';
import type { Reading } from '../format.js';
import { folderOf, inFolder, nameOf, withoutExtension } from '../../model/paths.js';
import type { Source } from '../source.js';
import { pathsIn, sizeIn } from '../shared/task-words.js';
import { scalar, validated } from '../../parsing/yaml.js';
import { ALCHEMY } from './spec.js';

const PRIORITIES: Priority[] = ['P0', 'P1', 'P2', 'P3'];
const PRIORITY_WORDS = ['critical', 'high', 'medium', 'low'];
const PROGRESS = ['pending', 'in_progress', 'completed'];
// The rest of a description also names files to read, and examples.
const FILE_LIST = /^\W{0,4}Files to (?:modify|create)[^\n]*((?:\n[-*+] [^\n]*)*)/gim;

async function readTask(text: string, path: string) {
  if (!text.includes('"subject"') || !text.includes('"blockedBy"')) return null;
  const metadata = z.record(z.string(), looseText).catch({});
  const fields = { description: looseText, status: looseText, blocks: looseTexts, blockedBy: looseTexts, metadata };
  return { path, ...validated(await readJson(text), z.object({ id: scalar, subject: scalar, ...fields })) };
}
type Task = NonNullable<Awaited<ReturnType<typeof readTask>>>;

/** `spec_path` starts at the project, which may be a package. */
function specPathOf({ path, metadata }: Task, source: Source): string | undefined {
  const written = metadata.spec_path?.replace(/^\.\//, '');
  for (let folder = folderOf(path); written; folder = folderOf(folder)) {
    if (source.has(inFolder(folder, written))) return inFolder(folder, written);
    if (folder === '') break;
  }
  return undefined;
}

/** A task's number counts in its own folder. The uid stays the same when tasks are generated again. */
function idOf({ path, metadata: { task_uid: uid, spec_path: written } }: Task, parent: string | undefined): string {
  return parent && uid ? `${parent}#${uid.replace(`${written}:`, '')}` : `${ALCHEMY}:${uid ?? withoutExtension(path)}`;
}

function addTask(draft: Draft, id: string, task: Task, parent: string | undefined): Node {
  const { priority = '', complexity } = task.metadata;
  const fileLists = [...(task.description ?? '').matchAll(FILE_LIST)].map(([list]) => list);
  return draft.add('task', id, {
    title: task.subject,
    text: task.description,
    label: `task-${task.id}`,
    path: task.path,
    line: 1,
    parent,
    done: task.status === 'completed',
    priority: PRIORITIES[PRIORITY_WORDS.indexOf(priority.toLowerCase())],
    effort: sizeIn(`size: ${complexity}`).effort,
    codePaths: pathsIn(fileLists.join(' ')),
  });
}

/** A task may come from several sections, or from one that is no feature, such as the plan. */
function linkSections(draft: Draft, node: Node, { metadata }: Task, spec: Page): void {
  const sections = new Set(metadata.source_section?.match(/\b(?:\d{1,3}(?:\.\d{1,3}){1,5}|(?:REQ|US)-\d+)\b/g));
  const served = spec.nodes.filter(({ label }) => sections.has(label!));
  for (const { id } of served) draft.link('implements', node.id, node.parent + id, node);
  if (served.length === 0 && metadata.source_section) draft.link('implements', node.id, node.parent!, node);
}

/** The tool never touches a completed task again, so nobody would mend one. */
function checkOpenTask(draft: Draft, node: Node, task: Task, source: Source): void {
  const { spec_path: written, task_group: group } = task.metadata;
  if (!group)
    draft.report('no-task-group', node, `${quoted(task.subject)} has no \`task_group\`.`, 'Set it in `metadata`.');
  if (written && !specPathOf(task, source)) {
    const fix = 'Point `spec_path` at where the spec is now.';
    draft.report('missing-spec', node, `${quoted(written)} does not exist.`, fix);
  }
}

export async function readTasks(source: Source, specs: Map<string, Page>): Promise<Reading> {
  const parsed = await source.parseIfOwn(source.matching('.json', /(?:^|\/)tasks\/[^/]+$/), {
    name: 'agent-alchemy-task',
    parse: readTask,
  });
  const byFileName = groupBy(specs.values(), ({ path }) => nameOf(path));
  const tasks = [...parsed.values()].flatMap((task) => {
    if (!task) return [];
    // A spec that has moved is known by its file name.
    const namesakes = byFileName.get(nameOf(task.metadata.spec_path ?? '')) ?? [];
    const spec = specs.get(specPathOf(task, source) ?? (namesakes.length === 1 ? namesakes[0]!.path : ''));
    const parent = spec && `${ALCHEMY}:${withoutExtension(spec.path)}`;
    return [{ task, spec, parent, id: idOf(task, parent) }];
  });

  const draft = new Draft(ALCHEMY);
  const ids = new Map(tasks.map(({ task, id }) => [inFolder(folderOf(task.path), task.id), id]));
  const progressOf = ({ task }: { task: Task }): number => PROGRESS.indexOf(task.status ?? '');
  // A task that was archived more than once is its most advanced copy.
  for (const [id, copies] of groupBy(tasks, (each) => each.id)) {
    const { task, spec, parent } = copies.reduce((best, copy) => (progressOf(copy) > progressOf(best) ? copy : best));
    const node = addTask(draft, id, task, parent);
    if (spec) linkSections(draft, node, task, spec);
    if (!node.done) checkOpenTask(draft, node, task, source);
    const siblings = (numbers: string[]): string[] =>
      numbers.flatMap((number) => ids.get(inFolder(folderOf(task.path), number)) ?? []);
    for (const earlier of siblings(task.blockedBy)) draft.link('depends_on', id, earlier, node);
    for (const later of siblings(task.blocks)) draft.link('depends_on', later, id, node);
  }
  return draft.reading;
}
