// Where things lie in an `openspec/` folder, and the ids that follow from that.
import { addTo, groupBy } from '../../model/collections.js';
import { inFolder, isMarkdown } from '../../model/paths.js';
import type { Folder } from '../../parsing/parser.js';
import { fileIn } from '../shared/folder-spec.js';
import type { Source } from '../source.js';

export interface Change extends Folder {
  name: string;
  isArchived: boolean;
}

export interface Project {
  /** The folder that holds `openspec/`. */
  scope: string;
  /** The `spec.md` of each capability. */
  capabilities: Map<string, string>;
  changes: Map<string, Change>;
  /** Files such as `specs/billing.md`, which OpenSpec does not read. */
  flatSpecs: string[];
}

const IN_OPENSPEC = /^((?:.*?\/)?)openspec\/(?=specs\/|changes\/)/i;
const IN_CHANGE = /^changes\/(archive\/)?([^/]+)\//i;
const ARCHIVE_DATE = /^\d{4}-\d\d-\d\d-(?=.)/;

const capabilityIn = (relativePath: string): string | undefined => /^specs\/(.+)\/spec\.md$/i.exec(relativePath)?.[1];

function splitAtRoot(path: string, configured: string[]): { scope: string; rest: string } | undefined {
  const match = IN_OPENSPEC.exec(path);
  if (match) return { scope: match[1]!.slice(0, -1), rest: path.slice(match[0].length) };
  const scope = configured.find((folder) => path.startsWith(`${folder}/`));
  return scope === undefined ? undefined : { scope, rest: path.slice(scope.length + 1) };
}

export function findProjects(source: Source): Project[] {
  const markdown =
    source.folders.length > 0
      ? source.withExtension('.md')
      : source.files.withExtension('.md').filter((path) => IN_OPENSPEC.test(path));
  const projects = new Map<string, Project>();
  // In their order, most files lie in the change of the file before.
  let last: { prefix: string; scope: string; files: string[] } | undefined;
  for (const path of [...markdown, ...source.named('.openspec.yaml')].sort()) {
    if (last && path.startsWith(last.prefix)) {
      if (source.isOffered(path, last.scope)) last.files.push(path);
      continue;
    }
    const { scope, rest } = splitAtRoot(path, source.folders) ?? {};
    // A capability may be called `templates`, so only the folders around `openspec/` can be ignored ones.
    if (scope === undefined || !rest || !source.isOffered(path, scope)) continue;
    if (!projects.has(scope))
      projects.set(scope, { scope, capabilities: new Map(), changes: new Map(), flatSpecs: [] });
    const { capabilities, changes, flatSpecs } = projects.get(scope)!;
    const capability = capabilityIn(rest);
    const { 0: inChange, 1: archive, 2: name = '' } = IN_CHANGE.exec(rest) ?? [];

    if (capability) capabilities.set(capability, path);
    else if (/^specs\/(?!readme|index|agents)[^/]+$/i.test(rest)) flatSpecs.push(path);
    else if (inChange && (archive || name.toLowerCase() !== 'archive')) {
      const folder = path.slice(0, path.length - rest.length + inChange.length - 1);
      if (!changes.has(folder))
        changes.set(folder, {
          name: archive ? name.replace(ARCHIVE_DATE, '') : name,
          folder,
          isArchived: !!archive,
          files: [],
        });
      last = { prefix: `${folder}/`, scope, files: changes.get(folder)!.files };
      last.files.push(path);
    }
  }
  return [...projects.values()];
}

export const mainFileOf = ({ folder, files }: Folder): string =>
  fileIn(folder, files, 'proposal.md', 'tasks.md', 'design.md') ?? files.find(isMarkdown) ?? files[0]!;

export const capabilityOfDelta = (change: Folder, path: string): string | undefined =>
  capabilityIn(path.slice(change.folder.length + 1));

/** Puts the package in front of a name that several projects use. */
export function qualifier(projects: Project[]): (project: Project, name: string) => string {
  const users = new Map<string, Project[]>();
  for (const project of projects.length > 1 ? projects : []) {
    const ofChanges = [...project.changes.values()].flatMap((change) => [
      change.name,
      ...change.files.flatMap((path) => capabilityOfDelta(change, path) ?? []),
    ]);
    for (const name of new Set([...project.capabilities.keys(), ...ofChanges])) addTo(users, name, project);
  }
  return (project, name) => ((users.get(name)?.length ?? 0) > 1 ? inFolder(project.scope, name) : name);
}

/**
 * A change goes by its name without the date, so that archiving keeps its id. One that shares its name with a
 * capability has `changes/` in front. Of several with one name, all but the latest keep their date.
 */
export function changeNames({ changes, capabilities }: Project): Map<Change, string> {
  const names = new Map<Change, string>();
  for (const [name, group] of groupBy(changes.values(), (change) => change.name)) {
    const latest = group.find((change) => !change.isArchived) ?? group.at(-1)!;
    const isCapability =
      capabilities.has(name) ||
      latest.files.some(
        (path) => path.includes(name, latest.folder.length) && capabilityOfDelta(latest, path) === name,
      );
    for (const change of group) names.set(change, change.folder.slice(change.folder.lastIndexOf('archive/')));
    names.set(latest, isCapability ? `changes/${name}` : name);
  }
  return names;
}
