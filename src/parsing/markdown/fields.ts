// Labelled values such as `**Status:** Draft`, `- Status: accepted` and `_Requirements: 1.1_`.
import { narrow } from './inline.js';
import { unwrapped } from './meaning.js';
import { headingKey, type Outline } from './outline.js';
import type { Span } from './spans.js';

/** Its span takes in the lines that the value wraps onto. */
export interface Field extends Span {
  /** The label, as `headingKey` gives it. */
  key: string;
  value: string;
  /** Its lines hold other fields too. */
  sharesLine?: boolean;
}

const LABEL = /^[\s>]{0,40}(?:[-*+] +)?([*_]{0,3})([^\s*_:|#`[][^*:|`]{0,40}?)([*_]{0,3}) ?:(?!\/\/)([*_]{0,3})/;
const STARTS_BLOCK = /^\s*(?:$|[-*+]\s|\d+[.)]\s|[#|>]|-{3})/;

function labelOf(line: string): { key: string; rest: string; closer: string } | undefined {
  const match = line.includes(':') || line.includes('：') ? LABEL.exec(narrow(line)) : null;
  if (!match) return undefined;
  const [whole, opener = '', name = '', beforeColon, afterColon = ''] = match;
  const closesAfterColon = opener !== '' && !beforeColon && afterColon !== '';
  const rest = line.slice(closesAfterColon ? whole.length : whole.length - afterColon.length);
  return { key: headingKey(name), rest, closer: beforeColon || closesAfterColon ? '' : opener };
}

export function fieldsIn(outline: Outline, { line: from, endLine: to }: Span): Field[] {
  const fields: Field[] = [];
  for (let line = from; line <= to; line++) {
    const label = labelOf(outline.visible[line - 1] ?? '');
    if (!label) continue;
    const lines = [label.rest.trim()];
    const start = line;
    for (; line < to; line++) {
      const next = outline.visible[line] ?? '';
      if (STARTS_BLOCK.test(next) || labelOf(next)) break;
      lines.push(next.trim());
    }
    const value = unwrapped(lines);
    const isEnclosed = label.closer !== '' && value.endsWith(label.closer);
    fields.push({
      key: label.key,
      value: isEnclosed ? value.slice(0, -label.closer.length).trim() : value,
      line: start,
      endLine: line,
    });
  }
  return fields;
}

export function fieldsNamed(fields: Field[], ...names: string[]): Field[] {
  const keys = names.map(headingKey);
  return fields.filter((field) => keys.includes(field.key));
}

export const fieldNamed = (fields: Field[], ...names: string[]): Field | undefined => fieldsNamed(fields, ...names)[0];

const NEXT_FIELD = / [·•|] |(?<=[.,;]) (?=\*\*[^*:]{1,30}(?::\*\*|\*\*:))/;

/** `**Date:** May · **Status:** Draft` holds two fields. What has no label stays with the field before it. */
function splitField(field: Field): Field[] {
  const [first = '', ...others] = field.value.split(NEXT_FIELD);
  const fields = [{ ...field, value: first }];
  for (const text of others) {
    const label = labelOf(text);
    if (label) fields.push({ ...field, key: label.key, value: label.rest.trim() });
    else fields.at(-1)!.value += ` · ${text}`;
  }
  return fields.length > 1 ? fields.map((each) => ({ ...each, sharesLine: true })) : [field];
}

/** The fields between the top of a file and its first section. */
export function headerFields(outline: Outline): Field[] {
  const firstSection = outline.headings.find((heading, index) => index > 0 && heading.level > 1);
  const end = outline.title ? firstSection : outline.headings[0];
  return fieldsIn(outline, { line: outline.bodyLine, endLine: end ? end.line - 1 : outline.raw.length }).flatMap(
    splitField,
  );
}

/** A field's value with the list below it, where its own line holds nothing. */
export function valueWithList(outline: Outline, field: Field): string {
  if (field.value !== '') return field.value;
  const [own] = outline.itemsIn({ line: field.line, endLine: field.line });
  if (own) return outline.meaning(field.line + 1, own.lastLine);
  let end = field.endLine;
  for (;;) {
    let next = end + 1;
    while (outline.visible[next - 1]?.trim() === '') next++;
    const [item] = outline.itemsIn({ line: next, endLine: next });
    if (!item) return outline.meaning(field.line + 1, end);
    end = item.lastLine;
  }
}

/** What documents call their status, in the languages that were met. */
export const STATUS_LABELS = [
  'Status',
  'State',
  'Estado',
  'Estatus',
  'Situação',
  'Statut',
  'Stato',
  'Статус',
  'ステータス',
  '状態',
  '状态',
  '狀態',
  '상태',
];
