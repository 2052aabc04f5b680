import { importsOf, projectOf } from '../../code/imports/index.js';
import { folderOf } from '../../model/paths.js';
import { extensionOf, languageOf } from '../../code/languages.js';
import type { Intent } from '../../graph/intent.js';
import { groupBy, unique, uniqueBy } from '../../model/collections.js';
import { quotedList } from '../../model/finding.js';
import { deploymentDependencies } from './deployment.js';
import { CONFIDENCE, unitAt, type Dependency, type ComponentFolder } from './survey.js';

const FILES_PER_STEP = 500;

export type OnProgress = (done: number, total: number) => void;

function manifestDependencies(units: ComponentFolder[]): Dependency[] {
  return units.flatMap((from) =>
    from.wants.flatMap((want) => {
      const to = 'name' in want ? units.find(({ names }) => names.includes(want.name)) : unitAt(units, want.folder);
      return to ? [{ from, to, confidence: CONFIDENCE.manifest, evidence: want.evidence }] : [];
    }),
  );
}

async function importDependencies(
  intent: Intent,
  units: ComponentFolder[],
  files: string[],
  unsure: Set<string>,
  onProgress?: OnProgress,
): Promise<Dependency[]> {
  const byFolder = new Map<string, ComponentFolder | undefined>(units.map((unit) => [unit.folder, unit]));
  const unitOf = (path: string): ComponentFolder | undefined => {
    if (!byFolder.has(path)) byFolder.set(path, path === '' ? undefined : unitOf(folderOf(path)));
    return byFolder.get(path);
  };
  const dependencies: Dependency[] = [];
  for (let start = 0; start < files.length; start += FILES_PER_STEP) {
    const { imports, failures } = await importsOf(intent, files.slice(start, start + FILES_PER_STEP));
    for (const [path, { cause }] of failures) unsure.add(`${path} was not read: ${cause}.`);
    for (const { path, line, targets } of imports) {
      const [from, homes] = [unitOf(path), unique(targets.map(unitOf))];
      if (from && homes.length === 1 && homes[0])
        dependencies.push({ from, to: homes[0], confidence: CONFIDENCE.import, evidence: `${path}:${line}` });
    }
    onProgress?.(Math.min(files.length, start + FILES_PER_STEP), files.length);
  }
  const otherLanguages = unique(files.filter((path) => !languageOf(path)).map((path) => `.${extensionOf(path)}`));
  if (otherLanguages.length > 0)
    unsure.add(`Imports were not read in ${quotedList(otherLanguages, 10)} files, so links may be missing.`);
  return dependencies;
}

/** One for each pair of units, with the first evidence of each kind and the confidence of the best. */
export async function findDependencies(
  intent: Intent,
  units: ComponentFolder[],
  files: string[],
  unsure: Set<string>,
  onProgress?: OnProgress,
): Promise<Dependency[]> {
  const all = [
    ...manifestDependencies(units),
    ...(await importDependencies(intent, units, files, unsure, onProgress)),
    ...(await deploymentDependencies(projectOf(intent), units, unsure)),
  ].filter(({ from, to }) => from !== to);
  return [...groupBy(all, ({ from, to }) => `${from.folder}\0${to.folder}`).values()].map((same) => {
    const witnesses = uniqueBy(same, ({ confidence }) => confidence);
    return {
      ...same[0]!,
      confidence: Math.max(...witnesses.map(({ confidence }) => confidence)),
      evidence: witnesses.map(({ evidence }) => evidence).join(', '),
    };
  });
}
