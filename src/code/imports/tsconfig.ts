import { parse as parseJsonWithComments } from 'jsonc-parser';
import * as z from 'zod';
import type { Parser } from '../../parsing/parser.js';
import { listOf } from '../../parsing/yaml.js';
import { once, oncePer } from '../../model/collections.js';
import { packageTargets } from './node-packages.js';
import { folderOf } from '../../model/paths.js';
import { foldersAround, joinPath, type Project } from './project.js';
import { lookUp } from './wildcard-map.js';

const schema = once(() =>
  z.object({
    extends: listOf(z.string()).catch([]),
    references: z.array(z.object({ path: z.string() })).catch([]),
    compilerOptions: z
      .object({ baseUrl: z.string().optional(), paths: z.record(z.string(), z.array(z.string())).optional() })
      .catch({}),
  }),
);

const parser: Parser<z.infer<ReturnType<typeof schema>> | null> = {
  name: 'tsconfig',
  parse: (text) => schema().safeParse(parseJsonWithComments(text, [], { allowTrailingComma: true })).data ?? null,
};

interface Aliases {
  baseUrl?: string;
  /** With the folder of the file that sets them. */
  paths?: { map: Record<string, string[]>; folder: string };
}

async function configNamed(name: string, from: string, project: Project): Promise<string | undefined> {
  const paths = name.startsWith('.') ? [joinPath(folderOf(from), name)] : await packageTargets(name, from, project);
  const candidates = paths.flatMap((path) => [path, `${path}.json`, joinPath(path, 'tsconfig.json')]);
  return candidates.find((path) => project.has(path) && !path.endsWith('package.json'));
}

async function readAliases(path: string | undefined, project: Project, seen: Set<string>): Promise<Aliases> {
  if (path === undefined || seen.has(path)) return {};
  seen.add(path);
  const config = (await project.parse([path], parser)).get(path);
  if (!config) return {};
  const folder = folderOf(path);
  let aliases: Aliases = {};
  for (const name of config.extends) {
    aliases = { ...aliases, ...(await readAliases(await configNamed(name, path, project), project, seen)) };
  }
  const { baseUrl, paths } = config.compilerOptions;
  if (baseUrl !== undefined) aliases.baseUrl = joinPath(folder, baseUrl);
  if (paths) aliases.paths = { map: paths, folder };

  // A solution-style config keeps its settings in the files beside it.
  for (const reference of config.references) {
    const sibling = await configNamed(`./${reference.path}`, path, project);
    if (aliases.paths || sibling === undefined || folderOf(sibling) !== folder) continue;
    aliases = { ...aliases, ...(await readAliases(sibling, project, seen)) };
  }
  return aliases;
}

const aliasesByConfig = oncePer((_: Project) => new Map<string, Promise<Aliases>>());

/** Where an alias leads. The `possible` paths count only if a file is there, because a package may have that name. */
export async function aliasTargets(
  specifier: string,
  from: string,
  project: Project,
): Promise<{ certain: string[]; possible: string[] }> {
  const nearest = foldersAround(from)
    .flatMap((folder) => ['tsconfig.json', 'jsconfig.json', 'tsconfig.base.json'].map((name) => joinPath(folder, name)))
    .find((path) => project.has(path));
  if (nearest === undefined) return { certain: [], possible: [] };
  const known = aliasesByConfig(project);
  if (!known.has(nearest)) known.set(nearest, readAliases(nearest, project, new Set()));
  const { baseUrl, paths } = await known.get(nearest)!;

  const match = paths && lookUp(paths.map, specifier);
  const mapped = (match?.targets ?? []).map((target) =>
    target.startsWith('${configDir}')
      ? joinPath(folderOf(nearest), target.replace('${configDir}', ''))
      : joinPath(baseUrl ?? paths!.folder, target),
  );
  const inRepository = mapped.filter((path) => !path.includes('node_modules/'));
  const fromBase = baseUrl === undefined ? [] : [joinPath(baseUrl, specifier)];
  return match?.key === '*'
    ? { certain: [], possible: [...inRepository, ...fromBase] }
    : { certain: inRepository, possible: fromBase };
}
