// Which files hold a change's tasks. A custom schema names them under `apply.tracks`, by a name or a glob.
import { globTest, isWithinLimits } from '../../model/globs.js';
import { folderOf, nameOf, withoutExtension } from '../../model/paths.js';
import type { Parser } from '../../parsing/parser.js';
import { THIS_SPEC } from '../shared/draft.js';
import { fileIn, type Page } from '../shared/folder-spec.js';
import type { Source } from '../source.js';
import type { Change } from './layout.js';

const trackedGlob: Parser<string | null> = {
  name: 'openspec-schema',
  parse: (text) => /^ +tracks: *["']?([^\s"'#]+)/m.exec(text)?.[1]?.toLowerCase() ?? null,
};

const schemaName: Parser<string | null> = {
  name: 'openspec-schema-name',
  parse: (text) => /^schema: *["']?([\w.-]+)/m.exec(text)?.[1] ?? null,
};

export async function taskFilesOf(source: Source, changes: Change[]): Promise<string[]> {
  const schemas = source.named('schema.yaml').filter((path) => /(?:^|\/)schemas\/[^/]+\/schema\.yaml$/.test(path));
  const globs = new Map<string, string>();
  for (const [path, glob] of await source.probe(schemas, trackedGlob))
    if (glob && isWithinLimits(glob)) globs.set(nameOf(folderOf(path)), glob);
  const settingsOf = ({ folder }: Change): string[] => [
    `${folder}/.openspec.yaml`,
    folder.replace(/changes\/(?:archive\/)?[^/]+$/i, 'config.yaml'),
  ];
  const chosen = await source.probe(globs.size > 0 ? changes.flatMap(settingsOf) : [], schemaName);

  return changes.flatMap((change) => {
    const { folder, files } = change;
    const [name = ''] = settingsOf(change).flatMap((path) => chosen.get(path) ?? []);
    const glob = globs.get(name);
    const tracked = glob ? files.filter((path) => globTest(glob)(path.slice(folder.length + 1).toLowerCase())) : [];
    return tracked.length > 0 ? tracked : (fileIn(folder, files, 'tasks.md', ...globs.values()) ?? []);
  });
}

/** Each file counts its tasks from 1. Where a number is taken, the later file's tasks go by the file's name too. */
export function withDistinctTasks(folder: string, pages: Page[]): Page[] {
  const taken = new Set<string>();
  return pages.map((page) => {
    const clashes = page.nodes.some(({ id }) => taken.has(id));
    for (const { id } of page.nodes) taken.add(id);
    if (!clashes) return page;
    const file = withoutExtension(page.path.slice(folder.length + 1)).replace(/\/tasks$/i, '');
    const renamed = (id: string): string => id.replace(THIS_SPEC, () => `${THIS_SPEC}${file}/`);
    return {
      ...page,
      nodes: page.nodes.map((node) => ({ ...node, id: renamed(node.id), label: `${file}/${node.label}` })),
      edges: page.edges.map((edge) => ({ ...edge, src: renamed(edge.src), dst: renamed(edge.dst) })),
    };
  });
}
