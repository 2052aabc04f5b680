// Which lines of `tasks.md` define a task, and whether it is done.
import { groupBy } from '../../model/collections.js';
import { phasesOf } from '../shared/checklist.js';
import { itemDefinitions, opening, textOf, type Definition } from '../../parsing/markdown/definitions.js';
import { narrow } from '../../parsing/markdown/inline.js';
import { isTicked } from '../../parsing/markdown/list-items.js';
import type { Outline } from '../../parsing/markdown/outline.js';
import { TASK_ID } from './ids.js';

export interface WrittenTask extends Definition {
  /** Such as `[P] [US1]`, from both sides of the id. */
  tags: string;
  text: string;
  done: boolean;
}

const TAG = String.raw`[*\x60]{0,2}\[[^\]]{1,30}\](?!\()[*\x60]{0,2}:? ?`;
const TASK = opening(TASK_ID, String.raw`(?:${TAG}|\*{0,2}Task ){0,4}?`);
const LEADING_TAGS = new RegExp(`^(?:${TAG})+[ :–—-]*`);
const RANGE_TAIL = /^(?:[-–~〜]|\.\.) ?T\d/;

const isOneTask = ({ title }: Definition): boolean => !RANGE_TAIL.test(title);

function withTags(definition: Definition): Definition & { tags: string } {
  const [before = ''] = TASK.exec(narrow(definition.item!.text)) ?? [];
  const [after = ''] = LEADING_TAGS.exec(narrow(definition.title)) ?? [];
  return { ...definition, title: definition.title.slice(after.length).trim(), tags: before + after };
}

/** An overview or a closing checklist lies outside the phases, and only repeats their ids. */
function withoutRecaps(outline: Outline, tasks: Definition[]): Definition[] {
  const phaseAt = phasesOf(outline, tasks);
  const phased = new Set(tasks.filter(({ line }) => phaseAt(line)).map(({ id }) => id));
  return [...groupBy(tasks, ({ line }) => outline.headingAbove(line)).values()]
    .filter((group) => phaseAt(group[0]!.line) || !group.every(({ id }) => phased.has(id)))
    .flat();
}

export function tasksIn(outline: Outline): WrittenTask[] {
  const boxes = outline.items.filter((item) => item.box !== undefined && item.box !== 'P');
  const tasks = withoutRecaps(outline, itemDefinitions(boxes, TASK).filter(isOneTask));
  return tasks.map((task) => ({
    ...withTags(task),
    text: textOf(outline, task, TASK, tasks),
    done: isTicked(task.item!),
  }));
}
