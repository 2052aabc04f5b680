import { isAscii, isUtf8 } from 'node:buffer';
import { decode } from '../git/decode.js';
import { oncePer } from '../model/collections.js';

const LARGE_BYTES = 1024 * 1024;
const CHUNK_BYTES = 8192;
const OPENING_BRACE = 0x7b;
const CARRIAGE_RETURN = 0x0d;

/** Fresh memory costs more than the copy does, so the two versions of a contract take turns in one buffer. */
let scratch: WeakRef<Buffer> | undefined;

const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** The same JSON in ASCII. A single emoji would otherwise double the size of the text, and slow all that reads it. */
function asciiJson(bytes: Buffer): string | undefined {
  const chunks: Buffer[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = Math.min(start + CHUNK_BYTES, bytes.length);
    while (end < bytes.length && bytes[end]! >= 0x80) end++;
    const chunk = bytes.subarray(start, end);
    if (isAscii(chunk)) chunks.push(chunk);
    else if (isUtf8(chunk)) chunks.push(Buffer.from(chunk.toString().replace(/[^\0-\x7f]/g, escaped)));
    else return undefined;
  }
  const size = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const spare = scratch?.deref();
  const joined = spare && spare.length >= size ? spare : Buffer.allocUnsafeSlow(size * 2);
  scratch = new WeakRef(joined);
  chunks.reduce((offset, chunk) => offset + chunk.copy(joined, offset), 0);
  return joined.toString('latin1', 0, size);
}

/** Decoded once, since a file is first looked at for its kind and then read. */
export const textOfFile = oncePer((bytes: Buffer): string => {
  const isLargeJson =
    bytes.length > LARGE_BYTES &&
    bytes[0] === OPENING_BRACE &&
    bytes[1] !== 0 &&
    !bytes.subarray(0, CHUNK_BYTES).includes(CARRIAGE_RETURN);
  return (isLargeJson ? asciiJson(bytes) : undefined) ?? decode(bytes);
});

/** The line of each offset. */
export function linesAt(text: string, offsets: readonly number[]): Map<number, number> {
  const lines = new Map<number, number>();
  let line = 1;
  let end = text.indexOf('\n');
  for (const offset of offsets.toSorted((a, b) => a - b)) {
    for (; end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) line++;
    lines.set(offset, line);
  }
  return lines;
}

export const lineAt = (text: string, offset: number): number => linesAt(text, [offset]).get(offset)!;
