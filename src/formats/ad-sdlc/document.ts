// A PRD, SRS or SDS. Each defines its own families of ids, and only repeats those of the others.
import * as z from 'zod';
import { unique, uniqueBy } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { looseText } from '../../parsing/data.js';
import { cited, Draft, THIS_SPEC } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import {
  headingDefinitions,
  inFileOrder,
  opening,
  rowDefinitions,
  textOf,
  type Definition,
} from '../../parsing/markdown/definitions.js';
import { fieldNamed, fieldsIn, fieldsNamed, headerFields, type Field } from '../../parsing/markdown/fields.js';
import { plain } from '../../parsing/markdown/inline.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { linesOf, spanOf } from '../../parsing/markdown/spans.js';
import { tableField } from '../../parsing/markdown/tables.js';
import { nameOf } from '../../model/paths.js';
import { writtenStatus } from '../shared/status-line.js';
import { validated } from '../../parsing/yaml.js';

export const AD_SDLC = 'ad-sdlc';

const FAMILIES: Record<string, RegExp> = {
  PRD: opening(String.raw`N?FR-\d{3}`),
  SRS: opening(String.raw`(?:SF|UC)-\d{3}`),
  SDS: opening(String.raw`CMP-\d{3}`),
};
const DOCUMENT_ID = /[A-Z]{3}-[\w-]+/;
const UNCHECKED = 0.9;

/** Overview and traceability tables start their rows with the same ids, and define nothing. */
function definitionsOf(outline: Outline, kind: string): Definition[] {
  const pattern = FAMILIES[kind]!;
  const repeats = linesOf(
    outline.headings.filter(({ level, text }) => level > 1 && /traceab|overview|matrix|summary/i.test(text)),
  );
  const rows = kind === 'PRD' ? rowDefinitions(outline, pattern).filter(({ line }) => !repeats.has(line)) : [];
  return inFileOrder(uniqueBy([...headingDefinitions(outline, pattern), ...rows], ({ id }) => id));
}

function linkSources(draft: Draft, node: Node, fields: Field[]): void {
  const stated = fieldsNamed(fields, 'Source', 'Source Feature', 'Source Features', 'Source Requirements');
  const text = stated.length > 0 ? stated.map(({ value }) => value).join(' ') : node.text!;
  const ids = text.match(node.kind === 'SF' ? /\bN?FR-\d{3}\b/g : /\b(?:SF|UC)-\d{3}\b/g) ?? [];
  for (const id of unique(ids))
    draft.link('implements', node.id, cited(id), stated[0]?.line ?? node.line, stated.length > 0 ? 1 : 0.8);
}

/** The format's own tool does not check these, so a wrong one is no fault. */
function linkDependencies(draft: Draft, node: Node, fields: Field[]): void {
  for (const { value, line } of fieldsNamed(fields, 'Depends on')) {
    for (const id of /^none/i.test(value) ? [] : (value.match(/\bSF-\d{3}\b/g) ?? []))
      draft.link('depends_on', node.id, cited(id), line, UNCHECKED);
  }
}

/** A cell of its row, or a field of its own. Prose and schemas name priorities too. */
function priorityOf({ form }: Definition, text: string, fields: Field[]): Node['priority'] {
  const written = form === 'row' ? text.split('|') : fieldsNamed(fields, 'Priority').map(({ value }) => value);
  const pattern = form === 'row' ? /^P[0-3](?=$| \()/ : /^P[0-3]\b/;
  return written.map((each) => pattern.exec(plain(each))?.[0]).find(Boolean) as Node['priority'];
}

/** Null for a document of this name that has neither AD-SDLC's header nor its ids. */
export function readDocument(text: string, path: string): Page | null {
  const outline = new Outline(text);
  const draft = new Draft(AD_SDLC, path);
  const kind = nameOf(path).slice(0, 3).toUpperCase();
  const definitions = definitionsOf(outline, kind);
  const hasFrontMatterId = outline.raw.slice(0, outline.bodyLine).some((line) => line.startsWith('doc_id:'));
  const writtenId = tableField(outline, 'Document ID')?.value;
  if (!hasFrontMatterId && !writtenId && definitions.length === 0) return null;
  const metadata = z.object({ doc_id: looseText, title: looseText, status: looseText });
  const frontMatter = validated(outline.frontMatter(), metadata);

  let feature: Node | undefined;
  for (const definition of definitions) {
    const { id, title, line } = definition;
    const family = id.split('-')[0]!;
    const own = textOf(outline, definition, FAMILIES[kind]!, definitions);
    const fields = definition.form === 'heading' ? fieldsIn(outline, outline.ownSpan(outline.headingAbove(line)!)) : [];
    const node = draft.part(family === 'CMP' ? 'component' : 'requirement', id, {
      ...spanOf(definition),
      title,
      text: own,
      kind: family,
      priority: priorityOf(definition, own, fields),
    });
    if (family === 'SF' || family === 'CMP') linkSources(draft, node, fields);
    if (family === 'SF') {
      feature = node;
      linkDependencies(draft, node, fieldsIn(outline, definition));
    }
    if (family === 'UC' && feature && line <= feature.endLine!) draft.link('belongs_to', node.id, feature.id, line);
  }
  for (const source of ['Source PRD', 'Source SRS'].flatMap((name) => tableField(outline, name) ?? [])) {
    const [id] = DOCUMENT_ID.exec(source.value) ?? [];
    if (id) draft.link('relates_to', THIS_SPEC, cited(id), source.line, UNCHECKED);
  }

  const statusField = tableField(outline, 'Status') ?? fieldNamed(headerFields(outline), 'Status');
  const status = writtenStatus(frontMatter.status ?? statusField?.value, {
    review: 'proposed',
    'in review': 'proposed',
  });
  const label = frontMatter.doc_id ?? DOCUMENT_ID.exec(writtenId ?? nameOf(path).slice(0, 'PRD-001'.length))?.[0];
  // How far the work has come is progress, like the status.
  const progress = [statusField, tableField(outline, 'Implementation')].flatMap((field) => field ?? []);
  const page = pageOf(outline, draft, { kind, label, aliases: label ? [label] : undefined, ...status }, progress);
  return { ...page, title: frontMatter.title ?? page.title };
}
