import { decode, isMostlyText } from '../git/decode.js';
import type { Snapshot } from '../git/snapshot.js';
import { isBrokenLink } from '../git/symbolic-links.js';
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
  const listed = new Set(paths);
  // A file is scanned once, and a link that leads to no file has no text.
  const distinct = paths.filter((path) => !listed.has(snapshot.behind?.(path) ?? '') && !isBrokenLink(snapshot, path));
  for (const [path, bytes] of await snapshot.read(distinct)) {
    if (!Buffer.isBuffer(bytes)) {
      if (side === 'head') throw new GateError(`it cannot read ${quoted(path)}: ${bytes.message}`, { path, line: 1 });
    } else if (isMostlyText(bytes) || isSourceFile(path)) texts.set(path, decode(bytes));
  }
  return texts;
}
