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
