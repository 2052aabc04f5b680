import { unique } from '../../model/collections.js';
import type { Parser } from '../../parsing/parse-cache.js';
import type { Source } from '../source.js';

const trackedFile: Parser<string | null> = {
  name: 'openspec-schema',
  parse: (text) => /^ +tracks: *["']?([\w./-]+)/m.exec(text)?.[1]?.toLowerCase() ?? null,
};

/** The names that a change's task file may have. A custom schema names its own under `apply.tracks`. */
export async function taskFileNames(source: Source): Promise<string[]> {
  const schemas = source.named('schema.yaml').filter((path) => /(?:^|\/)schemas\/[^/]+\/schema\.yaml$/.test(path));
  const tracked = [...(await source.probe(schemas, trackedFile)).values()];
  return unique(['tasks.md', ...tracked.flatMap((name) => name ?? [])]);
}
