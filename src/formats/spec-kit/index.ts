// GitHub Spec Kit: `specs/001-name/` with `spec.md`, `plan.md`, `tasks.md` and `contracts/`.
import { unique } from '../../model/collections.js';
import { Draft } from '../shared/draft.js';
import {
  fileIn,
  filesByFolder,
  fileSpec,
  folderSpec,
  pageOf,
  parsedOf,
  parserByFileName,
  PROSE_PAGE,
  type Page,
} from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { Outline } from '../../parsing/markdown/outline.js';
import type { Parser } from '../../parsing/parser.js';
import { distinctNames, folderOf, inFolder, isMarkdown, nameOf } from '../../model/paths.js';
import type { Source } from '../source.js';
import { pathsIn } from '../shared/task-words.js';
import { readConstitution } from './constitution.js';
import { SPEC_KIT } from './ids.js';
import { readSpec } from './requirements.js';
import { linkRequirements, readTasks } from './tasks.js';

const CONSTITUTION = /(?:^|\/)\.specify\/memory\/constitution\.md$/i;
const TEMPLATE_WORDS = /^# +Feature Specification|^\*\*Feature Branch/im;
const OWN_IDS = /^[ \t]*[-*+] +(?:\*{0,2}N?FR-?\d{3}|\[.\] +\*{0,2}T\d{3})|^#{2,4} +User Story \d.{0,200}P\d/m;

type Likeness = 'template' | 'ids' | 'none';
const likeness: Parser<Likeness> = {
  name: 'spec-kit-likeness',
  onlyRecognises: true,
  parse(text) {
    const prose = new Outline(text).visible.join('\n');
    // A copy of the template that nobody has filled in is a feature only where features lie.
    if (prose.includes('[FEATURE NAME]')) return 'ids';
    return TEMPLATE_WORDS.test(prose) ? 'template' : OWN_IDS.test(prose) ? 'ids' : 'none';
  },
};

function readPlan(text: string, path: string): Page {
  const outline = new Outline(text);
  const isOwnDocument = (named: string): boolean => /\.md$|^\.specify\/|(?:^|\/)specs\/|^contracts\//.test(named);
  const codePaths = pathsIn(outline.visible.join('\n')).filter((named) => !isOwnDocument(named));
  return pageOf(outline, new Draft(SPEC_KIT, path), { codePaths });
}

const READERS = new Map([
  ['spec.md', readSpec],
  ['tasks.md', readTasks],
  ['plan.md', readPlan],
]);
const featurePage = parserByFileName('spec-kit-page', READERS);

// A feature may also be named by a date or a time.
const SERIAL = /^(\d{2,5})[-_](?!\d)/;

const packageOf = (folder: string): string => folderOf(folder).replace(/(?:^|\/)specs$/i, '');

/** Other tools keep a `spec.md` under `specs/` too, so the content decides. */
async function featureFolders(source: Source): Promise<string[]> {
  const folders = new Set(source.named('spec.md').map(folderOf));
  folders.delete('');
  const files = [...source.named('spec.md', 'tasks.md')].filter((path) => folders.has(folderOf(path)));
  const found = await source.probe(files, likeness);
  const isFeature = (path: string): boolean => {
    const folder = folderOf(path);
    const isNumbered = /^_?\d{2,}[-_]/.test(nameOf(folder));
    const isInSpecs = /(?:^|\/)\.?specs\//i.test(folder) && !/(?:^|\/)openspec\//i.test(folder);
    // The reader will say why it cannot be read.
    if (!found.has(path)) return isNumbered && isInSpecs;
    if (found.get(path) === 'template') return true;
    if (found.get(path) === 'ids') return isNumbered || isInSpecs || source.folders.length > 0;
    return isNumbered && isInSpecs && source.files.under(inFolder(packageOf(folder), '.specify')).length > 0;
  };
  return unique(files.filter(isFeature).map(folderOf));
}

function addContracts(draft: Draft, folder: string, contracts: string[], prose: Map<string, Page>): void {
  for (const path of contracts) {
    const page = prose.get(path);
    const label = path.slice(folder.length + 1);
    const content = isMarkdown(path) ? { sections: page?.sections } : { contracts: [path] };
    draft.part('interface', label, { title: page?.title ?? nameOf(path), path, line: page?.line ?? 1, ...content });
  }
}

async function readFeatures(source: Source): Promise<Reading[]> {
  const folders = await featureFolders(source);
  const names = distinctNames(folders, (folder) => ({ scope: packageOf(folder), name: nameOf(folder) }));
  const features = [...filesByFolder(source, folders)].map(([folder, files]) => {
    const isIn = (name: string) => (path: string) => path.toLowerCase().startsWith(`${name}/`, folder.length + 1);
    const main = [...READERS.keys()].flatMap((name) => fileIn(folder, files, name) ?? []);
    const contracts = files.filter((path) => isIn('contracts')(path) && !nameOf(path).startsWith('.'));
    const others = files.filter((path) => isMarkdown(path) && !main.includes(path) && !isIn('contracts')(path));
    // Checklists hold review items, which say nothing about the product.
    return { folder, main, contracts, others, notes: others.filter((path) => !isIn('checklists')(path)) };
  });
  const pages = await source.parse(
    features.flatMap(({ main }) => main),
    featurePage,
  );
  const prose = await source.parseOrWarn(
    features.flatMap(({ notes, contracts }) => [...notes, ...contracts.filter(isMarkdown)]),
    PROSE_PAGE,
  );

  return features.map(({ folder, main, contracts, others, notes }) => {
    const own = parsedOf(pages, main);
    const parts = own.flatMap((page) => page.nodes);
    const across = new Draft(SPEC_KIT);
    linkRequirements(
      across,
      parts.filter((part) => part.type === 'task'),
      parts.filter((part) => part.type === 'requirement'),
    );
    const digits = SERIAL.exec(nameOf(folder))?.[1];
    addContracts(across, folder, contracts, prose);
    return folderSpec({
      id: `${SPEC_KIT}:${names.get(folder)}`,
      format: SPEC_KIT,
      folder,
      files: [...main, ...others],
      pages: [...own, ...parsedOf(prose, notes)],
      across: across.reading,
      fields: {
        serial: digits ? { folder: folderOf(folder), number: Number(digits) } : undefined,
        aliases: unique([nameOf(folder), ...(own[0]?.spec?.aliases ?? [])]),
        ...(/(?:^|\/)_?archived?\//i.test(folder) && { status: 'archived' }),
      },
    });
  });
}

async function readConstitutions(source: Source): Promise<Reading[]> {
  const paths = source.named('constitution.md').filter((path) => CONSTITUTION.test(path));
  const pages = await source.parse(paths, { name: 'spec-kit-constitution', parse: readConstitution });
  return [...pages.values()].map((page) => {
    const name = inFolder(page.path.replace(CONSTITUTION, ''), '.specify/constitution');
    return fileSpec(SPEC_KIT, name, page, { type: 'doc' });
  });
}

export const specKit: Format = {
  name: SPEC_KIT,
  folders: ['specs/'],
  checks: {
    'duplicate-id': 'warn',
    'unresolved-reference': 'info',
    'needs-clarification': { level: 'info', firesWhen: 'A requirement is marked `NEEDS CLARIFICATION`.' },
  },
  read: async (source) => mergeReadings([...(await readFeatures(source)), ...(await readConstitutions(source))]),
};
