// `tasks.md`: checkboxes whose detail bullets cite requirements, other tasks and components.
import * as z from 'zod';
import { unique } from '../../model/collections.js';
import { isUnder } from '../../model/globs.js';
import type { Node } from '../../model/graph.js';
import { parseJson } from '../../parsing/data.js';
import { Draft, THIS_SPEC } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { addChecklist, type Task } from '../shared/checklist.js';
import { narrow, plain } from '../../parsing/markdown/inline.js';
import { REQUIREMENT_WORD } from '../shared/numbered-requirements.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { idsIn } from '../shared/task-words.js';
import { KIRO } from './requirements.js';

// A number after a word, as in "the limit of 500", cites nothing.
const NUMBER =
  /(?<![\w.-]|[A-Za-z]{2} (?<!(?:and|through|to|asks?) ))\d+(?:\.\d+)*[a-z]?(?![\w%]|\.\d)|(?<=\d-)\d+(?:\.\d+)+|(?<=(?<![\w.-])\d{1,2}-)\d{1,2}(?![\w%]|\.\d)/g;
// `Requirement 1.1`, `REQ-1.1` and `R1.1` all cite `1.1`.
const NUMBER_PREFIX = new RegExp(String.raw`(?<![A-Za-z]-?)(?:${REQUIREMENT_WORD}|R|AC)[ .-]{0,2}(?=\d)`, 'gi');
// Remarks in brackets hold numbers of their own, and so does a list of non-functional requirements.
const OTHER_NUMBERS = /\([^()]*\)|\bNFRs? [\d., ]+/g;
// A label is in italics or bold, or opens its bullet. Its value ends with the emphasis, or at the next bullet.
const labelled = (names: string): RegExp =>
  new RegExp(String.raw`(?:[_*]|- )(?:${names})[*_]{0,2} ?:[*_]{0,2}(.{0,600}?)(?=[_*](?!\w)| - |\n|$)`, 'gi');
const REQUIREMENTS = labelled(`${REQUIREMENT_WORD}|Valid(?:ates|a|e|iert)|Проверяет|验证(?:需求)?|検証|검증`);
const DEPENDS = labelled('Depends(?: on)?|Dependenc(?:y|ies)|依存');
const BOUNDARY = labelled('Boundary');

const valuesOf = (task: Node, label: RegExp): string[] =>
  [...narrow(task.text!).matchAll(label)].map((match) => match[1]!);

const numbersIn = (values: string[], known: string[]): string[] =>
  idsIn(values.join(', ').replace(OTHER_NUMBERS, '').replace(NUMBER_PREFIX, ''), NUMBER, known);

/** A task that the waves leave out, such as a checkpoint, waits for the tasks above it. */
function orderLeftOut(draft: Draft, tasks: Task[]): void {
  const groupOf = ({ number = '' }: Task): string => number.split('.')[0]!;
  const scheduled = new Set(tasks.filter(({ node }) => node.phase).map(groupOf));
  let above: Task[] = [];
  for (const task of tasks.filter(({ item, number }) => !item.parent && number && !number.includes('.'))) {
    if (!scheduled.has(groupOf(task))) {
      for (const { node } of above)
        if (!node.optional) draft.derive('depends_on', task.node.id, node.id, task.node.line);
      above = [];
    }
    above.push(task);
  }
}

function applyWaves(draft: Draft, text: string, tasks: Task[]): void {
  const start = text.indexOf('"waves"');
  if (start < 0) return;
  const json = text.slice(text.lastIndexOf('{', start), text.indexOf('```', start));
  const id = z.union([z.string(), z.number()]);
  const ids = z.array(z.union([id, z.object({ id }).transform((task) => task.id)]));
  const schema = z.object({ waves: z.array(z.union([ids, z.object({ tasks: ids }).transform((wave) => wave.tasks)])) });
  const waves = schema.safeParse(parseJson(json)).data?.waves ?? [];
  const orders = new Map(waves.flatMap((wave, index) => wave.map((number) => [String(number), index + 1] as const)));
  for (const { node, number } of orders.size > 0 ? tasks : []) {
    const order = orders.get(number ?? '');
    node.phase = order === undefined ? undefined : { order, title: `Wave ${order}` };
  }
  if (orders.size > 0) orderLeftOut(draft, tasks);
}

export function readTasks(text: string, path: string): Page {
  const outline = new Outline(text);
  const draft = new Draft(KIRO, path);
  const tasks = addChecklist(draft, outline);
  const numbers = unique(tasks.flatMap((task) => task.number ?? []));
  const groups = new Set(numbers.map((number) => number.split('.')[0]));
  const written = new Set(numbers);
  for (const { node, number = '' } of tasks) {
    for (const other of numbersIn(valuesOf(node, DEPENDS), numbers)) {
      // Where a heading stands for task 2, a dependency on it is one on each of 2.1, 2.2 and so on.
      const meant =
        !written.has(other) && groups.has(other) ? numbers.filter((each) => each.startsWith(`${other}.`)) : [other];
      const isAncestor = isUnder(number.replaceAll('.', '/'), other.replaceAll('.', '/'));
      for (const each of isAncestor ? [] : meant)
        draft.link('depends_on', node.id, `${THIS_SPEC}task-${each}`, node.line);
    }
  }
  applyWaves(draft, text, tasks);
  return pageOf(outline, draft);
}

/** A free-form `requirements.md` has no ids, and then a citation is prose. */
export function linkCitations(draft: Draft, parts: Node[]): void {
  const requirements = parts.filter((part) => part.type === 'requirement');
  const criteria = unique(requirements.filter((part) => part.kind === 'criterion').map((part) => part.label!));
  const whole = unique(requirements.filter((part) => part.kind !== 'criterion').map((part) => part.label!));
  const known = [...whole, ...criteria];
  const groups = new Set(criteria.map((label) => label.split('.')[0]));
  // Criteria that are plain bullets have no ids, so citing one cites its requirement.
  const undivided = new Set(whole.filter((label) => !groups.has(label)));
  const defined = (label: string): string => {
    const [number = ''] = label.split('.');
    return undivided.has(number) && !whole.includes(label) ? number : label;
  };
  const components = new Map(parts.filter((part) => part.type === 'component').map((part) => [part.title, part.id]));

  for (const task of parts.filter((part) => part.type === 'task')) {
    for (const label of known.length > 0 ? numbersIn(valuesOf(task, REQUIREMENTS), known) : []) {
      const isBugfixGroup = whole.length === 0 && groups.has(label);
      const meant = isBugfixGroup ? criteria.filter((each) => each.startsWith(`${label}.`)) : [label];
      for (const each of meant) draft.link('implements', task.id, THIS_SPEC + defined(each), task);
    }
    for (const name of valuesOf(task, BOUNDARY).flatMap((value) => value.split(','))) {
      const component = components.get(plain(name));
      if (component) draft.link('relates_to', task.id, component, task);
    }
  }
}
