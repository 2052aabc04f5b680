import * as z from 'zod';
import type { Parser } from '../../parsing/parser.js';
import { once, oncePer } from '../../model/collections.js';
import { lineOf, type SyntaxNode } from '../syntax.js';
import type { Import, Toolchain } from './import.js';
import { inlineNames } from './namespaces.js';
import { folderOf } from '../../model/paths.js';
import { foldersAround, joinPath, type Project } from './project.js';

const cargoSchema = once(() => {
  const dependency = z.object({ path: z.string().optional(), workspace: z.boolean().optional() }).catch({});
  const dependencies = z.record(z.string(), dependency).catch({});
  return z.object({
    package: z.object({ name: z.string() }).optional().catch(undefined),
    lib: z.object({ name: z.string().optional(), path: z.string().optional() }).catch({}),
    dependencies,
    'dev-dependencies': dependencies,
    workspace: z.object({ dependencies }).optional().catch(undefined),
  });
});
export type CargoManifest = z.infer<ReturnType<typeof cargoSchema>>;

const cargoParser: Parser<CargoManifest | null> = {
  name: 'cargo-toml',
  async parse(text) {
    const toml = await import('smol-toml');
    try {
      return cargoSchema().parse(toml.parse(text));
    } catch {
      return null;
    }
  },
};

/** Every manifest by its folder. */
export const cargoManifests = oncePer(async (project: Project) => {
  const parsed = await project.parse(project.named('Cargo.toml'), cargoParser);
  return new Map([...parsed].flatMap(([path, manifest]) => (manifest ? [[folderOf(path), manifest] as const] : [])));
});

/** `use a::{b, c::d}` has the paths `a::b` and `a::c::d`. */
function pathsOf(node: SyntaxNode | null): string[] {
  if (!node || node.type.endsWith('comment')) return [];
  if (node.type === 'use_list') return node.namedChildren.flatMap(pathsOf);
  if (node.type === 'use_as_clause') return pathsOf(node.childForFieldName('path'));
  if (node.type !== 'scoped_use_list') return [node.text.replace(/\s|^::|::\*$/g, '')];
  const prefix = pathsOf(node.childForFieldName('path'));
  return pathsOf(node.childForFieldName('list')).map((rest) => [...prefix, rest].join('::').replace(/::self$/, ''));
}

/** Inside `mod tests { … }`, the first `super` is still this file. */
function seenFromFile(path: string, node: SyntaxNode): string {
  let result = path;
  for (let around = node.parent; around; around = around.parent) {
    if (around.type !== 'mod_item') continue;
    result = result.startsWith('super::super') ? result.slice('super::'.length) : result.replace(/^super\b/, 'self');
  }
  return result;
}

function importsIn(root: SyntaxNode): Import[] {
  const statements = root.descendantsOfType(['use_declaration', 'extern_crate_declaration']).flatMap((node) => {
    const paths = pathsOf(node.childForFieldName('argument') ?? node.childForFieldName('name'));
    return paths.map((path) => ({ specifier: seenFromFile(path, node), line: lineOf(node) }));
  });
  const statementLines = new Set(
    root.descendantsOfType('use_declaration').flatMap((node) => {
      return Array.from(
        { length: node.endPosition.row - node.startPosition.row + 1 },
        (_, offset) => lineOf(node) + offset,
      );
    }),
  );
  const inline = inlineNames(
    root,
    ['scoped_identifier', 'scoped_type_identifier'],
    /^(?!super|self)[a-z]\w*(?:::\w+)+/,
  );
  return [...statements, ...inline.filter(({ line }) => !statementLines.has(line))];
}

const asIdentifier = (name: string | undefined): string | undefined => name?.replaceAll('-', '_');

function crateFolder(name: string, from: string, manifests: Map<string, CargoManifest>): string | undefined {
  const [home, ...outer] = foldersAround(from).filter((folder) => manifests.has(folder));
  const own = home === undefined ? undefined : manifests.get(home);
  const named = (table: CargoManifest['dependencies'] = {}) =>
    Object.entries(table).find(([key]) => asIdentifier(key) === name)?.[1];
  const declared = named({ ...own?.['dev-dependencies'], ...own?.dependencies });
  if (declared?.path) return joinPath(home!, declared.path);
  for (const folder of declared?.workspace ? [home!, ...outer] : []) {
    const shared = named(manifests.get(folder)?.workspace?.dependencies);
    if (shared?.path) return joinPath(folder, shared.path);
  }
  if (declared) return undefined;
  return [...manifests].find(([, manifest]) => asIdentifier(manifest.lib.name ?? manifest.package?.name) === name)?.[0];
}

/** The deepest module file along a path. */
function moduleFile(folder: string, names: string[], project: Project): string | undefined {
  for (let length = names.length; length >= 0; length--) {
    const path = joinPath(folder, ...names.slice(0, length));
    const file = [`${path}.rs`, `${path}/mod.rs`, `${path}/lib.rs`, `${path}/main.rs`].find((each) =>
      project.has(each),
    );
    if (file) return file;
  }
  return undefined;
}

async function resolve(specifier: string, from: string, project: Project): Promise<string[]> {
  const [first = '', ...rest] = specifier.split('::');
  const manifests = await cargoManifests(project);
  const sourceFolder = (crate: string): string =>
    folderOf(joinPath(crate, manifests.get(crate)?.lib.path ?? 'src/lib.rs'));
  const ownModule = from.replace(/(?:^|\/)(?:mod|lib|main)\.rs$|\.rs$/, '');
  const within = (folder: string, names: string[]): string[] => [moduleFile(folder, names, project) ?? folder];

  if (first === 'self' || first === 'super') {
    const names = [first, ...rest].filter((name) => name !== 'self');
    const ups = names.filter((name) => name === 'super').length;
    return within(joinPath(ownModule, '../'.repeat(ups)), names.slice(ups));
  }
  if (first === 'crate') {
    const home = foldersAround(from).find((folder) => manifests.has(folder));
    return within(
      home === undefined ? (/^(?:.*\/)?src(?=\/)/.exec(from)?.[0] ?? folderOf(from)) : sourceFolder(home),
      rest,
    );
  }
  const isChildModule = [`${first}.rs`, `${first}/mod.rs`].some((file) => project.has(joinPath(ownModule, file)));
  if (isChildModule) return within(ownModule, [first, ...rest]);
  const crate = crateFolder(first, from, manifests);
  return crate === undefined ? [] : within(sourceFolder(crate), rest);
}

export const rust: Toolchain = { importsIn, resolve };
