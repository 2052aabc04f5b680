// One file of the SDD pipeline. Its path says what it holds, and ids are global.
import { unique } from '../../model/collections.js';
import type { NodeType } from '../../model/graph.js';
import { Draft } from '../shared/draft.js';
import { pageOf, sectionText, type Page } from '../shared/folder-spec.js';
import { headingDefinitions, opening, textOf } from '../../parsing/markdown/definitions.js';
import { fieldNamed, headerFields, STATUS_LABELS } from '../../parsing/markdown/fields.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { spanOf } from '../../parsing/markdown/spans.js';
import { tableField } from '../../parsing/markdown/tables.js';
import { writtenStatus } from '../shared/status-line.js';
import { addFileLinks, addLinks } from './links.js';
import { addTasks } from './tasks.js';

export const PIPELINE = 'sdd-pipeline';
export const STATE_FILE = 'pipeline-state.json';

const FILES: { place: RegExp; type: NodeType; parts?: NodeType }[] = [
  { place: /requirements\/(REQUIREMENTS)\.md$/, type: 'feature', parts: 'requirement' },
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

/** The folder that holds the pipeline, if a file has one of its places. */
export function rootOf(path: string): string | undefined {
  const match = FILES.map(({ place }) => place.exec(path)).find(Boolean);
  return match && (match.index === 0 || path[match.index - 1] === '/')
    ? path.slice(0, Math.max(0, match.index - 1))
    : undefined;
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
  if (!parts) addFileLinks(draft, outline);

  const status = fieldNamed(headerFields(outline), ...STATUS_LABELS) ?? tableField(outline, ...STATUS_LABELS);
  const fields = {
    type,
    label,
    // A commit names a task, such as `TASK-F2-007`, and a contract's own header has its name in capitals.
    aliases: unique([label, label.toUpperCase(), label.replace('TASK-FASE-', 'TASK-F')]),
    kind: parts ? undefined : label.split('-')[0],
    ...writtenStatus(status?.value ?? sectionText(outline, ...STATUS_LABELS), { review: 'proposed' }),
  };
  const page = pageOf(outline, draft, fields, status ? [status] : []);
  return { ...page, title: page.title?.replace(`${label}: `, '').replace(`${label}：`, '') };
}
