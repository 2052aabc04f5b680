// A `.nl` file: units such as `[late-fee]` with their fields, and braced blocks such as `@type`.
import { createHash } from 'node:crypto';
import { decodeAsSaved } from '../../git/decode.js';
import type { Section } from '../../model/graph.js';
import { Draft, THIS_SPEC } from '../shared/draft.js';
import type { Page } from '../shared/folder-spec.js';
import { narrow } from '../../parsing/markdown/inline.js';

export const NLS = 'nls';

export interface Module extends Page {
  /** Every hash that a lock may fairly hold for this text. */
  hashes: string[];
  /** Without a hash where the unit uses Japanese keywords, which the compiler translates before it hashes. */
  units: { name: string; line: number; hash?: string }[];
}

interface Block {
  head: string;
  line: number;
  endLine: number;
  body: string[];
}

const UNIT = /^\[([\p{L}_][\p{L}\p{N}_.-]*)\]$/u;
const FIELD =
  /^(purpose|returns|depends|inputs|guards|logic|edge cases|目的|返り値|戻り値|依存|入力|ガード|ロジック|エッジケース) ?: ?/i;
const ENGLISH: Record<string, string> = { 目的: 'purpose', 依存: 'depends' };
const TYPE_ALIASES: Record<string, string> = { bool: 'boolean', none: 'void' };
const BUILT_IN_TYPE = /^(?:number|string|boolean|bool|none|void|any|list|dictionary)(?=\??$| of )/i;

const hashOf = (text: string): string => `sha256:${createHash('sha256').update(text).digest('hex').slice(0, 12)}`;

/** On Windows the compiler reads UTF-8 as Windows-1252, and it keeps a byte-order mark. */
export const hashesOf = (text: string): string[] =>
  [text, `\ufeff${text}`].flatMap((saved) => [
    hashOf(saved),
    hashOf(decodeAsSaved(Buffer.from(saved), 'windows-1252')),
  ]);

function blocksOf(text: string): Block[] {
  const blocks: Block[] = [];
  let depth = 0;
  for (const [index, written] of text.split('\n').entries()) {
    const line = written.trim();
    if (line === '' || (line.startsWith('#') && depth === 0)) continue;
    if (depth === 0 && (line.startsWith('@') || UNIT.test(line)))
      blocks.push({ head: line, line: index + 1, endLine: 0, body: [] });
    else blocks.at(-1)?.body.push(line.replace(/^[•*-] */, '- '));
    if (blocks.length > 0) blocks.at(-1)!.endLine = index + 1;
    if (depth > 0 || line.startsWith('@')) depth = Math.max(0, depth + line.split('{').length - line.split('}').length);
  }
  return blocks;
}

function fieldsOf(body: string[]): Map<string, string[]> {
  const fields = new Map<string, string[]>();
  let values: string[] = [];
  for (const line of body) {
    const label = FIELD.exec(narrow(line));
    if (label)
      fields.set(ENGLISH[label[1]!] ?? label[1]!.toLowerCase(), (values = [line.slice(label[0].length).trim()]));
    else values.push(line);
  }
  return fields;
}

function inputForHash(bullet: string): string {
  const [name = '', ...rest] = bullet.slice('- '.length).split(':');
  const type = rest.join(':').split(',')[0]!.trim() || 'any';
  return `${name.trim()}:${type.replace(BUILT_IN_TYPE, (word) => TYPE_ALIASES[word.toLowerCase()] ?? word.toLowerCase())}`;
}

function addUnit(draft: Draft, name: string, { line, endLine, body }: Block): Module['units'][number] {
  const fields = fieldsOf(body);
  const [purpose = '', returns = '', depends = ''] = ['purpose', 'returns', 'depends'].map(
    (key) => fields.get(key)?.[0],
  );
  const needed = depends
    .split(/[,、]/)
    .map((each) => each.trim())
    .filter((each) => !/^(?:|none|なし)$/i.test(each));
  const aliases = name.includes('-') ? [name.replaceAll('-', '_')] : undefined;
  const node = draft.part('requirement', name, {
    title: purpose || name,
    line,
    endLine,
    text: body.join('\n'),
    aliases,
  });
  for (const other of needed) draft.link('depends_on', node.id, THIS_SPEC + other.replace(/^\[|\]$/g, ''), line);

  const inputs = (fields.get('inputs') ?? []).filter((each) => each.startsWith('- ')).map(inputForHash);
  const isEnglish = body.some((each) => /^purpose ?:/i.test(each));
  return {
    name,
    line,
    hash: isEnglish ? hashOf([name, purpose, returns, inputs.join(','), needed.join(',')].join('|')) : undefined,
  };
}

/** Null for another kind of file with this extension, such as a Dutch translation. */
export function readModule(text: string, path: string): Module | null {
  const blocks = blocksOf(text);
  const header = blocks.find(({ head }) => /^@(?:module|モジュール)\s/.test(head));
  if (!header && !blocks.some(({ head, body }) => UNIT.test(head) && fieldsOf(body).has('purpose'))) return null;
  const draft = new Draft(NLS, path);
  const units: Module['units'] = [];
  const sections: Section[] = [];
  for (const block of blocks) {
    const { head, line, endLine, body } = block;
    const unit = UNIT.exec(head)?.[1];
    const type = /^@(?:type|型)\s+([\p{L}\p{N}_]+)/u.exec(head)?.[1];
    const tested = /^@(?:test|property|テスト|性質|プロパティ)\s*\[([^\]]+)\]/.exec(head)?.[1];
    const [name = '', ...value] = head.includes('{') ? [head.split('{')[0]!.trim()] : head.split(/\s+/);
    if (unit) units.push(addUnit(draft, unit, block));
    else if (type)
      draft.part('interface', `type-${type}`, {
        title: type,
        label: type,
        line,
        endLine,
        text: [head, ...body].join('\n'),
      });
    else
      sections.push({
        name,
        line,
        text: head.includes('{') ? [head.slice(head.indexOf('{')), ...body].join('\n') : value.join(' '),
      });
    if (tested) draft.link('verifies', THIS_SPEC, THIS_SPEC + tested, line);
  }
  return {
    ...draft.reading,
    path,
    title: header?.head.split(/\s+/)[1],
    line: header?.line ?? 1,
    sections,
    units,
    hashes: hashesOf(text),
  };
}
