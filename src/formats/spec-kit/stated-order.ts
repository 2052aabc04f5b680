// The closing section of `tasks.md` states order in prose: "T004 needs T002", "T010-T011 block T019", "T007 → T008".
import { addTo } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { THIS_SPEC, type Draft } from '../shared/draft.js';
import { narrow, plain } from '../../parsing/markdown/inline.js';
import type { ListItem } from '../../parsing/markdown/list-items.js';
import type { Outline } from '../../parsing/markdown/outline.js';
import { dependenciesIn, idsIn } from '../shared/task-words.js';
import { TASK_REFERENCE } from './ids.js';

const PROSE_CONFIDENCE = 0.8;
const MOST_STATED_EDGES = 2000;
const MOST_SEARCH_STEPS = 2_000_000;
const LONGEST_STATEMENT = 500;
const VERB =
  /\b(?:(depends? on|needs?|requires?|(?:is |are )?blocked by|after)|blocks?|(?:must (?:be )?\w+ )?before)\b:?/i;
const NOT_A_SUBJECT = /\b(?:not?|parallel|independent|can|may)\b/i;

const ARROW = /[→⟶➜⇒►▶]|[-=]>/;
const REMARK = /\((?!T\d)[^()]*\)|\[(?!T\d)[^[\]]*\]/g;
const RUN_OF_IDS = /T\d[\w.]*(?:(?:[\s,+/&|‖∥~〜–-]|\.\.|\band\b)+T\d[\w.]*)*/g;

type Pair = [later: string, earlier: string];

function statedPairs(item: ListItem, labels: string[]): Pair[] {
  const text = plain(narrow(item.text.slice(0, LONGEST_STATEMENT)));
  const verb = VERB.exec(text);
  if (!verb || !/^T-?\d/.test(text)) return [];
  const subject = text.slice(0, verb.index).replace(/\([^()]*\)/g, '');
  if (NOT_A_SUBJECT.test(subject)) return [];
  const rest = text.slice(verb.index + verb[0].length).replace(/\([^()]*\)/g, '');
  const objects = dependenciesIn(`needs ${rest.split(/[.;] /)[0]}`, TASK_REFERENCE, labels);
  return idsIn(subject, TASK_REFERENCE, labels).flatMap((first) =>
    objects.map((second): Pair => (verb[1] ? [first, second] : [second, first])),
  );
}

/** Only ids that touch an arrow count. Between two arrows a comma may end one chain and start the next. */
function arrowPairs(line: string, labels: string[]): Pair[] {
  const steps = plain(narrow(line.slice(0, LONGEST_STATEMENT)))
    .replace(REMARK, '')
    .split(ARROW)
    .map((step) => step.replace(/^[\s([{]+|[\s)\]}─=-]{1,40}$/g, ''));
  return steps.slice(1).flatMap((step, index) => {
    const previous = steps[index]!;
    const before = previous.match(RUN_OF_IDS)?.at(-1) ?? '';
    const after = step.match(RUN_OF_IDS)?.[0] ?? '';
    if (!previous.endsWith(before) || !step.startsWith(after)) return [];
    const earlier = idsIn(index === 0 ? before : before.split(',').at(-1)!, TASK_REFERENCE, labels);
    const later = idsIn(index + 2 === steps.length ? after : after.split(',')[0]!, TASK_REFERENCE, labels);
    return later.flatMap((second) => earlier.map((first): Pair => [second, first]));
  });
}

/** Arrows stand in prose, tables and fenced diagrams alike. */
function* statements(outline: Outline, taskLines: Set<number>, labels: string[]) {
  for (const item of outline.items)
    if (!taskLines.has(item.line)) yield { line: item.line, pairs: statedPairs(item, labels), isArrow: false };
  for (const [index, raw] of outline.raw.entries()) {
    const line = index + 1;
    const text = outline.fenced.has(line) ? raw : outline.visible[index]!;
    if (!taskLines.has(line) && ARROW.test(text)) yield { line, pairs: arrowPairs(text, labels), isArrow: true };
  }
}

/** Some draw the arrow to what a task needs, and some chain parallel tasks as advice for working alone. */
const fitsArrow = (later: Node, earlier: Node): boolean =>
  later.line > earlier.line && !(later.parallel && earlier.parallel);

const fitsPhases = (later: Node, earlier: Node): boolean => (later.phase?.order ?? 0) >= (earlier.phase?.order ?? 0);

/** A task and all that it waits for, with the number of links that were followed to find them. */
function awaitedBy(waitsFor: Map<string, string[]>, task: string): { ids: Set<string>; steps: number } {
  const ids = new Set([task]);
  let steps = 0;
  for (const id of ids) {
    const awaited = waitsFor.get(id) ?? [];
    for (const next of awaited) ids.add(next);
    steps += awaited.length;
  }
  return { ids, steps };
}

/** Such prose often contradicts itself or the phases, so a statement that would close a cycle is left out. */
export function linkStatedOrder(draft: Draft, outline: Outline, taskLines: Set<number>, labels: string[]): void {
  const tasks = new Map(draft.nodes.map((task) => [task.id, task]));
  const waitsFor = new Map<string, string[]>();
  for (const edge of draft.edges) if (edge.type === 'depends_on') addTo(waitsFor, edge.src, edge.dst);
  let [count, steps] = [0, 0];
  for (const { line, pairs, isArrow } of statements(outline, taskLines, labels)) {
    for (const pair of pairs) {
      if (++count > MOST_STATED_EDGES || steps > MOST_SEARCH_STEPS) return;
      const [later, earlier] = pair.map((label) => tasks.get(THIS_SPEC + label));
      if (!later || !earlier || !fitsPhases(later, earlier) || (isArrow && !fitsArrow(later, earlier))) continue;
      if (waitsFor.get(later.id)?.includes(earlier.id)) continue;
      const awaited = awaitedBy(waitsFor, earlier.id);
      steps += awaited.steps;
      if (awaited.ids.has(later.id)) continue;
      addTo(waitsFor, later.id, earlier.id);
      draft.link('depends_on', later.id, earlier.id, line, PROSE_CONFIDENCE);
    }
  }
}
