// A large contract in plain YAML, read ten times as fast as yaml.ts does. Whatever is unusual is left to that.
import { CORE_SCHEMA, load, type State } from 'js-yaml';
import { LIMITS } from '../../model/limits.js';
import type { Offsets, ParsedFile } from './values.js';

const EXPLICIT_KEY = /^[ -]*\?(?: |$)/m;
const LONGEST_NUMBER = 40;
const COLON = /[ \t]*:/y;
/** Numbers to one parser, and words to the other. */
const DISPUTED_NUMBER = /^(?:[-+]?0b[01]+|[-+]0[xo][\da-fA-F]+|[-+]\.\d+(?:e[-+]?\d+)?)$/;
const KEY = /^(?:"((?:[^"\\\n]|\\.)*)"|'((?:[^'\n]|'')*)'|([^\s#'"-][^\n]*?|-\S[^\n]*?)) *:(?= |\r?\n|$)/;

class Unusual extends Error {}

/** A merge, a disputed number, or a key such as `1.10` or `007`, which this parser would not keep as it is written. */
function isUnusualScalar(text: string, start: number, { result, position }: State): boolean {
  if (typeof result === 'string' && result !== '<<' && !DISPUTED_NUMBER.test(result)) return false;
  // What stands before it is white space and comments.
  const written = /\S*$/.exec(text.slice(Math.max(start, position - LONGEST_NUMBER), position).trimEnd())![0];
  COLON.lastIndex = position;
  return written === '<<' || DISPUTED_NUMBER.test(written) || (COLON.test(text) && written !== String(result));
}

/** The lines of a block mapping that stand at its own indentation. */
function keysIn(text: string, start: number, end: number): Map<string, number> {
  const keys = new Map<string, number>();
  const first = start + text.slice(start, end).search(/^(?![ \t]*#)[ \t]*\S/m);
  let at = first + text.slice(first, first + 1000).search(/\S/);
  const indent = at - text.lastIndexOf('\n', at) - 1;
  const nextLine = new RegExp(`\\n {${indent}}(?=[^\\s#])`, 'g');
  while (at < end) {
    const [, double, single, plain] = KEY.exec(text.slice(at, at + 1000)) ?? [];
    const key = double?.replace(/\\(["\\])/g, '$1') ?? single?.replaceAll("''", "'") ?? plain;
    if (key !== undefined && !keys.has(key)) keys.set(key, at);
    nextLine.lastIndex = at;
    at = nextLine.test(text) ? nextLine.lastIndex : end;
  }
  return keys;
}

/** Nothing for a text with an error, an anchor or a tag. */
export function parseLargeYaml(text: string): ParsedFile | undefined {
  if (EXPLICIT_KEY.test(text)) return undefined;
  const opened: number[] = [];
  const collections: object[] = [];
  /** Two offsets for each collection. */
  const extents: number[] = [];
  const listener = (event: 'open' | 'close', state: State & { anchor?: string | null; tag?: string | null }): void => {
    if (event === 'open') {
      if (opened.push(state.position) > LIMITS.nesting) throw new Unusual();
      return;
    }
    const start = opened.pop()!;
    if (state.anchor || (state.tag && state.tag !== '?' && !state.tag.startsWith('tag:yaml.org,2002:')))
      throw new Unusual();
    if (state.kind === 'scalar' && isUnusualScalar(text, start, state)) throw new Unusual();
    if (state.kind !== 'mapping' && state.kind !== 'sequence') return;
    // A contract may well have a property called `constructor`.
    if (state.kind === 'mapping') Object.setPrototypeOf(state.result, null);
    collections.push(state.result as object);
    extents.push(start, state.position);
  };

  const locate = (nodes: ReadonlySet<object>): Map<object, Offsets> => {
    const found = new Map<object, Offsets>();
    for (const [index, node] of collections.entries()) {
      if (!nodes.has(node)) continue;
      const [start, end] = [extents[2 * index]!, extents[2 * index + 1]!];
      found.set(node, { start, keys: Array.isArray(node) ? new Map() : keysIn(text, start, end) });
    }
    return found;
  };
  try {
    return { value: load(text, { schema: CORE_SCHEMA, listener }), locate };
  } catch {
    return undefined;
  }
}
