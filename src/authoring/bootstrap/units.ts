import { needsNoSpec } from '../../code/file-roles.js';
import { projectOf } from '../../code/imports/index.js';
import { foldersAround, joinPath } from '../../code/imports/project.js';
import { isSourceFile } from '../../code/languages.js';
import type { Intent } from '../../graph/intent.js';
import { unique } from '../../model/collections.js';
import { anyGlob, isUnder } from '../../model/globs.js';
import { unitsByManifest } from './manifests.js';
import { unitAt, type ComponentFolder } from './survey.js';

// Folders that hold the parts, and are no part themselves.
const CONTAINER = /^(?:src|source|lib|libs|app|apps|services|packages|modules|cmd|internal|pkg|main|java|kotlin)$/i;
const NO_PRODUCT_CODE =
  /(?:^|\/)(?:\.[^/]+|examples?|samples?|demos?|bench(?:es|marks?)?|scripts?|dist|build|vendor|third_party)\//i;

/** The code that makes up the product: no tests, samples, tooling or other people's code. */
export function productFiles({ snapshot, config }: Intent): string[] {
  const isIgnored = anyGlob(config.ignore);
  return [...snapshot.files.keys()].filter(
    (path) => isSourceFile(path) && !needsNoSpec(path) && !NO_PRODUCT_CODE.test(path) && !isIgnored(path),
  );
}

/** Goes down through containers, and through chains such as `com/acme/shop`, to where the code divides. */
function sourceFolders(folder: string, files: string[]): string[] {
  const below = files.map((path) => path.slice(folder ? folder.length + 1 : 0));
  const names = unique(below.filter((path) => path.includes('/')).map((path) => path.split('/')[0]!));
  return names.flatMap((name) => {
    const child = joinPath(folder, name);
    const inside = files.filter((path) => isUnder(path, child));
    const deeper = CONTAINER.test(name) || names.length === 1 ? sourceFolders(child, inside) : [];
    const holdsMost = inside.filter((path) => deeper.some((each) => isUnder(path, each))).length >= inside.length / 2;
    return deeper.length > 0 && holdsMost ? deeper : [child];
  });
}

/** The workspaces of a monorepo, and the source folders of the code that lies outside them all. */
export async function findUnits(intent: Intent, files: string[]): Promise<ComponentFolder[]> {
  const foldersWithCode = new Set(files.flatMap(foldersAround));
  const built = (await unitsByManifest(projectOf(intent))).filter(
    ({ folder }) => folder !== '' && foldersWithCode.has(folder),
  );
  const loose = files.filter((path) => !unitAt(built, path));
  const onlyPackage = built.length === 1 && loose.length === 0 ? built[0] : undefined;
  const folders = onlyPackage ? sourceFolders(onlyPackage.folder, files) : sourceFolders('', loose);
  const byFolder = folders.map((folder): ComponentFolder => ({
    folder,
    evidence: 'a folder of source files',
    names: [],
    wants: [],
  }));
  const units = onlyPackage && byFolder.length > 1 ? byFolder : [...built, ...(onlyPackage ? [] : byFolder)];
  const whole: ComponentFolder = { folder: '', evidence: 'all the source files lie at the top', names: [], wants: [] };
  return units.length === 0 && files.length > 0 ? [whole] : units.sort((a, b) => (a.folder < b.folder ? -1 : 1));
}
