// Tasks that are checkboxes at any depth, known by their position: `2.1` is the first inside the second.
import type { Node } from '../../model/graph.js';
import { itemText } from '../../parsing/markdown/definitions.js';
import { isTicked, type ListItem } from '../../parsing/markdown/list-items.js';
import type { Outline } from '../../parsing/markdown/outline.js';
import { linesOf, startingIn } from '../../parsing/markdown/spans.js';
import type { Draft } from './draft.js';
import { pathsIn } from './task-words.js';

const BOXES = new Set<string | undefined>([' ', '\u00a0', '\u3000', 'x', 'X', '~', '-']);
const TASK_LABEL =
  /^(\*\*)?(?:(?:[Ss]ub-?[Tt]|T)ask(?: \d+(?:\.\d+)*)?(?=\*{0,2} ?[:：])|(?:(?:[Ss]ub-?[Tt]|T)ask )?\d+(?:\.\d+)+(?=\*{0,2}[:：.]?\*{0,2} ?[\p{Lu}`*]))(\*\*)? ?[:：.]?(\*\*)? ?/u;

export interface BoxTask {
  node: Node;
  parent?: BoxTask;
  /** The position of the outermost task around it, from 1. */
  rank: number;
}

export const isBox = (item: ListItem): boolean => BOXES.has(item.box) && item.text !== '';

/** A requirement is done or open only where it has a box. */
export const doneIfBoxed = (item: ListItem | undefined): boolean | undefined =>
  item && isBox(item) ? isTicked(item) : undefined;

/** A label such as `Task 3:` or `3.1` says only where a task stands. */
function withoutLabel(text: string): string {
  const [label = '', opens, closes, closesLater] = TASK_LABEL.exec(text) ?? [];
  const rest = text.slice(label.length);
  return (opens && !closes && !closesLater ? rest.replace('**', '') : rest) || text;
}

/** `prefix` stands before each position, as the number of a phase does. */
export function addBoxTree(draft: Draft, outline: Outline, items: ListItem[], prefix = ''): BoxTask[] {
  const boxes = items.filter(isBox);
  const spans = boxes.map(({ line, lastLine }) => ({ line, endLine: lastLine }));
  const tasks = new Map<ListItem, BoxTask>();
  const counts = new Map<BoxTask | undefined, number>();
  for (const item of boxes) {
    let holder = item.parent;
    while (holder && !tasks.has(holder)) holder = holder.parent;
    const parent = holder && tasks.get(holder);
    const position = (counts.get(parent) ?? 0) + 1;
    counts.set(parent, position);

    const inner = linesOf(startingIn(spans, { line: item.line + 1, endLine: item.lastLine }));
    const text = withoutLabel(itemText(outline, item, (line) => inner.has(line)));
    const node = draft.part('task', parent ? `${parent.node.label}.${position}` : `task-${prefix}${position}`, {
      title: withoutLabel(item.text),
      text,
      line: item.line,
      endLine: item.lastLine,
      done: isTicked(item),
      positional: true,
      codePaths: pathsIn(text),
    });
    if (parent) draft.link('belongs_to', node.id, parent.node.id, item.line);
    tasks.set(item, { node, parent, rank: parent?.rank ?? position });
  }
  return [...tasks.values()];
}
