// OpenSpec: main specs in `openspec/specs/`, and proposals that change them in `openspec/changes/`.
import { remembering, unique } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import type { Delta } from '../../model/graph.js';
import { listed, plural } from '../../model/words.js';
import { Draft, THIS_SPEC } from '../shared/draft.js';
import { fileIn, fileSpec, folderSpec, pageOf, parsedOf, PROSE_PAGE, type Page } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { addChecklist } from '../shared/checklist.js';
import { Outline } from '../../parsing/markdown/outline.js';
import type { Parser } from '../../parsing/parser.js';
import { isMarkdown, nameOf } from '../../model/paths.js';
import type { Source } from '../source.js';
import { pathsIn } from '../shared/task-words.js';
import { archivedChange, isOwnDocument, summaryOf } from './archive.js';
import {
  capabilityOfDelta,
  changeNames,
  findProjects,
  mainFileOf,
  qualifier,
  type Change,
  type Project,
} from './layout.js';
import { DELTA_HEADING, OPENSPEC, readDeltas, readMainSpec, type SpecPage } from './requirements.js';
import { taskFilesOf, withDistinctTasks } from './schemas.js';

const tasksPage: Parser<Page> = {
  name: 'openspec-tasks',
  parse(text, path) {
    const outline = new Outline(text);
    const draft = new Draft(OPENSPEC, path);
    addChecklist(draft, outline);
    return pageOf(outline, draft);
  },
};

const proposalPage: Parser<Page> = {
  name: 'openspec-proposal',
  parse(text, path) {
    const outline = new Outline(text);
    const impact = outline.section('Impact');
    const named = impact ? pathsIn(outline.meaning(impact.line + 1, impact.endLine)) : [];
    const codePaths = named.filter((file) => !isOwnDocument(file));
    const page = pageOf(outline, new Draft(OPENSPEC, path), { codePaths });
    return { ...page, title: page.title?.replace(/^(?:change|proposal)[:：] ?/i, '') };
  },
};

const skipsSpecs: Parser<boolean> = { name: 'openspec-skip', parse: (text) => /^skip_specs: *true\b/im.test(text) };

interface Parsed {
  mainSpecs: Map<string, SpecPage>;
  deltas: Map<string, SpecPage>;
  pages: Map<string, Page>;
  skips: Map<string, boolean>;
}

/** MODIFIED replaces the whole requirement, so a scenario that it leaves out is lost on archiving. */
function reportDroppedScenarios(draft: Draft, page: SpecPage, main: SpecPage | undefined): void {
  const current = new Map(main?.scenarios);
  const kept = new Map(page.scenarios);
  const oldNames = new Map(page.deltas.map((delta) => [delta.renamedTo, delta.target]));
  for (const delta of page.deltas.filter(({ operation }) => operation === 'modified')) {
    const stays = new Set(kept.get(delta.target));
    const dropped = (current.get(oldNames.get(delta.target) ?? delta.target) ?? []).filter((name) => !stays.has(name));
    if (dropped.length === 0) continue;
    const names = listed(dropped.map((name) => quoted(name)));
    const message = `This version of ${quoted(delta.title)} leaves out ${plural(dropped.length, 'scenario')} of the main spec: ${names}.`;
    draft.report(
      'dropped-scenario',
      delta,
      message,
      'MODIFIED replaces the whole requirement. Copy in each scenario that should stay.',
    );
  }
}

/** A file below a change's `specs/` that archiving would ignore, and that no other finding explains. */
function isLostDelta(change: Change, path: string, { deltas, pages }: Parsed): boolean {
  const page = deltas.get(path);
  if (page) return page.deltas.length + page.diagnostics.length === 0;
  const isMeantAsSpec = path.startsWith(`${change.folder}/specs/`) || /\/spec\.md$/i.test(path);
  const sections = isMeantAsSpec ? (pages.get(path)?.sections ?? []) : [];
  return sections.some(({ name }) => DELTA_HEADING.test(name));
}

