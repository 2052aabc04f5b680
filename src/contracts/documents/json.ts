import { UnreadableContract } from '../errors.js';
import { lineAt } from '../text.js';
import { member, type Offsets, type ParsedFile } from './values.js';

interface Frame {
  node: unknown;
  /** Only for a node that is looked for. */
  offsets?: Offsets;
  /** Only in an array. */
  index?: number;
  key?: string;
  keyStart: number;
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); ; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text[end - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return end;
  }
}

/** Walks valid JSON beside its parsed value. A syntax tree of a large contract would cost far more than the comparison. */
function locate(text: string, root: unknown, wanted: ReadonlySet<object>): Map<object, Offsets> {
  const found = new Map<object, Offsets>();
  const stack: Frame[] = [];
  let frame: Frame = { node: { root }, key: 'root', keyStart: 0 };
  const marks = /["{}[\],]/g;

  while (marks.test(text)) {
    const at = marks.lastIndex - 1;
    const char = text[at];
    if (char === '"') {
      const end = endOfString(text, at);
      marks.lastIndex = end + 1;
      if (frame.index !== undefined || frame.key !== undefined) continue;
      const raw = text.slice(at + 1, end);
      frame.key = raw.includes('\\') ? (JSON.parse(`"${raw}"`) as string) : raw;
      frame.keyStart = at;
      frame.offsets?.keys.set(frame.key, at);
    } else if (char === ',') {
      if (frame.index === undefined) frame.key = undefined;
      else frame.index++;
    } else if (char === '{' || char === '[') {
      const node = member(frame.node, frame.key ?? String(frame.index));
      const start = frame.index === undefined ? frame.keyStart : at;
      const offsets = wanted.has(node as object) ? { start, keys: new Map<string, number>() } : undefined;
      if (offsets) found.set(node as object, offsets);
      stack.push(frame);
      frame = { node, offsets, index: char === '[' ? 0 : undefined, key: undefined, keyStart: at };
    } else {
      frame = stack.pop()!;
    }
  }
  return found;
}

export function parseJson(text: string): ParsedFile | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return { value, locate: (nodes) => locate(text, value, nodes) };
  } catch {
    return undefined;
  }
}

/** Says what is wrong with a text that `parseJson` refused. Node's own message often has no position. */
export async function jsonError(path: string, text: string): Promise<UnreadableContract> {
  const { visit, printParseErrorCode } = await import('jsonc-parser');
  let error = new UnreadableContract('It is not valid JSON.', path);
  const onError = (cause: number, offset: number): never => {
    const words = printParseErrorCode(cause)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    error = new UnreadableContract(`It is not valid JSON: ${words}.`, path, lineAt(text, offset));
    throw error;
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch {
    // The first fault ends the walk.
  }
  return error;
}
