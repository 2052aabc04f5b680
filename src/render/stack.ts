// Node's own source maps would be read at every start. These are read only when there is a stack to show.
import { readFileSync } from 'node:fs';
import type { SourceMapPayload } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** `x_escapes` has the places where the build put a `\uXXXX` for one character, after it made the map. */
type Payload = SourceMapPayload & { x_escapes?: [line: number, column: number][] };
type Locate = (line: number, column: number) => string | undefined;

const ESCAPE_GROWTH = 5;
const FRAME = /^( +at (?:async )?(?:[^(\n]*\()?)(.+):(\d+):(\d+)(\)?)$/gm;

const locators = new Map<string, Locate>();

function locatorOf(bundle: string): Locate {
  const payload = JSON.parse(readFileSync(`${bundle}.map`, 'utf8')) as Payload;
  // Importing this would cost every start some milliseconds.
  const { SourceMap } = process.getBuiltinModule('node:module');
  const map = new SourceMap(payload);
  return (line, column) => {
    let unescaped = column;
    for (const [escapeLine, escapeColumn] of payload.x_escapes ?? []) {
      if (escapeLine === line && escapeColumn < unescaped) unescaped -= ESCAPE_GROWTH;
    }
    const entry = map.findEntry(line, unescaped);
    if (!('originalSource' in entry) || !entry.originalSource) return undefined;
    return `${entry.originalSource.replace(/^(?:\.\.\/)+/, '')}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  };
}

function sourcePlace(place: string, line: number, column: number): string | undefined {
  try {
    const ownFolder = dirname(fileURLToPath(import.meta.url));
    const bundle = place.startsWith('file:') ? fileURLToPath(place) : resolve(ownFolder, place);
    // A message can hold lines that look like frames, so only our own files are opened.
    if (relative(ownFolder, dirname(bundle)) !== '') return undefined;
    if (!locators.has(bundle)) locators.set(bundle, locatorOf(bundle));
    return locators.get(bundle)!(line - 1, column - 1);
  } catch {
    return undefined;
  }
}

/** An error's stack, with each place in a bundle given as its place in the source. */
export function sourceStack(error: Error): string {
  return (error.stack ?? error.message).replace(
    FRAME,
    (frame, lead: string, file: string, line: string, column: string, end: string) => {
      const place = sourcePlace(file, Number(line), Number(column));
      return place ? `${lead}${place}${end}` : frame;
    },
  );
}
