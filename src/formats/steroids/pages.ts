// The three files of a change, each with the checks that need no other file.
import { unique } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import { Draft, THIS_SPEC } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { addChecklist, type Task } from '../shared/checklist.js';
import { headingDefinitions, opening, textOf } from '../../parsing/markdown/definitions.js';
import { fieldNamed, fieldsIn, fieldsNamed } from '../../parsing/markdown/fields.js';
import { addNumberedRequirements } from '../shared/numbered-requirements.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { spanOf, type Span } from '../../parsing/markdown/spans.js';
import { columnOf, tablesIn } from '../../parsing/markdown/tables.js';
import { pathsIn } from '../shared/task-words.js';

export const STEROIDS = 'steroids';

export interface DesignPage extends Page {
  /** What the design says about how complete its list of files is. */
  coverage?: string;
}

const ELEMENT = opening(String.raw`DES-\d+`);
const REFERENCE = /\b(?:DES|REQ)-\d+(?:\.\d+)?/g;

/** The six shapes of EARS differ only before `SHALL`. */
function isEars(text: string): boolean {
  const [before = '', after, second] = text.split(' SHALL ');
  if (!after?.endsWith('.') || second !== undefined) return false;
  if (/^(?:WHEN|IF) /.test(before)) return before.includes(', THEN the ');
  if (/^WHILE /.test(before) && before.includes(', WHEN ')) return before.includes(', THEN the ');
  return /^(?:WHILE|WHERE) /.test(before) ? before.includes(', the ') : before.startsWith('THE ');
}

function linkField(draft: Draft, outline: Outline, node: Node, span: Span): void {
  const fields = fieldsIn(outline, span);
  for (const { value, line } of fieldsNamed(fields, 'Implements')) {
    for (const id of unique(value.match(REFERENCE) ?? [])) draft.link('implements', node.id, THIS_SPEC + id, line);
  }
  for (const { value, line } of node.type === 'task' ? fieldsNamed(fields, 'Depends') : []) {
    for (const number of value.match(/\b\d+\.\d+\b/g) ?? [])
      draft.link('depends_on', node.id, `${THIS_SPEC}task-${number}`, line);
  }
}

export function readRequirements(text: string, path: string): Page {
  const outline = new Outline(text);
  const draft = new Draft(STEROIDS, path);
  addNumberedRequirements(draft, outline, 'REQ');
  const withCriteria = new Set(draft.edges.map((edge) => edge.dst));
  for (const node of draft.nodes) {
    if (node.kind === 'REQ' && !withCriteria.has(node.id))
      draft.report(
        'no-criteria',
        node,
        `${quoted(node.label!)} has no criteria numbered after it.`,
        'Add them under `#### Acceptance Criteria`.',
      );
    if (node.kind === 'criterion' && !isEars(node.title)) {
      draft.report(
        'ears',
        node,
        `${quoted(node.label!)} has none of the EARS shapes.`,
        'Write it as `THE system SHALL do something.` or `WHEN this, THEN the system SHALL do something.`',
      );
    }
  }
  return pageOf(outline, draft);
}

export function readDesign(text: string, path: string): DesignPage {
  const outline = new Outline(text);
  const draft = new Draft(STEROIDS, path);
  const anatomy = outline.section('Code Anatomy');
  const files = (anatomy ? tablesIn(outline, anatomy) : []).flatMap((table) =>
    table.rows.map(({ cells }) => ({
      paths: pathsIn(cells[columnOf(table, 'File Path')] ?? ''),
      ids: cells[columnOf(table, 'Implements')]?.match(REFERENCE) ?? ([] as string[]),
    })),
  );
  const elements = headingDefinitions(outline, ELEMENT);
  for (const element of elements) {
    const node = draft.part('component', element.id, {
      ...spanOf(element),
      title: element.title,
      kind: 'DES',
      text: textOf(outline, element, ELEMENT, elements),
    });
    const before = draft.edges.length;
    linkField(draft, outline, node, element);
    if (draft.edges.length === before)
      draft.report(
        'untraced',
        node,
        `${quoted(element.id)} cites no requirement.`,
        'Add a line such as `_Implements: REQ-1.1_`.',
      );
  }
  if (!text.includes('```mermaid')) draft.report('no-diagram', 1, 'The design has no Mermaid diagram.', 'Add one.');
  const coverage = anatomy && fieldNamed(fieldsIn(outline, anatomy), 'Coverage')?.value;
  // The files belong to this change, not to a design element for good, so they go to the spec.
  return {
    ...pageOf(outline, draft, { codePaths: files.filter(({ ids }) => ids.length > 0).flatMap(({ paths }) => paths) }),
    coverage,
  };
}

function checkPhases(draft: Draft, outline: Outline, tasks: Task[]): void {
  const numberOf = (title = ''): string | undefined => /^Phase (\d+)/i.exec(title)?.[1];
  const phases = outline.headings.filter(({ level, text }) => level === 2 && numberOf(text));
  const gap = phases.find(({ text }, index) => Number(numberOf(text)) !== Number(numberOf(phases[0]!.text)) + index);
  if (gap)
    draft.report('phases', gap.line, `${quoted(gap.text)} is out of sequence.`, 'Number the phases without gaps.');
  const last = phases.at(-1);
  if (last && !/Final Checkpoint/i.test(last.text))
    draft.report('phases', last.line, 'The last phase is not the Final Checkpoint.', 'Add it.');
  for (const { node, number } of tasks) {
    const phase = numberOf(node.phase?.title);
    if (phase && !number!.startsWith(`${phase}.`))
      draft.report('phases', node, `Task ${number} stands in phase ${phase}.`, 'Number it after its phase.');
  }
}

export function readTasks(text: string, path: string): Page {
  const outline = new Outline(text);
  const draft = new Draft(STEROIDS, path);
  const tasks = addChecklist(
    draft,
    outline,
    outline.items.filter((item) => /^\W{0,2}\d+\.\d/.test(item.text)),
  );
  for (const { node } of tasks) {
    const before = draft.edges.length;
    linkField(draft, outline, node, spanOf(node));
    const isTest = /^Test[:：]/.test(node.title) || /Acceptance Criteria Testing/i.test(node.phase?.title ?? '');
    const [prefix, what] = isTest ? ['#REQ', 'criterion'] : ['#DES', 'design element'];
    if (
      draft.edges.slice(before).some(({ dst }) => dst.startsWith(prefix)) ||
      /Final Checkpoint/i.test(node.phase?.title ?? '')
    )
      continue;
    draft.report('untraced', node, `${quoted(node.label!)} cites no ${what}.`, 'Name one in its `_Implements:_` line.');
  }
  checkPhases(
    draft,
    outline,
    tasks.filter((task) => task.number),
  );
  return pageOf(outline, draft);
}
