// A PRD of Agent Alchemy: features, their stories, and phases with a table of deliverables.
import { quoted } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import { Draft } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import {
  headingDefinitions,
  inFileOrder,
  itemDefinitions,
  opening,
  paragraphDefinitions,
  textOf,
  type Definition,
} from '../../parsing/markdown/definitions.js';
import { fieldNamed, headerFields } from '../../parsing/markdown/fields.js';
import { firstSentence, plain } from '../../parsing/markdown/inline.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { spanAround, spanOf } from '../../parsing/markdown/spans.js';
import { columnOf, tablesIn } from '../../parsing/markdown/tables.js';
import { writtenStatus } from '../shared/status-line.js';
import { pathsIn } from '../shared/task-words.js';

export const ALCHEMY = 'agent-alchemy';

const FEATURE = /^(\d+(?:\.\d+)*)\.? Feature ?[:：] ?/i;
const REQUIREMENT = opening(String.raw`REQ-\d+`);
const STORY = opening(String.raw`US-\d+[a-z]?`);
const BY_NAME = 0.8;

/** A story takes in the criteria and edge cases below it, up to the next story or heading. */
function storiesOf(outline: Outline): Definition[] {
  const found = inFileOrder([...paragraphDefinitions(outline, STORY), ...itemDefinitions(outline.items, STORY)]).filter(
    (story) => story.isMarked,
  );
  return found.map((story, index) => {
    const heading = outline.headingAbove(story.line);
    if (story.item || !heading) return story;
    const endLine = Math.min(outline.ownSpan(heading).endLine, (found[index + 1]?.line ?? Infinity) - 1);
    return { ...story, endLine: outline.lastWritten({ line: story.line, endLine }) };
  });
}

function addRequirements(draft: Draft, outline: Outline): void {
  const stories = storiesOf(outline);
  const definitions = inFileOrder([
    ...headingDefinitions(outline, FEATURE),
    ...headingDefinitions(outline, REQUIREMENT),
  ]);
  const features = definitions.map((definition) => {
    const text = textOf(outline, definition, FEATURE, stories);
    const isNumbered = /^\d/.test(definition.id);
    const priority = /Priority\W{1,6}(P[0-3])\b/.exec(text)?.[1] as Node['priority'];
    const node = draft.part('requirement', definition.id, {
      ...spanOf(definition),
      title: definition.title,
      text,
      priority,
      kind: isNumbered ? 'feature' : 'REQ',
      positional: isNumbered || undefined,
    });
    if (isNumbered && !outline.itemsIn(definition).some((item) => item.box !== undefined)) {
      draft.report(
        'no-criteria',
        node,
        `The feature ${quoted(node.title)} has no acceptance criteria.`,
        'Add them as checkboxes.',
      );
    }
    return { ...spanOf(definition), id: node.id };
  });
  for (const story of stories) {
    const { id } = draft.part('requirement', story.id, {
      ...spanOf(story),
      title: firstSentence(story.title),
      kind: 'US',
      text: textOf(outline, story, STORY),
    });
    const feature = spanAround(features, story.line);
    if (feature) draft.link('belongs_to', id, feature.id, story.line);
  }
}

function addDeliverables(draft: Draft, outline: Outline): void {
  const phases = outline.headings.filter(({ text }) => /^[\d. ]{0,12}Phase \d/i.test(text));
  for (const [index, heading] of phases.entries()) {
    const phase = { order: index + 1, title: heading.text.replace(/^[\d. ]+/, '') };
    const rows = tablesIn(outline, heading)
      .filter((table) => columnOf(table, 'Deliverable') === 0)
      .flatMap((table) => table.rows.map((row) => ({ ...row, needs: row.cells[columnOf(table, 'Dependenc')] ?? '' })));
    const earlier = new Map<string, string>();
    for (const [position, { line, cells, needs }] of rows.entries()) {
      const text = cells.join(' | ');
      const { id, title } = draft.part('task', `task-${phase.order}.${position + 1}`, {
        title: plain(cells[0]!),
        text,
        line,
        phase,
        done: false,
        positional: true,
        kind: 'deliverable',
        codePaths: pathsIn(text),
      });
      // Dependencies are prose. Only the very name of a deliverable above, in the same phase, counts.
      for (const name of plain(needs)
        .toLowerCase()
        .split(/[,;] ?/)) {
        if (earlier.has(name)) draft.link('depends_on', id, earlier.get(name)!, line, BY_NAME);
      }
      earlier.set(title.toLowerCase(), id);
    }
  }
}

/** Null for a file that only mentions the header, such as the tool's own manual. */
export function readSpec(text: string, path: string): Page | null {
  const outline = new Outline(text);
  const header = headerFields(outline);
  const depth = fieldNamed(header, 'Spec Depth');
  if (!fieldNamed(header, 'Spec Type') || !depth || /^[{[]/.test(depth.value)) return null;
  const draft = new Draft(ALCHEMY, path);
  addRequirements(draft, outline);
  addDeliverables(draft, outline);
  const status = fieldNamed(header, 'Status');
  const page = pageOf(outline, draft, writtenStatus(status?.value), status ? [status] : []);
  return { ...page, title: page.title?.replace(/ PRD$/, '') };
}
