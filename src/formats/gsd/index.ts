// Get Shit Done: `.planning/` with requirements, a roadmap, and a folder of plans for each phase.
import { unique } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { folderOf, nameOf } from '../../model/paths.js';
import type { Parser } from '../../parsing/parser.js';
import { emptyReading, mergeReadings, type Format, type Reading } from '../format.js';
import { Draft } from '../shared/draft.js';
import { fileSpec, folderSpec, parsedOf, type Page } from '../shared/folder-spec.js';
import { specNames } from '../shared/own-files.js';
import { statusByProgress } from '../shared/status.js';
import type { Source } from '../source.js';
import { layoutOf, planNumber, type Place } from './layout.js';
import { linkPlans } from './links.js';
import { planFile, summaryFile, type Plan } from './plan.js';
import { GSD, readRequirements, readRoadmap } from './requirements.js';

const documentFile: Parser<Page> = {
  name: 'gsd-document',
  parse: (text, path) => (/roadmap\.md$/i.test(path) ? readRoadmap : readRequirements)(text, path),
};

const isFolder = ({ kind }: Place): boolean => kind === 'phase' || kind === 'quick';

/** The tool names a plan or its phase in each commit: `feat(02-01): …`, `fix(02): …`. */
function commitScopesOf({ kind, milestone, name, paths }: Place): string[] {
  const phase = kind === 'phase' && milestone === undefined ? /^\d[\d.]*/.exec(name)?.[0] : undefined;
  if (!phase) return [];
  const plans = paths.map(planNumber).filter((number) => number.startsWith(`${phase}-`));
  return [phase, `phase-${phase}`, ...plans].map((scope) => `(${scope})`);
}

/** `touched` is what the plan's summary lists. Only a finished plan has one. */
function planPage(
  path: string,
  { title, text, line, endLine, codePaths, wave, steps }: Plan,
  touched?: string[],
): Page {
  const draft = new Draft(GSD, path);
  const label = `task-${planNumber(path)}`;
  const shared = {
    done: touched !== undefined,
    phase: wave === undefined ? undefined : { order: wave, title: `Wave ${wave}` },
  };
  const plan = draft.part('task', label, {
    ...shared,
    kind: 'plan',
    title: title || nameOf(path),
    text,
    line,
    endLine,
    positional: false,
    codePaths: unique([...codePaths, ...(touched ?? [])]),
  });
  let previous: Node | undefined;
  for (const [index, step] of steps.entries()) {
    const node = draft.part('task', `${label}.${index + 1}`, {
      ...shared,
      ...step,
      kind: 'step',
      doneWithParent: true,
      positional: true,
    });
    draft.link('belongs_to', node.id, plan.id, step.line);
    if (previous) draft.derive('depends_on', node.id, previous.id, step.line);
    previous = node;
  }
  return { ...draft.reading, path, line, sections: [] };
}

async function read(source: Source): Promise<Reading> {
  const { places, summaries } = layoutOf(source);
  if (places.length === 0) return emptyReading();
  const pathsOf = (some: Place[]): string[] => some.flatMap(({ paths }) => paths);
  const [documents, plans, touched] = await Promise.all([
    source.parseOrWarn(pathsOf(places.filter((place) => !isFolder(place))), documentFile),
    source.parseOrWarn(pathsOf(places.filter(isFolder)), planFile),
    source.probe(summaries.values(), summaryFile),
  ]);
  const touchedBy = (plan: string): string[] | undefined =>
    summaries.has(plan) ? (touched.get(summaries.get(plan)!) ?? []) : undefined;

  const specOf = (place: Place, name: string): Reading => {
    const { kind, milestone, paths } = place;
    const archived = milestone === undefined ? undefined : ({ status: 'archived' } as const);
    if (!isFolder(place))
      return mergeReadings(parsedOf(documents, paths).map((page) => fileSpec(GSD, name, page, archived)));
    const folder = folderOf(paths[0]!);
    const status = archived ?? statusByProgress(paths.every((path) => summaries.has(path)));
    return folderSpec({
      id: `${GSD}:${name}`,
      format: GSD,
      folder,
      files: [...paths, ...parsedOf(summaries, paths)],
      pages: paths.filter((path) => plans.has(path)).map((path) => planPage(path, plans.get(path)!, touchedBy(path))),
      fields: { kind, title: nameOf(folder), aliases: [nameOf(folder), ...commitScopesOf(place)], ...status },
    });
  };

  const specs = [...specNames(places)].map(([place, name]) => ({ place, reading: specOf(place, name) }));
  const parts = specs.flatMap(({ place, reading }) =>
    reading.nodes.map((node) => ({ place, node, plan: node.kind === 'plan' ? plans.get(node.path) : undefined })),
  );
  return mergeReadings([...specs.map(({ reading }) => reading), linkPlans(parts)]);
}

export const gsd: Format = { name: GSD, folders: ['.planning/'], gatedOnRequest: true, read };
