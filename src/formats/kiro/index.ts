// Kiro and cc-sdd: `.kiro/specs/<name>/` with `requirements.md` or `bugfix.md`, `design.md` and `tasks.md`.
import * as z from 'zod';
import { unique } from '../../model/collections.js';
import { isUnder } from '../../model/globs.js';
import type { Node } from '../../model/graph.js';
import { looseText, readJson } from '../../parsing/data.js';
import { Draft } from '../shared/draft.js';
import { fileIn, filesByFolder, folderSpec, parsedOf, parserByFileName, PROSE_PAGE } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import type { Parser } from '../../parsing/parser.js';
import { distinctNames, folderOf, isMarkdown, nameOf } from '../../model/paths.js';
import type { Source } from '../source.js';
import { validated } from '../../parsing/yaml.js';
import { ccSddDesignPage, designPage } from './design.js';
import { KIRO, readBugfix, readRequirements, titleOf } from './requirements.js';
import { readWorkflowSpecs } from './spec-workflow.js';
import { linkCitations, readTasks } from './tasks.js';

const IN_KIRO = /^(?:(.*?)\/)?\.kiro\/specs\/(.+)$/i;
const ARCHIVE = /^_?archived?\//i;

const READERS = new Map([
  ['requirements.md', readRequirements],
  ['bugfix.md', readBugfix],
  ['tasks.md', readTasks],
]);
const specPage = parserByFileName('kiro-page', READERS);

const approvals: Parser<Pick<Node, 'status' | 'statusText'>> = {
  name: 'kiro-approvals',
  async parse(text) {
    // Agents write this file, and not always to the template. A field of another shape counts as none.
    const flag = z.boolean().optional().catch(undefined);
    const step = z.union([z.object({ approved: flag }).transform(({ approved }) => approved), flag]);
    const schema = z.object({
      phase: looseText,
      ready_for_implementation: flag,
      approvals: z.object({ requirements: step, design: step, tasks: step }).optional().catch(undefined),
    });
    const record = validated(await readJson(text), schema);
    if (!record.approvals && record.ready_for_implementation === undefined) return {};
    const { requirements, design, tasks } = record.approvals ?? {};
    const isApproved = record.ready_for_implementation || [requirements, design, tasks].every(Boolean);
    return { status: isApproved ? 'approved' : 'draft', statusText: record.phase };
  },
};

function splitFolder(folder: string): { scope: string; name: string } {
  const match = IN_KIRO.exec(folder);
  return match ? { scope: match[1] ?? '', name: match[2]! } : { scope: folderOf(folder), name: nameOf(folder) };
}

async function read(source: Source): Promise<Reading> {
  const isSpec = (folder: string): boolean => IN_KIRO.test(folder) || source.folders.length > 0;
  const specified = unique(source.named('requirements.md', 'bugfix.md').map(folderOf)).filter(isSpec);
  // A spec may begin with its design.
  const onlyDesigned = source
    .named('design.md')
    .map(folderOf)
    .filter((folder) => isSpec(folder) && !specified.some((other) => isUnder(folder, other) || isUnder(other, folder)));
  const folders = unique([...specified, ...onlyDesigned]);
  const names = distinctNames(folders, splitFolder);
  const specs = [...filesByFolder(source, folders)].map(([folder, files]) => {
    const named = (...wanted: string[]): string[] => wanted.flatMap((name) => fileIn(folder, files, name) ?? []);
    const [main, record] = [named(...READERS.keys()), named('spec.json')];
    const design = named('design.md');
    const notes = files.filter((path) => isMarkdown(path) && !main.includes(path) && !design.includes(path));
    return { folder, main, record, design, notes, settings: named('.config.kiro') };
  });
  const [pages, records, designs, ccSddDesigns, prose] = await Promise.all([
    source.parse(
      specs.flatMap(({ main }) => main),
      specPage,
    ),
    source.parse(
      specs.flatMap(({ record }) => record),
      approvals,
    ),
    source.parseOrWarn(
      specs.flatMap(({ design, record }) => (record.length > 0 ? [] : design)),
      designPage,
    ),
    source.parse(
      specs.flatMap(({ design, record }) => (record.length > 0 ? design : [])),
      ccSddDesignPage,
    ),
    source.parseOrWarn(
      specs.flatMap(({ notes }) => notes),
      PROSE_PAGE,
    ),
  ]);

  const readings = specs.map(({ folder, main, record, design, notes, settings }) => {
    const designed = [...parsedOf(designs, design), ...parsedOf(ccSddDesigns, design)];
    const own = [...parsedOf(pages, main), ...designed];
    const isDesignFirst = !specified.includes(folder);
    const across = new Draft(KIRO);
    linkCitations(
      across,
      own.flatMap((page) => page.nodes),
    );
    return folderSpec({
      id: `${KIRO}:${names.get(folder)}`,
      format: KIRO,
      folder,
      files: [...(isDesignFirst ? [...design, ...main] : [...main, ...design]), ...notes, ...record, ...settings],
      pages: [...own, ...parsedOf(prose, notes)],
      across: across.reading,
      fields: {
        title: titleOf(isDesignFirst ? designed[0] : own[0], folder),
        citations: designed[0]?.spec?.citations,
        aliases: [nameOf(folder)],
        ...parsedOf(records, record)[0],
        ...(ARCHIVE.test(splitFolder(folder).name) && { status: 'archived' }),
      },
    });
  });
  return mergeReadings([...readings, await readWorkflowSpecs(source, names)]);
}

export const kiro: Format = {
  name: KIRO,
  folders: ['.kiro/specs/', '.spec-workflow/specs/'],
  recordsApproval: true,
  checks: { 'unresolved-reference': 'info', 'duplicate-id': 'info' },
  read,
};
