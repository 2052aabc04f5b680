// The labelled lists of ids that tie the files of the SDD pipeline together.
import type { EdgeType } from '../../model/graph.js';
import { cited, THIS_SPEC, type Draft } from '../shared/draft.js';
import { sectionText } from '../shared/folder-spec.js';
import { fieldsIn, fieldsNamed, valueWithList } from '../../parsing/markdown/fields.js';
import type { Outline } from '../../parsing/markdown/outline.js';
import type { Span } from '../../parsing/markdown/spans.js';
import { referencesIn } from './references.js';

export const INFERRED = 0.9;

const LINK_LABELS: [EdgeType, string[]][] = [
  ['implements', ['Implements', 'Implementa', 'Traceability', 'Trazabilidad', 'Requirements', 'Requisitos', 'Refs']],
  ['depends_on', ['Dependencies', 'Dependencias', 'Blocked-by']],
  ['relates_to', ['Use Case', 'Use Cases', 'Caso de uso', 'Casos de uso', 'Invariants', 'Invariantes']],
];

/** A remark may name what runs beside it, as in `None (parallel with TASK-F1-002)`. */
const withoutRemarks = (list: string): string =>
  /^(?:none|ningun[ao]|n\/a)\b/i.test(list) ? '' : list.replace(/\([^()]*\)/g, ' ');

export function addLinks(draft: Draft, outline: Outline, src: string, span: Span): void {
  const fields = fieldsIn(outline, span);
  for (const [type, labels] of LINK_LABELS) {
    for (const field of fieldsNamed(fields, ...labels)) {
      const list = valueWithList(outline, field);
      const named = type === 'depends_on' ? withoutRemarks(list) : list;
      for (const { id, isCertain } of referencesIn(named, draft.edges.length))
        draft.link(type, src, cited(id), field.line, isCertain && type !== 'relates_to' ? 1 : INFERRED);
    }
  }
}

/** For a file that is one node. Its section on traceability may be a table or prose. */
export function addFileLinks(draft: Draft, outline: Outline): void {
  addLinks(draft, outline, THIS_SPEC, outline.whole);
  const names = ['Traceability', 'Trazabilidad'];
  const section = outline.section(...names);
  for (const { id } of referencesIn(sectionText(outline, ...names) ?? ''))
    draft.link(id.startsWith('REQ') ? 'implements' : 'relates_to', THIS_SPEC, cited(id), section!.line, INFERRED);
}
