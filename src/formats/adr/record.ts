// One decision record, in any of the styles of Nygard, MADR and log4brains.
import { UnreadableFile } from '../../model/errors.js';
import type { Node, Status } from '../../model/graph.js';
import { Draft } from '../draft.js';
import { pageOf, type Page } from '../folder-spec.js';
import { fieldNamed, headerFields, STATUS_LABELS } from '../markdown/fields.js';
import { narrow, plain } from '../markdown/inline.js';
import { headingKey, Outline } from '../markdown/outline.js';
import type { Span } from '../markdown/spans.js';
import { tableField } from '../markdown/tables.js';
import { writtenStatus } from '../status-line.js';
import { isRecord } from '../yaml.js';
import { relationsInFrontMatter, relationsOf, type Relation } from './relations.js';

export const ADR = 'adr';

export interface DecisionRecord extends Page {
  relations: Relation[];
  /** How many it has of the three marks of a record: a status, a context and a decision. */
  marks: number;
}

const WORDS: Record<string, Status> = {
  pending: 'proposed',
  'in review': 'proposed',
  'under review': 'proposed',
  adopted: 'approved',
  decided: 'approved',
  obsolete: 'deprecated',
  declined: 'rejected',
};
const TITLE_NUMBER = /^(?:\[?ADR[- ]?\d+\]?|\d+(?=[.:]| [–—-] ))\s?[.:–—-]?\s*/i;

/** MADR's templates have braces where YAML wants none, so a header that cannot be read is searched as text. */
function frontMatterOf(outline: Outline): Record<string, unknown> {
  try {
    const { value } = outline.frontMatter();
    return isRecord(value) ? value : {};
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    return { status: /^status: *["']?([^"'\n]*)/im.exec(outline.raw.slice(0, outline.bodyLine).join('\n'))?.[1] };
  }
}

/** The status as written, and the lines that hold it. */
function findStatus(
  outline: Outline,
  inFrontMatter: unknown,
): (Span & { text: string; sharesLine?: boolean }) | undefined {
  if (typeof inFrontMatter === 'string' && inFrontMatter !== '') return { text: inFrontMatter, line: 1, endLine: 0 };
  const section = outline.section(...STATUS_LABELS);
  const field = fieldNamed(headerFields(outline), ...STATUS_LABELS) ?? tableField(outline, ...STATUS_LABELS);
  if (field?.value && !(section && section.line < field.line)) return { ...field, text: field.value };
  if (section) {
    const { line, endLine } = outline.ownSpan(section);
    const lines = outline.visible.slice(line, endLine).map((text) => text.trim());
    return { text: lines.filter((text) => !/^(?:|[-=]+)$/.test(text)).join('\n'), line, endLine };
  }
  const heading = outline.headings.find(({ text }) => /^status ?:/i.test(narrow(text)));
  return heading && { text: heading.text.slice('status:'.length), line: heading.line, endLine: heading.line };
}

function statusOf(written: string, isSuperseded: boolean): Pick<Node, 'status' | 'statusText'> {
  const [first = ''] = written
    .replace(/~~[^~\n]*~~/g, '')
    .trim()
    .split('\n');
  if (/^[{[<]+[^\]]*(?:\||STATUS)/.test(first)) return {};
  const status = writtenStatus(first.replace(/^[-*+] +(?:\[x\] )?/i, '').replace(/^\W*status\W*:\W*/i, ''), WORDS);
  const saysSuperseded = /^\W*super[sc]eded\W*$/im.test(plain(written));
  if (!isSuperseded && /^\W*super[sc]eded (?:in part|partially)/i.test(first)) return { statusText: status.statusText };
  return saysSuperseded || isSuperseded ? { ...status, status: 'superseded' } : status;
}

export function readRecord(text: string, path: string): DecisionRecord {
  const outline = new Outline(text);
  const frontMatter = frontMatterOf(outline);
  const written = findStatus(outline, frontMatter.status ?? frontMatter.Status);
  const relations = [...relationsInFrontMatter(frontMatter, path), ...relationsOf(outline, path, written)];
  const status = statusOf(
    written?.text ?? '',
    relations.some(({ type, isPassive }) => type === 'supersedes' && isPassive),
  );

  // A status of one word has nothing more to show than the node's own status does.
  const isOneWord = written && !written.sharesLine && status.status && /^\W*\p{L}+\W*$/u.test(written.text);
  const page = pageOf(outline, new Draft(ADR, path), status, isOneWord ? [written] : []);
  const keys = outline.headings.map((heading) => headingKey(heading.text));
  const has = (pattern: RegExp): boolean => keys.some((key) => pattern.test(key));
  const title = page.title ?? (typeof frontMatter.title === 'string' ? frontMatter.title : undefined);
  return {
    ...page,
    title: title?.replace(TITLE_NUMBER, '') || title,
    relations,
    marks: [
      written,
      has(/^(?:[ck]onte[xs]t|problem|контекст|背景|コンテキスト|배경)/),
      has(/^(?:d[eé]cis(?:i[oó]n|ão)|entscheidung|решение|決定|决策|결정)/),
    ].filter(Boolean).length,
  };
}
