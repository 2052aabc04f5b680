// Which lines of `tasks.md` define a task, and whether it is done.
import { groupBy, uniqueBy } from '../../model/collections.js';
import {
  headingDefinitions,
  inFileOrder,
  itemDefinitions,
  opening,
  paragraphDefinitions,
  textOf,
  type Definition,
} from '../markdown/definitions.js';
import { phasesOf } from '../markdown/checklist.js';
import { fieldNamed, fieldsIn, STATUS_LABELS } from '../markdown/fields.js';
import { narrow } from '../markdown/inline.js';
import { isTicked } from '../markdown/list-items.js';
import { unwrapped } from '../markdown/meaning.js';
import type { Outline } from '../markdown/outline.js';
import { writtenStatus } from '../status-line.js';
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
const TICK = /\[x\]|✅/i;

const withoutBox = (text: string): string => text.replace(/ ?\[[ xX]\]/g, '').replace(/^[ :–—-]+/, '');
const isOneTask = ({ title }: Definition): boolean => !RANGE_TAIL.test(title);

function withTags(definition: Definition, opener: string): Definition & { tags: string } {
  const [before = ''] = TASK.exec(narrow(opener)) ?? [];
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

function checkboxTasks(outline: Outline): WrittenTask[] {
  const boxes = outline.items.filter((item) => item.box !== undefined && item.box !== 'P');
  const tasks = withoutRecaps(outline, itemDefinitions(boxes, TASK).filter(isOneTask));
  return tasks.map((task) => ({
    ...withTags(task, task.item!.text),
    text: textOf(outline, task, TASK, tasks),
    done: isTicked(task.item!),
  }));
}

/** Its own line may have a box or a tick. Failing that its status decides, and then the boxes below it. */
function unboxedTask(outline: Outline, task: Definition, all: Definition[]): WrittenTask {
  const opener = outline.visible[task.line - 1]!.replace(/^[\s#>]*(?:[-*+] )?/, '');
  const status = fieldNamed(fieldsIn(outline, { ...task, line: task.line + 1 }), ...STATUS_LABELS);
  const boxes = outline.itemsIn(task).filter((item) => item.box !== undefined);
  const isDone = status
    ? TICK.test(status.value) || writtenStatus(status.value).status === 'implemented'
    : boxes.length > 0 && boxes.every(isTicked);
  const body = textOf(outline, task, TASK, status ? [status] : all);
  const tagged = withTags(
    {
      ...task,
      title: withoutBox(task.title),
    },
    opener,
  );
  return {
    ...tagged,
    text: unwrapped([task.form === 'heading' ? tagged.title : '', withoutBox(body)]),
    done: TICK.test(opener) || isDone,
  };
}

/** The template has a checkbox for each task. A file with none has them as headings, or else as bold ids. */
export function tasksIn(outline: Outline): WrittenTask[] {
  const boxed = checkboxTasks(outline);
  if (boxed.length > 0) return boxed;
  const headings = headingDefinitions(outline, TASK).filter(isOneTask);
  const bold = inFileOrder([...itemDefinitions(outline.items, TASK), ...paragraphDefinitions(outline, TASK)]).filter(
    (task) => task.isMarked && isOneTask(task),
  );
  // Closing sections mention the ids in bold too.
  const tasks = headings.length > 0 ? withoutRecaps(outline, headings) : uniqueBy(bold, ({ id }) => id);
  return tasks.map((task) => unboxedTask(outline, task, tasks));
}
