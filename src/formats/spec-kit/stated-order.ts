// The closing section of `tasks.md` states order in prose: "T004 needs T002", "T010-T011 block T019".
import { addTo } from '../../model/collections.js';
import { THIS_SPEC, type Draft } from '../draft.js';
import { narrow, plain } from '../markdown/inline.js';
import type { ListItem } from '../markdown/list-items.js';
import { dependenciesIn, idsIn } from '../task-words.js';
import { TASK_REFERENCE } from './ids.js';

const PROSE_CONFIDENCE = 0.8;
const MOST_STATED_EDGES = 2000;
const LONGEST_STATEMENT = 500;
const VERB =
  /\b(?:(depends? on|needs?|requires?|(?:is |are )?blocked by|after)|blocks?|(?:must (?:be )?\w+ )?before)\b:?/i;
const NOT_A_SUBJECT = /\b(?:not?|parallel|independent|can|may)\b/i;

function statedPairs(item: ListItem, labels: string[]): [later: string, earlier: string][] {
  const text = plain(narrow(item.text.slice(0, LONGEST_STATEMENT)));
  const verb = VERB.exec(text);
  if (!verb || !/^T-?\d/.test(text)) return [];
  const subject = text.slice(0, verb.index).replace(/\([^()]*\)/g, '');
  if (NOT_A_SUBJECT.test(subject)) return [];
  const rest = text.slice(verb.index + verb[0].length).replace(/\([^()]*\)/g, '');
  const objects = dependenciesIn(`needs ${rest.split(/[.;] /)[0]}`, TASK_REFERENCE, labels);
  return idsIn(subject, TASK_REFERENCE, labels).flatMap((first) =>
    objects.map((second): [string, string] => (verb[1] ? [first, second] : [second, first])),
  );
}

function reaches(waitsFor: Map<string, string[]>, from: string, to: string): boolean {
  const seen = new Set([from]);
  for (const id of seen) for (const next of waitsFor.get(id) ?? []) seen.add(next);
  return seen.has(to);
}

/** Such prose often contradicts itself or the phases, so a statement that would close a cycle is left out. */
export function linkStatedOrder(draft: Draft, items: ListItem[], labels: string[]): void {
  const phaseOf = new Map(draft.nodes.map((task) => [task.id, task.phase?.order ?? 0]));
  const waitsFor = new Map<string, string[]>();
  for (const edge of draft.edges) if (edge.type === 'depends_on') addTo(waitsFor, edge.src, edge.dst);
  let count = 0;
  for (const item of items) {
    for (const pair of statedPairs(item, labels)) {
      if (++count > MOST_STATED_EDGES) return;
      const [later = '', earlier = ''] = pair.map((label) => THIS_SPEC + label);
      const fitsPhases = (phaseOf.get(later) ?? -1) >= (phaseOf.get(earlier) ?? Infinity);
      if (!fitsPhases || reaches(waitsFor, earlier, later)) continue;
      addTo(waitsFor, later, earlier);
      draft.link('depends_on', later, earlier, item.line, PROSE_CONFIDENCE);
    }
  }
}
