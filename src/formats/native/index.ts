import { once } from '../../model/collections.js';
import { literalPrefix } from '../../model/globs.js';
import { isInIgnoredFolder } from '../../parsing/file-index.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import type { Parser } from '../../parsing/parser.js';
import { unreadableFile, type Source } from '../source.js';
import { brokenFolders } from './broken-folders.js';
import { readDocuments } from './documents.js';
import { defaultComponentId, defaultGateId, NATIVE, stemOf } from './ids.js';
import { readInterfaces } from './interfaces.js';
import { withNoteLinks } from './note-links.js';
import { placeholder } from './placeholder.js';

interface YamlKind {
  parser: Parser<Reading>;
  /** Other projects have folders of these names too, so a file must show that it is ours. */
  signature: Parser<boolean>;
  defaultId: (path: string) => string;
}

const signature = (name: string, pattern: RegExp): Parser<boolean> => ({ name, parse: (text) => pattern.test(text) });

// Their schemas take long to build, and a run with no such file, or a warm cache, needs neither.
const loadComponentReader = once(() => import('./component.js'));
const loadGateReader = once(() => import('./gate.js'));

const COMPONENTS: YamlKind = {
  parser: {
    name: 'native-component',
    parse: async (text, path) => (await loadComponentReader()).readComponent(text, path),
  },
  signature: signature(
    'native-component-signature',
    /\bCOMP-|^(?:owners|dependency_policy):|^paths:\s*(?:\[|-\s|[\w.]+\/)|^ +(?:provides|consumes):/im,
  ),
  defaultId: defaultComponentId,
};

const GATES: YamlKind = {
  parser: { name: 'native-gate', parse: async (text, path) => (await loadGateReader()).readGate(text, path) },
  signature: signature('native-gate-signature', /\bGATE-\d|^[^\w\n]*(?:enforced_by|applies_to)\b/im),
  defaultId: defaultGateId,
};

/** Once one file of a folder is ours, its neighbours are held to the same format. */
async function readYamlFiles(
  source: Source,
  paths: string[],
  kind: YamlKind,
  isKnownNative: boolean,
): Promise<Reading> {
  const files = paths.filter((path) => /\.ya?ml$/i.test(path));
  const hasIdInName = files.some((path) => /^(?:GATE|COMP)-\d/i.test(stemOf(path)));
  const mayBeOurs = async (): Promise<boolean> => {
    const { values, failures } = await source.cache.parse(source.snapshot, files, kind.signature);
    return failures.size > 0 || [...values.values()].includes(true);
  };
  if (!isKnownNative && !hasIdInName && !(await mayBeOurs())) return mergeReadings([]);
  const { values, failures } = await source.cache.parse(source.snapshot, files, kind.parser);
  const placeholders = [...failures].map(([path, failure]) => placeholder(kind.defaultId(path), path, failure));
  return mergeReadings([...values.values(), ...placeholders]);
}

/** Nobody knows which gates a lost folder held, so it stands as a gate that cannot be read. */
async function lostFolders(source: Source, isInUse: boolean): Promise<Reading> {
  const { gates, ...others } = source.config.paths;
  const lostGates = await brokenFolders(source, literalPrefix(gates));
  const lost = await Promise.all(Object.values(others).map((folder) => brokenFolders(source, literalPrefix(folder))));
  const atMost = isInUse ? undefined : ('warn' as const);
  const diagnostics = [...new Map(lost.flat())].map(([path, failure]) => ({
    ...unreadableFile(path, failure),
    atMost,
  }));
  const unknownGates = lostGates.map(([path, failure]) => placeholder(defaultGateId(path), path, failure));
  return mergeReadings([...unknownGates, { nodes: [], edges: [], diagnostics }]);
}

async function read(source: Source): Promise<Reading> {
  const folderOf = (name: keyof Source['config']['paths']): string => literalPrefix(source.config.paths[name]);
  const filesUnder = (folder: string): string[] =>
    source.files.under(folder).filter((path) => !source.files.isIgnoredByConfig(path) && !source.files.isClaimed(path));
  const filesIn = (folder: string): string[] =>
    filesUnder(folder).filter((path) => !path.includes('/', folder.length + 1));

  const intentFiles = filesUnder(folderOf('intent'));
  const hasSpecs = intentFiles.some((path) => /\/SPEC-\d/i.test(path));
  const components = await readYamlFiles(source, filesIn(folderOf('components')), COMPONENTS, hasSpecs);
  const bySlug = new Map(
    components.nodes.flatMap(({ id, path }) => [
      [stemOf(path).toLowerCase(), id] as const,
      [id.toLowerCase().replace(/^comp-/, ''), id] as const,
    ]),
  );
  const gateFiles = filesUnder(folderOf('gates')).filter(
    (path) => !isInIgnoredFolder(path.slice(folderOf('gates').length)),
  );
  const others = await Promise.all([
    readDocuments(source, folderOf('intent'), intentFiles, bySlug),
    readInterfaces(source, folderOf('interfaces'), filesUnder(folderOf('interfaces'))),
    readYamlFiles(source, gateFiles, GATES, false),
  ]);
  const isInUse = [components, ...others].some(({ nodes }) => nodes.length > 0);
  return withNoteLinks(source, mergeReadings([components, ...others, await lostFolders(source, isInUse)]));
}

export const native: Format = {
  name: NATIVE,
  recordsApproval: true,
  requiresApproval: true,
  authoredIds: true,
  exactTaskOrder: true,
  exactCodePaths: true,
  labelledLinks: true,
  definesGates: true,
  editable: true,
  read,
};
