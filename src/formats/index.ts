import type { Snapshot } from '../git/snapshot.js';
import { unique, uniqueBy } from '../model/collections.js';
import type { Config } from '../model/config.js';
import type { Diagnostic } from '../model/finding.js';
import { adSdlc } from './ad-sdlc/index.js';
import { adr } from './adr/index.js';
import { agentAlchemy } from './agent-alchemy/index.js';
import { backstage } from './backstage.js';
import { backlogMd } from './backlog-md/index.js';
import { bmad } from './bmad/index.js';
import { codd } from './codd/index.js';
import { conductor } from './conductor/index.js';
import { FileIndex } from '../parsing/file-index.js';
import { mergeReadings, withoutGates, type Format, type FormatTraits, type Reading } from './format.js';
import { gherkin } from './gherkin.js';
import { gsd } from './gsd/index.js';
import { ifd } from './ifd.js';
import { intend } from './intend/index.js';
import { kiro } from './kiro/index.js';
import { native } from './native/index.js';
import { nls } from './nls/index.js';
import { ntnt } from './ntnt/index.js';
import { openFastTrace } from './openfasttrace/index.js';
import { openSpec } from './openspec/index.js';
import type { ParseCache } from '../parsing/parse-cache.js';
import { plainDocuments } from './plain.js';
import { prov } from './prov/index.js';
import { redKey } from './redkey/index.js';
import { sddBlueprint } from './sdd-blueprint/index.js';
import { sddPipeline } from './sdd-pipeline/index.js';
import { withResolvedLinks } from './shared/resolve-links.js';
import { Source } from './source.js';
import { specGuard } from './spec-guard/index.js';
import { specKit } from './spec-kit/index.js';
import { steroids } from './steroids/index.js';
import { superpowers } from './superpowers/index.js';
import { taskmaster } from './taskmaster/index.js';

/** Every format. A file that gives a node to one is not offered to those after it. */
export const FORMATS: Format[] = [
  native,
  openSpec,
  kiro,
  specKit,
  steroids,
  specGuard,
  sddBlueprint,
  sddPipeline,
  adSdlc,
  ifd,
  codd,
  agentAlchemy,
  prov,
  redKey,
  nls,
  ntnt,
  intend,
  backstage,
  gherkin,
  openFastTrace,
  adr,
  gsd,
  bmad,
  superpowers,
  conductor,
  backlogMd,
  taskmaster,
  plainDocuments,
];

const FORMAT_BY_NAME = new Map(FORMATS.map((format) => [format.name, format]));

export const traitsOf = ({ format }: { format: string }): FormatTraits => FORMAT_BY_NAME.get(format) ?? {};

const isSwitchedOff = (setting: Config['formats'][string] | undefined): boolean =>
  setting === false || setting === 'off';

/** Where specs are looked for under a config. Some formats go by a file's name or content, and have no folder. */
export function foldersSearched(config: Config): string[] {
  const foldersOf = (format: Format): string[] => {
    const setting = config.formats[format.name];
    if (isSwitchedOff(setting)) return [];
    if (typeof setting === 'object' && setting.paths.length > 0) return setting.paths;
    return format === native ? [config.paths.intent] : (format.folders ?? []);
  };
  return unique(FORMATS.flatMap(foldersOf));
}

/** Whoever switches a format off has said that its files are no specs. */
function claimSwitchedOff(files: FileIndex, config: Config): void {
  const folders = FORMATS.filter(({ name }) => isSwitchedOff(config.formats[name])).flatMap(
    ({ folders = [] }) => folders,
  );
  for (const folder of folders)
    for (const path of files.withExtension('.md')) if (`/${path}`.includes(`/${folder}`)) files.claim({ path });
}

export async function readFormats(
  snapshot: Snapshot,
  config: Config,
  cache: ParseCache,
  editedPaths?: string[],
): Promise<Reading> {
  const files = new FileIndex(snapshot, config.ignore);
  const readings: Reading[] = [];
  const reported = new Set<Diagnostic['path']>();
  for (const format of FORMATS) {
    const setting = config.formats[format.name];
    if (isSwitchedOff(setting)) continue;
    if (format.takesLeftovers) claimSwitchedOff(files, config);
    const folders = typeof setting === 'object' ? setting.paths : [];
    const read = async (): Promise<Reading> => {
      const source = new Source({ snapshot, config, cache, files, editedPaths }, folders);
      const reading = await format.read(source);
      const unreadable = uniqueBy(source.unreadable, ({ path }) => path)
        .filter(({ path }) => !reported.has(path))
        // Once gates judge a format's files, one that cannot be read would get past them.
        .map((each) => (format.gatedOnRequest && setting !== undefined ? { ...each, atMost: undefined } : each));
      return { ...reading, diagnostics: [...unreadable, ...reading.diagnostics] };
    };
    const first = await read();
    const found = files.hideSecondPaths(first.nodes) ? await read() : first;
    for (const { rule, path } of found.diagnostics) if (rule === 'unreadable-file') reported.add(path);
    const written = format.gatedOnRequest && setting === undefined ? withoutGates(found) : found;
    const reading = format.authoredIds ? written : withResolvedLinks(format, written);
    readings.push(reading);
    // The nodes of a file follow one another.
    reading.nodes.forEach((node, at) => {
      if (node.files || node.path !== reading.nodes[at - 1]?.path) files.claim(node);
    });
  }
  return mergeReadings(readings);
}
