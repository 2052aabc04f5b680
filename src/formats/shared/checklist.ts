// Tasks that are checkboxes with numbers such as `2.3`, or with none.
import type { Draft } from './draft.js';
import type { Node } from '../../model/graph.js';
import { pathsIn, sizeIn } from './task-words.js';
import { itemText } from '../../parsing/markdown/definitions.js';
import { narrow } from '../../parsing/markdown/inline.js';
import { isTicked, type ListItem } from '../../parsing/markdown/list-items.js';
import type { Heading, Outline } from '../../parsing/markdown/outline.js';
import { countBefore, linesOf, spanAround, startingIn } from '../../parsing/markdown/spans.js';

export interface Task {
  node: Node;
  item: ListItem;
  number?: string;
}

// A star after the box or the number marks an optional task. A bare `3` is a number only with a stop, a colon or a dash.
const NUMBERED =
  /^(\\?\*(?![*\p{L}]) ?)?(?:(\*\*)?(?:[Tt]ask )?(\d+(?:\.\d+)+[a-z]?|\d+[a-z]?(?=[.:)]|\*| [-–—] ))[.:)]?(\*\*)?(\\?\*(?![*\p{L}]))?[.:]?(?![\w.%]) ?)?(\(P\) ?)?/u;
const NUMBERED_HEADING = /^(\d{1,3})(?:[.):]| [-–—])? /;
const PHASE_WORD = /phase|fase|wave|stage|milestone|フェーズ|阶段|階段|단계|фаза|этап/i;

function splitNumber(text: string) {
  const [whole, starBefore, boldOpens, number, boldCloses, starAfter, parallel] = NUMBERED.exec(narrow(text))!;
  const rest = text
    .slice(whole.length)
    .trim()
    .replace(/^[-–—] /, '');
  return {
    number,
    rest: boldOpens && !boldCloses ? rest.replace('**', '') : rest,
    optional: Boolean(starBefore ?? starAfter) || undefined,
    parallel: Boolean(parallel) || / \(P\)$/.test(rest) || undefined,
  };
}

/** Looks up the phase of a line. Only headings that say "phase", and that hold some of the tasks, open one. */
export function phasesOf(
  outline: Outline,
  tasks: { line: number }[],
  isPhase = (heading: Heading) => PHASE_WORD.test(heading.text),
) {
  const candidates = outline.headings.filter(
    (heading) => heading.level > 1 && isPhase(heading) && startingIn(tasks, heading).length > 0,
  );
  const topLevel = candidates.reduce((level, heading) => Math.min(level, heading.level), 6);
  const phases = candidates
    .filter((heading) => heading.level === topLevel)
    .map((heading, index) => ({ ...heading, order: index + 1 }));
  return (line: number): Node['phase'] => {
    const phase = spanAround(phases, line);
    return phase && { order: phase.order, title: phase.text };
  };
}

/** `2.3` is in group 2, which a task or a heading names. A task with no such number goes by a numbered heading. */
function addGroups(outline: Outline, tasks: Task[]): void {
  const groupNumber = ({ number }: Task): number => Number.parseInt(number ?? '', 10);
  const headings = outline.headings.filter(({ level }) => level > 1);
  const headingAbove = ({ node }: Task): string => headings[countBefore(headings, node.line) - 1]?.text ?? '';
  const isNested = tasks.some(({ number }) => number?.includes('.'));
  const titles = new Map<number, string>();
  let last: Node['group'];
  for (const task of tasks) {
    const [whole = '', headingNumber] = NUMBERED_HEADING.exec(narrow(headingAbove(task))) ?? [];
    const order = isNested ? groupNumber(task) : Number(headingNumber);
    const opensGroup = isNested && !task.number?.includes('.');
    if (!titles.has(order)) titles.set(order, opensGroup ? task.node.title : headingAbove(task).slice(whole.length));
    if (!Number.isNaN(order)) last = { order, title: titles.get(order) || `Group ${order}` };
    else if (!task.item.parent) last = undefined;
    task.node.group = last;
  }
}

/** `2.3` belongs to `2` however it is indented. A task with no number belongs to the one that it is nested in. */
function linkParents(draft: Draft, tasks: Task[]): void {
  const byItem = new Map(tasks.map((task) => [task.item, task]));
  const byNumber = new Map<string, Task>();
  for (const task of tasks) {
    const parentNumber = task.number?.includes('.') ? task.number.slice(0, task.number.lastIndexOf('.')) : '';
    const parent = byNumber.get(parentNumber) ?? (task.item.parent && byItem.get(task.item.parent));
    if (parent) draft.link('belongs_to', task.node.id, parent.node.id, task.node.line);
    if (task.number) byNumber.set(task.number, task);
  }
}

/** Adds a task for each checkbox. One with no number takes its position, or the next number that is free. */
export function addChecklist(draft: Draft, outline: Outline, items = outline.items): Task[] {
  const boxes = items.filter((item) => item.box !== undefined && item.box !== 'P' && item.text !== '');
  const spans = boxes.map(({ line, lastLine }) => ({ line, endLine: lastLine }));
  const heads = boxes.map((item) => splitNumber(item.text));
  const taken = new Set(heads.map((head) => head.number));
  const phaseAt = phasesOf(outline, boxes);
  let free = 0;

  const tasks = boxes.map((item, index): Task => {
    const { number, rest: title, optional, parallel } = heads[index]!;
    if (!number) for (free = Math.max(free, index) + 1; taken.has(String(free));) free++;
    const subtasks = linesOf(startingIn(spans, { line: item.line + 1, endLine: item.lastLine }));
    const text = splitNumber(itemText(outline, item, (line) => subtasks.has(line))).rest;
    const node = draft.part('task', `task-${number ?? free}`, {
      title,
      text,
      line: item.line,
      endLine: item.lastLine,
      done: isTicked(item),
      positional: true,
      optional,
      parallel,
      attributes: optional && { optional },
      phase: phaseAt(item.line),
      codePaths: pathsIn(text),
      ...sizeIn(title),
    });
    return { node, item, number };
  });
  addGroups(outline, tasks);
  linkParents(draft, tasks);
  return tasks;
}
