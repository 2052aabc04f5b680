import { decode, isBinary } from '../git/decode.js';
import type { Snapshot } from '../git/snapshot.js';
import { isSourceFile } from '../code/languages.js';
import { quoted } from '../model/finding.js';
import { GateError } from './check.js';

/** The texts that a gate scans. A file that it cannot read is an error, because passing over it could be a wrong pass. */
export async function textsToScan(
  snapshot: Snapshot,
  paths: string[],
  side: 'base' | 'head',
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const [path, bytes] of await snapshot.read(paths)) {
    if (!Buffer.isBuffer(bytes)) {
      if (side === 'head') throw new GateError(`it cannot read ${quoted(path)}: ${bytes.message}`, { path, line: 1 });
      // A zero byte does not take a source file out of the scan.
    } else if (!isBinary(bytes) || isSourceFile(path)) texts.set(path, decode(bytes));
  }
  return texts;
}

/** Gives the line of each offset into a text. */
export function lineFinder(text: string): (offset: number) => { line: number; text: string } {
  const starts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1);
  return (offset) => {
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, text: text.slice(starts[low], starts[low + 1] ?? text.length) };
  };
}
