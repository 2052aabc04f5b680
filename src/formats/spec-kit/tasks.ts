// `tasks.md`: its tasks, their order, and what they serve.
import { unique } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { Draft, THIS_SPEC } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { phasesOf } from '../shared/checklist.js';
import { narrow } from '../../parsing/markdown/inline.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { linesOf, spanOf } from '../../parsing/markdown/spans.js';
import { dependenciesIn, idsIn, pathsIn, sizeIn } from '../shared/task-words.js';
import { REQUIREMENT_REFERENCE, SPEC_KIT, TASK_REFERENCE } from './ids.js';
import { linkStatedOrder } from './stated-order.js';
import { tasksIn, type WrittenTask } from './task-list.js';

const STORY_REFERENCE = /(?:\b(?:US|HU)-?|User Story |ユーザー?ストーリー? ?|用户故事 ?)(\d+(?:\.\d+)*[a-z]?)\b/gi;

const storiesIn = (text: string): string[] =>
  unique([...narrow(text).matchAll(STORY_REFERENCE)].map((match) => `US${match[1]}`));

function addTask(draft: Draft, task: WrittenTask, phase: Node['phase']): Node {
  const { title, tags, text, done } = task;
  const node = draft.part('task', task.id, {
    ...spanOf(task),
    title,
    text,
    done,
    parallel: tags.includes('[P]') || undefined,
    phase,
    codePaths: pathsIn(text),
    ...sizeIn(`${tags} ${title}`),
  });
  const tagged = storiesIn(tags);
  for (const story of tagged) draft.link('implements', node.id, THIS_SPEC + story, node.line);
  for (const story of tagged.length > 0 ? [] : storiesIn(phase?.title ?? ''))
    draft.link('implements', node.id, THIS_SPEC + story, node.line, 0.9);
  return node;
}

export function readTasks(text: string, path: string): Page {
  const outline = new Outline(text);
  const draft = new Draft(SPEC_KIT, path);
  const tasks = tasksIn(outline);
  const phaseAt = phasesOf(outline, tasks);
  const byLine = new Map(tasks.map((task) => [task.line, addTask(draft, task, phaseAt(task.line))]));

  const labels = unique(tasks.map((task) => task.id));
  for (const task of tasks) {
    const { id } = byLine.get(task.line)!;
    const parent = byLine.get(task.item?.parent?.line ?? 0);
    if (parent) draft.link('belongs_to', id, parent.id, task.line);
    for (const label of dependenciesIn(narrow(task.text), TASK_REFERENCE, labels))
      draft.link('depends_on', id, THIS_SPEC + label, task.line);
  }
  linkStatedOrder(draft, outline, linesOf(tasks), labels);
  return pageOf(outline, draft);
}

/** Tasks cite requirements in free text, and may mean those of another feature, so only known ids count. */
export function linkRequirements(draft: Draft, tasks: Node[], requirements: Node[]): void {
  const labels = unique(requirements.map((requirement) => requirement.label!));
  const known = new Set(labels);
  for (const task of tasks) {
    // `FR-002/003` names two requirements.
    const text = narrow(task.text!).replace(/\b([A-Z]{2,3}-)(\d+) ?(\/|\.\.|[–~〜-]) ?(?=\d{3}\b)/g, '$1$2$3$1');
    for (const label of idsIn(text, REQUIREMENT_REFERENCE, labels)) {
      if (known.has(label)) draft.link('implements', task.id, THIS_SPEC + label, task);
    }
  }
}
