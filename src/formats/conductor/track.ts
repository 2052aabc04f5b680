// A track's `spec.md` and `plan.md`.
import { itemText } from '../../parsing/markdown/definitions.js';
import type { ListItem } from '../../parsing/markdown/list-items.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { sectionsStarting } from '../../parsing/markdown/sections.js';
import { spanAround } from '../../parsing/markdown/spans.js';
import { groupBy } from '../../model/collections.js';
import { addBoxTree, doneIfBoxed, isBox } from '../shared/box-tree.js';
import { phasesOf } from '../shared/checklist.js';
import { Draft } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { quotedPathsIn } from '../shared/task-words.js';

export const CONDUCTOR = 'conductor';

const KINDS: [kind: string, heading: string][] = [
  ['FR', 'Functional Requirements'],
  ['NFR', 'Non-Functional Requirements'],
  ['AC', 'Acceptance Criteria'],
];

export function readSpec(text: string, path: string): Page {
  const outline = new Outline(text);
  const draft = new Draft(CONDUCTOR, path);
  // Where one of the sections lies inside another, the later kind takes its items.
  const kindOf = new Map<ListItem, string>();
  for (const [kind, heading] of KINDS)
    for (const section of sectionsStarting(outline, heading))
      for (const item of outline.itemsIn(section)) if (!item.parent) kindOf.set(item, kind);

  for (const [kind, items] of groupBy(kindOf.keys(), (item) => kindOf.get(item)!)) {
    for (const [index, item] of items.entries()) {
      const said = itemText(outline, item);
      draft.part('requirement', `${kind}-${index + 1}`, {
        kind,
        title: item.text,
        text: said,
        line: item.line,
        endLine: item.lastLine,
        done: doneIfBoxed(item),
        positional: true,
        codePaths: quotedPathsIn(said),
      });
    }
  }
  return pageOf(outline, draft);
}

const CHECKPOINT = / ?[[(]checkpoint[:：][^\])\n]{0,100}[\])]/gi;
const TICKED = /^\s*(?:[-*+]|\d+[.)]) \[[xX~]\]/;
// A word or a round number is no hash, though it has only a hash's characters.
const HASH = String.raw`\x60?(?=[a-f]*\d)(?!\d+000\b)[\da-f]{7,40}\x60?`;
const HASHES = String.raw`(?:(?:commits?|sha)[:：]? ?)?${HASH}(?:,? ${HASH}){0,9}`;
const COMMIT = new RegExp(String.raw` (?:[-–—] )?(?:[*_]?[[(]${HASHES}[\])][*_]?|<!-- ${HASHES} -->|${HASHES})$`, 'i');

/** Conductor notes a commit after each finished task, and a checkpoint after each finished phase. */
function withoutCommits(text: string): string {
  const lines = text.replace(CHECKPOINT, '').split('\n');
  return lines.map((line) => (TICKED.test(line) ? line.trimEnd().replace(COMMIT, '') : line)).join('\n');
}

export function readPlan(text: string, path: string): Page {
  const outline = new Outline(withoutCommits(text));
  const draft = new Draft(CONDUCTOR, path);
  const phaseAt = phasesOf(outline, outline.items.filter(isBox));
  const sections = outline.headings.filter(({ level }) => level === 2);
  const titleAt = (line: number): string => phaseAt(line)?.title ?? spanAround(sections, line)?.text ?? 'Tasks';
  const phases = groupBy(outline.items.filter(isBox), ({ line }) => phaseAt(line)?.order ?? spanAround(sections, line));
  for (const [index, boxes] of [...phases.values()].entries()) {
    const phase = { order: index + 1, title: titleAt(boxes[0]!.line) };
    for (const { node } of addBoxTree(draft, outline, boxes, `${phase.order}.`)) {
      node.phase = phase;
      // The closing check of each phase names Conductor's own `workflow.md`.
      node.codePaths = node.codePaths!.filter((named) => !/^(?:conductor\/)?workflow\.md$/.test(named));
    }
  }
  return pageOf(outline, draft);
}
