// What items in documents and tags in code have in common.
import { unique } from '../../model/collections.js';

export const OPENFASTTRACE = 'openfasttrace';

/** A claim to cover a revision of an item. */
export interface Coverage {
  /** The covering item, where that is a node. */
  by?: string;
  /** `dangling-trace` checks the id and revision of a tag that is no item. */
  isPlainTag?: boolean;
  /** The types that a line such as `dsn --> impl : req~a~1` hands the coverage on to. */
  handsOnTo?: string[];
  type: string;
  target: string;
  revision: number;
  path: string;
  line: number;
}

export const NAME = String.raw`\p{L}[\p{L}\p{N}_-]{0,200}(?:\.[\p{L}\p{N}_-]{1,200}){0,20}`;
export const ID = String.raw`([A-Za-z]{1,20})~(${NAME})~(\d{1,9})`;

export const itemId = (type: string, name: string): string => `${OPENFASTTRACE}:${type}~${name}`;

export const wordsIn = (text: string): string[] =>
  unique(text.match(/[\p{L}\p{N}_.]+(?:-[\p{L}\p{N}_.]+)*/gu) ?? []).sort();

export function withoutSwitchedOff(text: string): string {
  if (!text.includes('oft:off')) return text;
  let isOff = false;
  const lines = text.split('\n').map((line) => {
    const [, state] = /^\W{0,12}oft:(on|off)\b/.exec(line) ?? [];
    if (state) isOff = state === 'off';
    return state || isOff ? '' : line;
  });
  return lines.join('\n');
}
