// `tasks.md`: its tasks, their order, and what they serve.
import { unique } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { Draft, THIS_SPEC } from '../draft.js';
import { pageOf, type Page } from '../folder-spec.js';
import { phasesOf } from '../markdown/checklist.js';
import { itemDefinitions, opening, textOf, type Definition } from '../markdown/definitions.js';
import { narrow } from '../markdown/inline.js';
import { isTicked } from '../markdown/list-items.js';
import { Outline } from '../markdown/outline.js';
import { linesOf, spanOf } from '../markdown/spans.js';
import { dependenciesIn, idsIn, pathsIn, sizeIn } from '../task-words.js';
import { REQUIREMENT_REFERENCE, SPEC_KIT, TASK_ID, TASK_REFERENCE } from './ids.js';
import { linkStatedOrder } from './stated-order.js';

const TASK = opening(TASK_ID);
const LEADING_TAGS = /^(?:[*`]{0,2}\[[^\]]{1,30}\](?!\()[*`]{0,2}:? ?)+/;
const STORY_REFERENCE = /(?:\bUS-?|User Story |ユーザー?ストーリー? ?|用户故事 ?)(\d+[a-z]?)\b/gi;
const RANGE_TAIL = /^(?:[-–~〜]|\.\.) ?T\d/;

const storiesIn = (text: string): string[] =>
  unique([...narrow(text).matchAll(STORY_REFERENCE)].map((match) => `US${match[1]}`));

function addTask(draft: Draft, outline: Outline, task: Definition, all: Definition[], phase: Node['phase']): Node {
  const [tags = ''] = LEADING_TAGS.exec(narrow(task.title)) ?? [];
  const text = textOf(outline, task, TASK, all);
  const node = draft.part('task', task.id, {
    ...spanOf(task),
    title: task.title.slice(tags.length).trim(),
    text,
    done: isTicked(task.item!),
    parallel: tags.includes('[P]') || undefined,
    phase,
    codePaths: pathsIn(text),
    ...sizeIn(task.title),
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
  const boxes = outline.items.filter((item) => item.box !== undefined && item.box !== 'P');
  const tasks = itemDefinitions(boxes, TASK).filter((task) => !RANGE_TAIL.test(task.title));
  const phaseAt = phasesOf(outline, tasks);
  const byItem = new Map(tasks.map((task) => [task.item, addTask(draft, outline, task, tasks, phaseAt(task.line))]));

  const labels = unique(tasks.map((task) => task.id));
  for (const [item, node] of byItem) {
    const parent = byItem.get(item!.parent);
    if (parent) draft.link('belongs_to', node.id, parent.id, node.line);
    for (const label of dependenciesIn(
      narrow(node.text!).replace(/依存|依赖于?/g, ' depends on '),
      TASK_REFERENCE,
      labels,
    )) {
      draft.link('depends_on', node.id, THIS_SPEC + label, node.line);
    }
  }
  const taskLines = linesOf(tasks);
  linkStatedOrder(
    draft,
    outline.items.filter((item) => !taskLines.has(item.line)),
    labels,
  );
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
