// One file of the SDD pipeline. Its path says what it holds, and ids are global.
import { unique } from '../../model/collections.js';
import type { EdgeType, NodeType } from '../../model/graph.js';
import { cited, Draft, THIS_SPEC } from '../draft.js';
import { pageOf, sectionText, type Page } from '../folder-spec.js';
import { phasesOf } from '../markdown/checklist.js';
import { headingDefinitions, itemDefinitions, opening, textOf } from '../markdown/definitions.js';
import { fieldNamed, fieldsIn, fieldsNamed, headerFields, STATUS_LABELS, valueWithList } from '../markdown/fields.js';
import { isTicked } from '../markdown/list-items.js';
import { Outline } from '../markdown/outline.js';
import { spanOf, type Span } from '../markdown/spans.js';
import { tableField } from '../markdown/tables.js';
import { writtenStatus } from '../status-line.js';
import { pathsIn } from '../task-words.js';

export const PIPELINE = 'sdd-pipeline';

const FILES: { place: RegExp; type: NodeType; parts?: NodeType }[] = [
  { place: /requirements\/(REQUIREMENTS)\.md$/, type: 'doc', parts: 'requirement' },
  { place: /spec\/domain\/\d+-(INVARIANTS)\.md$/, type: 'doc', parts: 'gate' },
  { place: /task\/(TASK-FASE-\d+)[^/]*\.md$/, type: 'feature', parts: 'task' },
  { place: /spec\/use-cases\/(UC-\d+)[^/]*\.md$/, type: 'spec' },
  { place: /spec\/workflows\/(WF-\d+)[^/]*\.md$/, type: 'spec' },
  { place: /spec\/adr\/(ADR-\d+)[^/]*\.md$/, type: 'adr' },
  { place: /spec\/contracts\/((?:API|EVENTS)-[^/]+)\.md$/, type: 'interface' },
  { place: /spec\/tests\/(BDD-UC-\d+)[^/]*\.md$/, type: 'doc' },
  { place: /plan\/fases\/(FASE-\d+)[^/]*\.md$/, type: 'doc' },
];
const HEADING_IDS: Partial<Record<NodeType, RegExp>> = {
  requirement: opening(String.raw`REQ-[A-Z]{1,8}-\d+`),
  gate: opening(String.raw`INV-[A-Z]{1,12}-\d+`),
};
const TASK = opening(String.raw`TASK-F\d+-\d+[a-z]?`);
const REFERENCE = /(?<![\w-])(?:(?:REQ|INV)-[A-Z]{1,12}|TASK-F\d+|UC|WF|ADR)-\d+\b/g;
const LINK_LABELS: [EdgeType, string[]][] = [
  ['implements', ['Implements', 'Implementa', 'Traceability', 'Trazabilidad', 'Requirements', 'Requisitos', 'Refs']],
  ['depends_on', ['Dependencies', 'Dependencias', 'Blocked-by']],
];

/** The folder that holds the pipeline, if a file has one of its places. */
export function rootOf(path: string): string | undefined {
  const match = FILES.map(({ place }) => place.exec(path)).find(Boolean);
  return match && (match.index === 0 || path[match.index - 1] === '/')
    ? path.slice(0, Math.max(0, match.index - 1))
    : undefined;
}

function addLinks(draft: Draft, outline: Outline, id: string, span: Span): void {
  const fields = fieldsIn(outline, span);
  for (const [type, labels] of LINK_LABELS) {
    for (const field of fieldsNamed(fields, ...labels)) {
      for (const other of unique(valueWithList(outline, field).match(REFERENCE) ?? []))
        draft.link(type, id, cited(other), field.line);
    }
  }
}

function addTasks(draft: Draft, outline: Outline): void {
  const tasks = itemDefinitions(
    outline.items.filter((item) => item.box !== undefined),
    TASK,
  );
  const phaseAt = phasesOf(outline, tasks);
  for (const task of tasks) {
    const [title = '', ...files] = task.title.replace(/^\[P\] ?/, '').split(' | ');
    const node = draft.part('task', task.id, {
      ...spanOf(task),
      title,
      kind: 'TASK',
      text: textOf(outline, task, TASK, tasks),
      done: isTicked(task.item!),
      parallel: task.title.startsWith('[P]') || undefined,
      phase: phaseAt(task.line),
      codePaths: pathsIn(files.join(' ')),
    });
    addLinks(draft, outline, node.id, task);
  }
}

export function readFile(text: string, path: string): Page {
  const outline = new Outline(text);
  const draft = new Draft(PIPELINE, path);
  const { place, type, parts } = FILES.find((file) => file.place.test(path))!;
  const label = place.exec(path)![1]!;
  const pattern = parts && HEADING_IDS[parts];
  const definitions = pattern ? headingDefinitions(outline, pattern) : [];
  for (const definition of definitions) {
    const { id, title } = definition;
    const node = draft.part(parts!, id, {
      ...spanOf(definition),
      title,
      kind: id.split('-')[0],
      text: textOf(outline, definition, pattern!, definitions),
    });
    addLinks(draft, outline, node.id, definition);
  }
  if (parts === 'task') addTasks(draft, outline);
  if (!parts) addLinks(draft, outline, THIS_SPEC, outline.whole);
  for (const other of parts ? [] : (sectionText(outline, 'Traceability', 'Trazabilidad')?.match(REFERENCE) ?? [])) {
    draft.link(
      other.startsWith('REQ') ? 'implements' : 'relates_to',
      THIS_SPEC,
      cited(other),
      outline.section('Traceability', 'Trazabilidad')!.line,
      0.9,
    );
  }

  const written =
    (fieldNamed(headerFields(outline), ...STATUS_LABELS) ?? tableField(outline, ...STATUS_LABELS))?.value ??
    sectionText(outline, ...STATUS_LABELS);
  const page = pageOf(outline, draft, {
    type,
    label,
    // A commit names a task, such as `TASK-F2-007`.
    aliases: [label, label.replace('TASK-FASE-', 'TASK-F')],
    kind: parts ? undefined : label.split('-')[0],
    ...writtenStatus(written, { review: 'proposed' }),
  });
  return { ...page, title: page.title?.replace(`${label}: `, '') };
}
