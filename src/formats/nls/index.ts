// NLS: `name.nl`, compiled to code, with the hashes of both in `name.nl.lock`.
import * as z from 'zod';
import { quoted, type Diagnostic } from '../../model/finding.js';
import { listed } from '../../model/words.js';
import { looseText } from '../../parsing/data.js';
import { fileSpec } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { staleLock } from '../shared/locks.js';
import { folderOf, inFolder, linkedPath, nameOf, withoutExtension } from '../../model/paths.js';
import type { Source } from '../source.js';
import { readYaml, validated } from '../../parsing/yaml.js';
import { hashesOf, NLS, readModule, type Module } from './module.js';

function readLock(text: string) {
  const units = z.record(z.string(), z.object({ source_hash: looseText })).default({});
  const schema = z.object({
    modules: z.record(z.string(), z.object({ source_hash: looseText, anlus: units })).default({}),
    targets: z.record(z.string(), z.object({ file: z.string(), hash: looseText })).default({}),
  });
  const { modules, targets } = validated(readYaml(text), schema);
  return { modules, targets: Object.values(targets) };
}
type Lock = ReturnType<typeof readLock>;

function checkSource(module: Module, lock: Lock): Diagnostic[] {
  const entries = Object.entries(lock.modules);
  const [, entry] = entries.find(([name]) => name === module.title) ?? entries[0] ?? [];
  if (entry?.source_hash && module.hashes.includes(entry.source_hash)) return [];
  const locked = new Map(Object.entries(entry?.anlus ?? {}));
  const changed = module.units.filter(
    ({ name, hash }) => !locked.has(name) || (hash && hash !== locked.get(name)!.source_hash),
  );
  const names = new Set(module.units.map((unit) => unit.name));
  const differing = [...changed.map((unit) => unit.name), ...[...locked.keys()].filter((name) => !names.has(name))];
  if (!entry?.source_hash && differing.length === 0) return [];
  const where = differing.length > 0 ? `, in ${listed(differing.map((name) => quoted(name)))}` : '';
  const message = `${quoted(nameOf(module.path))} has changed since its lock was written${where}.`;
  return [
    staleLock(
      module.path,
      changed[0]?.line ?? module.line,
      message,
      'Compile it again, and commit the lock and the generated code.',
    ),
  ];
}

/** A lock names its target from where the compiler ran: the root, the spec's folder, or a package between. */
function targetPath(source: Source, module: Module, written: string): string {
  const file = linkedPath('', written) ?? written;
  const candidates = [file];
  for (let folder = folderOf(module.path); folder !== ''; folder = folderOf(folder))
    candidates.push(inFolder(folder, file));
  return candidates.find((path) => source.has(path)) ?? file;
}

async function read(source: Source): Promise<Reading> {
  const parsed = await source.parseIfOwn(source.withExtension('.nl'), { name: 'nls-module', parse: readModule });
  const modules = [...parsed.values()].flatMap((module) => module ?? []);
  const locks = await source.parse(
    modules.map(({ path }) => `${path}.lock`),
    { name: 'nls-lock', parse: readLock },
  );
  const compiled = modules.map((module) => {
    const lock = locks.get(`${module.path}.lock`);
    return {
      module,
      lock,
      targets: lock?.targets.map(({ file, hash }) => ({ path: targetPath(source, module, file), hash })) ?? [],
    };
  });
  const generated = await source.probe(
    compiled.flatMap(({ targets }) => targets.map(({ path }) => path)),
    { name: 'nls-target', parse: hashesOf },
  );

  return mergeReadings(
    compiled.map(({ module, lock, targets }) => {
      const codePaths = targets.length > 0 ? targets.map(({ path }) => path) : undefined;
      const reading = fileSpec(NLS, withoutExtension(module.path), module, { codePaths });
      const edited = targets
        .filter(({ path, hash }) => hash && generated.get(path)?.includes(hash) === false)
        .map(({ path }) =>
          staleLock(
            path,
            1,
            `This file is generated from ${quoted(module.path)}, and differs from what its lock records.`,
            'Make the change in the spec, and compile it again.',
          ),
        );
      return {
        ...reading,
        diagnostics: [...reading.diagnostics, ...(lock ? checkSource(module, lock) : []), ...edited],
      };
    }),
  );
}

export const nls: Format = {
  name: NLS,
  lockedCodePaths: true,
  checks: { 'unresolved-reference': 'warn', 'duplicate-id': 'warn' },
  read,
};
