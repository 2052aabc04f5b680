// One decision record, in any of the styles of Nygard, MADR and log4brains.
import { UnreadableFile } from '../../model/errors.js';
import { Draft } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { headingKey, Outline } from '../../parsing/markdown/outline.js';
import { isRecord } from '../../parsing/yaml.js';
import { relationsInFrontMatter, relationsOf, type Relation } from './relations.js';
import { findStatus, statusOf } from './status.js';

export const ADR = 'adr';

export interface DecisionRecord extends Page {
  relations: Relation[];
  /** How many it has of the three marks of a record: a status, a context and a decision. */
  marks: number;
}

const TITLE_NUMBER = /^(?:\[?ADR[- ]?\d+\]?|\d+(?=[.:：]| [–—-] ))\s?[.:：–—-]?\s*/i;

/** MADR's templates have braces, and some writers a full-width colon, so a header that is no YAML map is searched as text. */
function frontMatterOf(outline: Outline): Record<string, unknown> {
  try {
    const { value } = outline.frontMatter();
    if (isRecord(value)) return value;
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
  }
  const header = outline.raw.slice(0, outline.bodyLine - 1).join('\n');
  return { status: /^status[:：] *["']?([^"'\n]*)/im.exec(header)?.[1] };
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
  const inBody = findStatus(outline, undefined);
  const agrees = inBody && (inBody.line === written?.line || statusOf(inBody.text, false).status === status.status);
  const isOneWord = agrees && !inBody.sharesLine && status.status && /^\W*\p{L}+\W*$/u.test(inBody.text);
  const page = pageOf(outline, new Draft(ADR, path), status, isOneWord ? [inBody] : []);
  const keys = outline.headings.map((heading) => headingKey(heading.text));
  const has = (pattern: RegExp): boolean => keys.some((key) => pattern.test(key));
  const numbered = outline.headings.slice(0, 1).find((heading) => /^\[?ADR/i.test(heading.text));
  const title = page.title ?? (typeof frontMatter.title === 'string' ? frontMatter.title : numbered?.text);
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
