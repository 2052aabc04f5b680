import { isPrintableAscii } from '../../model/words.js';

const BULLET_AND_BOX = /^(?:[-*+]|(\d{1,9}[.)]))\s+(?:\[ {0,2}[xX~-]? {0,2}\](?!\())?/;
const RULE = /^(?:--+|=+|([-*_])(?: *\1){2,})$/;
const CLOSING_HASHES = / #+$/;
const TABLE_RULE = /^[|\s:-]+$/;
const WIDE = '[\\u3000-\\u30ff\\u3400-\\u9fff\\uff00-\\uffef]';
const ANY_WIDE = new RegExp(WIDE);
const SPACE_BETWEEN_WIDE = new RegExp(`(?<=${WIDE}) (?=${WIDE})`, 'g');
const HAS_NO_LAYOUT = /^(?:[^>#*+_=|:\d-]|- [^\s[|:-])/;

export const isTableRule = (line: string): boolean => line.includes('|') && line.includes('-') && TABLE_RULE.test(line);

/** A table's row may leave out its first and last pipe. */
export function withOuterPipes(row: string): string {
  const text = row.trim();
  if (text === '') return text;
  return `${text.startsWith('|') ? '' : '| '}${text}${text.endsWith('|') ? '' : ' |'}`;
}

/** A line without what is only layout: its indentation, its quote mark, its style of bullet, and its tick. */
export function withoutLayout(line: string): string {
  const trimmed = line.trim();
  if (trimmed === '' || HAS_NO_LAYOUT.test(trimmed)) return trimmed;
  const text = trimmed.startsWith('>') ? trimmed.replace(/^[>\s]+/, '') : trimmed;
  if (text.startsWith('#')) return text.endsWith('#') ? text.replace(CLOSING_HASHES, '') : text;
  if (RULE.test(text) || (text.includes('|') && TABLE_RULE.test(text))) return '';
  if (text.startsWith('|')) return text.replaceAll('|', ' | ');
  const bullet = BULLET_AND_BOX.exec(text);
  return bullet ? `${bullet[1] ?? '-'} ${text.slice(bullet[0].length)}` : text;
}

/** Joins wrapped lines. Japanese and Chinese wrap where there is no space. */
export function unwrapped(lines: string[]): string {
  const text = lines.filter(Boolean).join(' ').trim();
  if (isPrintableAscii(text)) return text.replace(/ {2,}/g, ' ');
  const spaced = text.replace(/\s{2,}|[^\S ]/g, ' ');
  return (ANY_WIDE.test(spaced) ? spaced.replace(SPACE_BETWEEN_WIDE, '') : spaced).normalize();
}

/** Text that looks the same is the same: accents in one form, and plain spaces for those that do not break. */
export const composed = (text: string): string =>
  isPrintableAscii(text) ? text : text.normalize().replaceAll('\u00a0', ' ');
