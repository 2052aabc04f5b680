// Where things lie below `.planning/`.
import { groupBy } from '../../model/collections.js';
import { folderOf, inFolder, nameOf } from '../../model/paths.js';
import { ownFiles, ownMarkdown } from '../shared/own-files.js';
import type { Source } from '../source.js';

export interface Place {
  /** The package that holds `.planning/`. */
  scope: string;
  name: string;
  kind: 'requirements' | 'roadmap' | 'phase' | 'quick';
  /** Set in the archive. */
  milestone?: string;
  /** The document, or the folder's plans. */
  paths: string[];
}

export interface Layout {
  places: Place[];
  /** By the path of the plan. */
  summaries: Map<string, string>;
}

const IN_PLANNING = /^(?:(.*?)\/)?\.planning\/(.+)$/i;
const DOCUMENT = /^(?:milestones\/([^/]+)-(?=requirements))?(requirements|roadmap)\.md$/i;
const IN_PHASE = /^(?:milestones\/([^/]+)-(?=phases))?(phases|quick)\/([^/]+)\/[^/]+$/i;
const PLAN_WORD = /(?<=^|-)PLAN(?=\.md$)|(?<=-)PLAN(?=-)/i;

const isPlan = (path: string): boolean => PLAN_WORD.test(nameOf(path)) && !/-(?:OUTLINE|SUMMARY)\.md$/i.test(path);

/** `02-01` for `02-01-PLAN.md`. A folder's lone `PLAN.md` is 1. */
export const planNumber = (path: string): string =>
  nameOf(path).replace(PLAN_WORD, '').slice(0, -'.md'.length).split('-').filter(Boolean).join('-') || '1';

function placeOf(path: string): Place[] {
  const [, scope = '', below = ''] = IN_PLANNING.exec(path)!;
  const [, milestone, word, folder] = DOCUMENT.exec(below) ?? (isPlan(path) ? IN_PHASE.exec(below) : null) ?? [];
  if (!word) return [];
  const kind = word.toLowerCase().replace('phases', 'phase') as Place['kind'];
  const name = kind === 'quick' ? `quick/${folder}` : (folder ?? kind);
  return [{ scope, name: inFolder(milestone ?? '', name), kind, milestone, paths: [path] }];
}

export function layoutOf(source: Source): Layout {
  const scopes = new Set(
    ownFiles(source, source.named('roadmap.md', 'requirements.md', 'project.md'))
      .map(folderOf)
      .filter((folder) => nameOf(folder).toLowerCase() === '.planning')
      .map(folderOf),
  );
  const files = scopes.size > 0 ? ownMarkdown(source, IN_PLANNING) : [];
  const found = files.flatMap(placeOf).filter(({ scope }) => scopes.has(scope));
  const places = [...groupBy(found, ({ scope, name }) => `${scope}\n${name}`).values()].map((group) => ({
    ...group[0]!,
    paths: group.flatMap(({ paths }) => paths),
  }));

  const byLowerPath = new Map(files.map((path) => [path.toLowerCase(), path]));
  const summaries = new Map<string, string>();
  for (const plan of files.filter(isPlan)) {
    const summary = byLowerPath.get(`${folderOf(plan)}/${nameOf(plan).replace(PLAN_WORD, 'SUMMARY')}`.toLowerCase());
    if (summary) summaries.set(plan, summary);
  }
  return { places, summaries };
}
