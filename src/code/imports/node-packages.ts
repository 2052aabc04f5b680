import * as z from 'zod';
import type { Parser } from '../../parsing/parser.js';
import { isRecord, readYaml } from '../../parsing/yaml.js';
import { once, oncePer } from '../../model/collections.js';
import { anyGlob } from '../../model/globs.js';
import { folderOf } from '../../model/paths.js';
import { foldersAround, joinPath, type Project } from './project.js';
import { lookUp } from './wildcard-map.js';

const manifestSchema = once(() => {
  const globs = z.array(z.string());
  const ranges = z.record(z.string(), z.string()).catch({});
  return z.object({
    name: z.string().optional().catch(undefined),
    main: z.string().optional().catch(undefined),
    workspaces: z.union([globs, z.object({ packages: globs }).transform((value) => value.packages)]).catch([]),
    dependencies: ranges,
    devDependencies: ranges,
    imports: z.unknown().optional(),
    exports: z.unknown().optional(),
  });
});
export type NodeManifest = z.infer<ReturnType<typeof manifestSchema>>;

const manifestParser: Parser<NodeManifest | null> = {
  name: 'package-json',
  parse(text) {
    try {
      return manifestSchema().parse(JSON.parse(text));
    } catch {
      return null;
    }
  },
};

const workspaceFileParser: Parser<string[]> = {
  name: 'node-workspace',
  parse: (text) => z.object({ packages: z.array(z.string()) }).safeParse(readYaml(text).value).data?.packages ?? [],
};

/** Every package by its folder, and the folders of the workspaces' members by their names. */
export const nodePackages = oncePer(async (project: Project) => {
  const parsed = await project.parse(project.named('package.json'), manifestParser);
  const manifests = new Map(
    [...parsed].flatMap(([path, manifest]) => (manifest ? [[folderOf(path), manifest] as const] : [])),
  );
  const workspaceFiles = await project.parse(project.named('pnpm-workspace.yaml', 'lerna.json'), workspaceFileParser);
  const workspaces = [
    ...[...manifests].map(([folder, manifest]) => ({ folder, members: manifest.workspaces })),
    ...[...workspaceFiles].map(([path, members]) => ({ folder: folderOf(path), members })),
  ];
  const isMember = anyGlob(
    workspaces.flatMap(({ folder, members }) =>
      members.map(
        (glob) => (glob.startsWith('!') ? '!' : '') + joinPath(folder, glob.replace(/^!/, ''), 'package.json'),
      ),
    ),
  );
  const members = new Map<string, string>();
  for (const [folder, { name }] of manifests)
    if (name && isMember(joinPath(folder, 'package.json'))) members.set(name, folder);
  return { manifests, members };
});

function leavesOf(conditions: unknown): string[] {
  if (typeof conditions === 'string') return [conditions];
  return typeof conditions === 'object' && conditions !== null ? Object.values(conditions).flatMap(leavesOf) : [];
}

function subpathTargets(map: unknown, subpath: string): string[] {
  const hasSubpaths = isRecord(map) && Object.keys(map).some((key) => /^[.#]/.test(key));
  const entries = Object.entries(hasSubpaths ? map : { '.': map }).map(([key, value]) => [key, leavesOf(value)]);
  return lookUp(Object.fromEntries(entries) as Record<string, string[]>, subpath)?.targets ?? [];
}

/** The paths that a bare specifier may name in a package of this repository, the likeliest first. */
export async function packageTargets(specifier: string, from: string, project: Project): Promise<string[]> {
  const { manifests, members } = await nodePackages(project);
  const home = foldersAround(from).find((folder) => manifests.has(folder));
  const own = home === undefined ? undefined : manifests.get(home);
  if (specifier.startsWith('#')) {
    const targets = subpathTargets(own?.imports, specifier).filter((target) => target.startsWith('.'));
    return targets.map((target) => joinPath(home!, target));
  }

  const [, name = '', subpath = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
  const range = { ...own?.devDependencies, ...own?.dependencies }[name];
  const linked = /^(?:file|link|portal):(.+)/.exec(typeof range === 'string' ? range : '')?.[1];
  const folder = linked ? joinPath(home!, linked) : (members.get(name) ?? (own?.name === name ? home : undefined));
  if (folder === undefined) return [];
  const manifest = manifests.get(folder);
  const entries = subpath ? [subpath, `src${subpath}`] : [manifest?.main ?? 'index', 'src/index', 'package.json'];
  return [...subpathTargets(manifest?.exports, `.${subpath}`), ...entries].map((entry) => joinPath(folder, entry));
}
