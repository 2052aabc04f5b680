// One decision record, in any of the styles of Nygard, MADR and log4brains.
import { UnreadableFile } from '../../model/errors.js';
import type { Node, Status } from '../../model/graph.js';
import { Draft } from '../draft.js';
import { pageOf, type Page } from '../folder-spec.js';
import { fieldNamed, headerFields, STATUS_LABELS } from '../markdown/fields.js';
import { linksIn, narrow, plain } from '../markdown/inline.js';
import { headingKey, Outline } from '../markdown/outline.js';
import type { Span } from '../markdown/spans.js';
import { tableField } from '../markdown/tables.js';
import { linkedPath } from '../paths.js';
import { writtenStatus } from '../status-line.js';
import { isRecord } from '../yaml.js';

export const ADR = 'adr';

export interface Relation {
  type: 'supersedes' | 'relates_to';
  /** It is the other record that supersedes or amends this one. */
  isPassive: boolean;
  path?: string;
  number?: number;
  line: number;
}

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
const RELATION = /\b(part(?:ial)?ly )?(super[sc]ede|amend|extend|refine|replace)(s|e?d by)\b/gi;
const OPENS_WITH_RELATION = new RegExp(String.raw`^[\s>*_+-]{0,12}${RELATION.source}`, 'i');
const TITLE_NUMBER = /^(?:\[?ADR[- ]?\d+\]?|\d+(?=[.:]))\s?[.:–—-]?\s*/i;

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

function relationsIn(text: string, path: string, line: number): Relation[] {
  const matches = [...text.matchAll(RELATION)];
  return matches.flatMap((match, index) => {
    const clause = text.slice(match.index + match[0].length, matches[index + 1]?.index);
    const type = !match[1] && /^(?:super|replace)/i.test(match[2]!) ? 'supersedes' : 'relates_to';
    const base = { type, isPassive: match[3] !== 's', line } as const;
    const paths = linksIn(clause).flatMap((link) => linkedPath(path, link.target) ?? []);
    if (paths.length > 0) return paths.map((target): Relation => ({ ...base, path: target }));
    return [...clause.matchAll(/\bADR[- ]?(\d{1,6})\b/gi)].map((number): Relation => ({
      ...base,
      number: Number(number[1]),
    }));
  });
}

/** The status as written, and the lines that hold it. */
function findStatus(outline: Outline, inFrontMatter: unknown): (Span & { text: string }) | undefined {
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
  const saysSuperseded =
    /(?<!(?:part(?:ial)?ly|not|be) )super[sc]eded\W{0,3} ?by\b(?!\W{0,6}(?:n\/a|none|$))|^\W*super[sc]eded\W*$/im.test(
      plain(written),
    );
  return saysSuperseded || isSuperseded ? { ...status, status: 'superseded' } : status;
}

export function readRecord(text: string, path: string): DecisionRecord {
  const outline = new Outline(text);
  const frontMatter = frontMatterOf(outline);
  const written = findStatus(outline, frontMatter.status ?? frontMatter.Status);
  const relations = outline.visible.flatMap((line, index) => {
    const isInStatus = written && index + 1 >= written.line && index + 1 <= written.endLine;
    return isInStatus || OPENS_WITH_RELATION.test(line) ? relationsIn(line, path, index + 1) : [];
  });
  if (written?.endLine === 0) relations.push(...relationsIn(written.text, path, 1));
  const status = statusOf(
    written?.text ?? '',
    relations.some(({ type, isPassive }) => type === 'supersedes' && isPassive),
  );

  // A status of one word has nothing more to show than the node's own status does.
  const isOneWord = written && status.status && /^\W*\p{L}+\W*$/u.test(written.text);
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
      has(/^(?:[ck]onte[xs]t|problem|背景|コンテキスト)/),
      has(/^(?:d[eé]cisi[oó]n|entscheidung|決定|决策)/),
    ].filter(Boolean).length,
  };
}
