// The ids that a text of the SDD pipeline cites.
import { uniqueBy } from '../../model/collections.js';

export interface Reference {
  id: string;
  /** It is written out and has a file or heading of its own, so one that is not defined is a mistake. */
  isCertain: boolean;
}

const NUMBERED = String.raw`((?:(?:REQ|INV)-[A-Z]{1,12}|TASK-F\d{1,4}|BDD-UC|UC|WF|ADR|FASE)-)(\d{1,6}[a-z]?)`;
// `REQ-F-001–004`, `UC-001..UC-003` and `TASK-F1-001 through F1-004`.
const RANGE_END = String.raw`(?:(?:\.{2,3}|…|–| (?:to|through|hasta|a|al|–|\.\.) )((?:[A-Z][A-Z\d]{0,11}-){0,2})(\d{1,6}))?`;
const REFERENCE = new RegExp(String.raw`(?<![\w-])(?:${NUMBERED}${RANGE_END}|(?:API|EVENTS)(?:-\w{1,40}){1,8})\b`, 'g');
const WIDEST_RANGE = 200;
const MOST_IDS = 10_000;

function referencesOf(match: RegExpMatchArray, widest: number): Reference[] {
  const [whole, family, first = '', endFamily = '', last] = match;
  // A contract also names its operations `API-…`, and a project may keep no plan.
  if (!family) return [{ id: whole, isCertain: false }];
  const written = (id: string): Reference => ({ id, isCertain: !id.startsWith('FASE') });
  const start = written(family + first);
  if (last === undefined) return [start];
  if (!family.endsWith(endFamily)) return [start, ...referencesIn(endFamily + last)];
  // In `UC-001 to 30 riders`, the number is no id.
  if (endFamily === '' && (whole.includes(' ') || last.length !== first.length)) return [start];
  const between = Number(last) - Number(first) - 1;
  const inner = Array.from({ length: between < widest ? between : 0 }, (_, index) => ({
    id: family + String(Number(first) + index + 1).padStart(first.length, '0'),
    isCertain: false,
  }));
  return [start, ...inner, { ...written(family + last), isCertain: endFamily !== '' && start.isCertain }];
}

/** `earlier` counts the ids that the same file has given already. */
export function referencesIn(text: string, earlier = 0): Reference[] {
  const found: Reference[] = [];
  for (const match of text.matchAll(REFERENCE)) {
    // Ranges could make millions of ids out of one file.
    found.push(...referencesOf(match, earlier + found.length < MOST_IDS ? WIDEST_RANGE : 0));
  }
  return uniqueBy(found, ({ id }) => id);
}
