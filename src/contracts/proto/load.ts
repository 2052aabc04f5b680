import { importCandidates } from '../outline.js';
import { keyedBy } from '../pairs.js';
import { readSources, type Version } from '../source.js';
import type { Element, Enum, Message, ProtoFile } from './model.js';
import { parseProto } from './parse.js';

/** The files of a contract, with all that they import from the same snapshot. */
export interface ProtoSet {
  files: Map<string, ProtoFile>;
  types: Map<string, Message | Enum>;
  /** Imports that are not in the snapshot, such as those from a registry. */
  missing: Set<string>;
}

export async function loadProto({ snapshot, paths }: Version): Promise<ProtoSet> {
  const files = new Map<string, ProtoFile>();
  const missing = new Set<string>();
  let round = [...(await readSources(snapshot, paths))];
  while (round.length > 0) {
    const parsed = round.map(([path, text]) => parseProto(path, text));
    for (const file of parsed) files.set(file.path, file);
    const wanted = parsed
      .flatMap(({ imports, path }) => imports.map((name) => ({ name, candidates: importCandidates(name, path) })))
      .filter(
        ({ name, candidates }) => !name.startsWith('google/protobuf/') && !candidates.some((path) => files.has(path)),
      );
    const texts = await readSources(snapshot, new Set(wanted.flatMap(({ candidates }) => candidates)));
    const next = new Map<string, string>();
    for (const { name, candidates } of wanted) {
      const path = candidates.find((candidate) => texts.has(candidate));
      if (path === undefined) missing.add(name);
      else next.set(path, texts.get(path)!);
    }
    round = [...next];
  }
  const types = [...files.values()].flatMap(({ messages, enums }) => [...messages, ...enums]);
  return { files, missing, types: keyedBy(types, ({ fullName }) => fullName) };
}

/** The full name of a type as written in `scope`, looking from the innermost scope outwards. */
export function resolveName({ types }: ProtoSet, written: string, scope: Element): string {
  if (written.startsWith('.')) return written.slice(1);
  const steps = scope.fullName.split('.');
  for (let length = steps.length; length > 0; length--) {
    const name = `${steps.slice(0, length).join('.')}.${written}`;
    if (types.has(name)) return name;
  }
  return written;
}