function readChange(
  change: Change,
  project: Project,
  name: string,
  idOf: (name: string) => string,
  parsed: Parsed,
): Reading {
  const { folder, files, isArchived } = change;
  const main = mainFileOf(change);
  const across = new Draft(OPENSPEC, main);
  const deltaPages = parsedOf(parsed.deltas, files);
  const deltas = deltaPages.flatMap((page): Delta[] => {
    const capability = capabilityOfDelta(change, page.path)!;
    const partId = (requirement: string): string => `${idOf(capability)}#${requirement}`;
    across.link('relates_to', THIS_SPEC, idOf(capability), { path: page.path, line: 1 });
    reportDroppedScenarios(across, page, parsed.mainSpecs.get(project.capabilities.get(capability) ?? ''));
    return page.deltas.map((delta) => ({
      ...delta,
      target: partId(delta.target),
      renamedTo: delta.renamedTo && partId(delta.renamedTo),
    }));
  });
  const strayDeltaFiles = files.filter((file) => isLostDelta(change, file, parsed));
  for (const path of strayDeltaFiles) {
    const fix = 'Put the deltas in `specs/<capability>/spec.md`, under a heading such as `## ADDED Requirements`.';
    across.report('no-deltas', { path, line: 1 }, 'OpenSpec finds no delta in this file.', fix);
  }
  const isExplained = across.diagnostics.length + deltaPages.flatMap((page) => page.diagnostics).length > 0;
  if (deltas.length === 0 && !isExplained && !parsedOf(parsed.skips, files).includes(true)) {
    const fix = 'Add a delta under its `specs/`, or set `skip_specs: true` in its `.openspec.yaml`.';
    across.report('no-deltas', 1, `The change ${quoted(change.name)} changes no requirement.`, fix);
  }

  const reading = folderSpec({
    id: idOf(name),
    format: OPENSPEC,
    folder,
    files: unique([main, ...files]),
    pages: [...withDistinctTasks(folder, parsedOf(parsed.pages, files)), ...deltaPages],
    across: across.reading,
    fields: {
      kind: 'change',
      aliases: [change.name],
      ...(strayDeltaFiles.length > 0 && { strayDeltaFiles }),
      ...(isArchived
        ? { status: 'archived', edited: deltas.map(({ target, renamedTo }) => renamedTo ?? target) }
        : { status: 'proposed', deltas }),
    },
  });
  // What is archived is history, and nobody will correct it.
  return isArchived ? { ...reading, diagnostics: [] } : reading;
}

/** All that a change's reading depends on, besides its own id. */
function inputsOf(change: Change, project: Project, idOf: (name: string) => string, parsed: Parsed): unknown[] {
  const inputs: unknown[] = [];
  for (const path of change.files) {
    inputs.push(path, parsed.pages.get(path) ?? parsed.deltas.get(path) ?? parsed.skips.get(path));
    const capability = capabilityOfDelta(change, path);
    if (capability) inputs.push(idOf(capability), parsed.mainSpecs.get(project.capabilities.get(capability) ?? ''));
  }
  return inputs;
}

async function parseAll(source: Source, projects: Project[], changes: Change[]): Promise<Parsed> {
  const named = (...names: string[]): string[] =>
    changes.flatMap(({ folder, files }) => fileIn(folder, files, ...names) ?? []);
  const deltaFiles = changes.flatMap((change) => change.files.filter((path) => capabilityOfDelta(change, path)));
  const [proposals, tasks] = [named('proposal.md'), await taskFilesOf(source, changes)];
  const known = new Set([...deltaFiles, ...proposals, ...tasks]);
  const notes = changes.flatMap(({ files }) => files.filter((path) => isMarkdown(path) && !known.has(path)));

  const [mainSpecs, deltas, skips, ...pages] = await Promise.all([
    source.parse(
      projects.flatMap((project) => [...project.capabilities.values()]),
      { name: 'openspec-spec', parse: readMainSpec },
    ),
    source.parse(deltaFiles, { name: 'openspec-deltas', parse: readDeltas }),
    source.probe(named('.openspec.yaml'), skipsSpecs),
    source.parse(proposals, proposalPage),
    source.parse(tasks, tasksPage),
    source.parseOrWarn(notes, PROSE_PAGE),
  ]);
  return { mainSpecs, deltas, skips, pages: new Map(pages.flatMap((parsed) => [...parsed])) };
}

async function read(source: Source): Promise<Reading> {
  const projects = findProjects(source);
  if (projects.length === 0) return mergeReadings([]);
  const changes = projects.flatMap((project) => [...project.changes.values()]);
  // A change of the same name may take over an archived one's id, so that counts as an edit to it.
  const edited = source.editedPaths?.join('\n');
  const closed = new Set(
    changes.filter(({ isArchived, name }) => isArchived && edited !== undefined && !edited.includes(`${name}/`)),
  );
  const [parsed, archived] = await Promise.all([
    parseAll(
      source,
      projects,
      changes.filter((change) => !closed.has(change)),
    ),
    source.parseFolders([...closed], archivedChange),
  ]);
  const qualified = qualifier(projects);
  const unread = new Draft(OPENSPEC);

  const readings = projects.flatMap((project) => {
    const idOf = remembering((name) => `${OPENSPEC}:${qualified(project, name)}`);
    for (const path of project.flatSpecs) {
      const fix = `Move it to ${quoted(`${nameOf(path).slice(0, -'.md'.length)}/spec.md`)}.`;
      unread.report(
        'flat-spec',
        { path, line: 1 },
        'OpenSpec does not read a file that lies directly in `specs/`.',
        fix,
      );
    }
    const capabilities = [...project.capabilities].flatMap(([name, path]) => {
      const page = parsed.mainSpecs.get(path);
      if (!page) return [];
      const fullName = qualified(project, name);
      return source.cache.derived(path, [fullName, page], () =>
        fileSpec(OPENSPEC, fullName, page, { kind: 'capability' }),
      );
    });
    const ofChanges = [...changeNames(project)].map(([change, name]) => {
      const summary = archived.get(change.folder);
      if (summary) {
        const inputs = [idOf(name), summary, ...summary.deltas.map(({ capability }) => idOf(capability))];
        return source.cache.derived(change.folder, inputs, () => summaryOf(change, idOf(name), idOf, summary));
      }
      return source.cache.derived(change.folder, [idOf(name), ...inputsOf(change, project, idOf, parsed)], () =>
        readChange(change, project, name, idOf, parsed),
      );
    });
    return [...capabilities, ...ofChanges];
  });
  return mergeReadings([...readings, unread.reading]);
}

export const openSpec: Format = {
  name: OPENSPEC,
  folders: ['openspec/'],
  checks: {
    'no-scenario': { level: 'warn', firesWhen: 'A requirement has no scenario.' },
    'no-deltas': { level: 'warn', firesWhen: 'A change, or a spec file in one, holds no delta.' },
    'dropped-scenario': {
      level: 'warn',
      firesWhen: 'A MODIFIED delta leaves out a scenario of the main spec.',
      holdsAfterMerge: true,
    },
    'stray-delta': { level: 'warn', firesWhen: 'A main spec has the heading of a delta.' },
    'missing-section': {
      level: 'warn',
      firesWhen: 'A spec lacks a required section, or a requirement stands outside its section.',
    },
    'no-statement': { level: 'warn', firesWhen: 'A requirement is stated only in its heading, or not at all.' },
    'unpaired-rename': { level: 'warn', firesWhen: 'A FROM line has no TO line after it, or the other way round.' },
    'duplicate-id': 'warn',
    'no-shall': { level: 'info', firesWhen: 'A requirement has no SHALL or MUST.' },
    'placeholder-purpose': { level: 'info', firesWhen: "A spec's purpose is still `TBD`." },
    'flat-spec': { level: 'info', firesWhen: 'A file lies directly in `specs/`, where OpenSpec does not read it.' },
  },
  read,
};
