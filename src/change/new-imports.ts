import type { ResolvedImport } from '../code/imports/import.js';
import { hasReadableImports, importsOf } from '../code/imports/index.js';
import { isSourceFile } from '../code/languages.js';
import type { Failure } from '../parsing/parser.js';
import type { FileChange } from '../git/changes.js';
import { oncePer, uniqueBy } from '../model/collections.js';
import { alreadyThere } from '../model/existing.js';
import { quotedList } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import type { ChangeSet } from './change-set.js';
import { declaredDependencies, includesId } from '../graph/components.js';
import { pathAtBase } from './renames.js';

export interface ChangedImport extends ResolvedImport {
  /** The merge base has it too. */
  existing: boolean;
  /** The merge base crosses the same border for it, though the imported file may have moved within its component. */
  isOldCrossing: boolean;
  /** The innermost component of the importing file. */
  from: Node | undefined;
  /** The other components that it may lead into. Empty when it stays at home, or leaves all components. */
  into: Node[];
}

// These import a package, whose files come and go.
const IMPORTS_BY_PACKAGE = /\.(?:go|cs|java|kts?)$/i;

const importedThing = ({ path, targets, specifier, isGlob }: ResolvedImport): string =>
  isGlob || IMPORTS_BY_PACKAGE.test(path) ? specifier : (targets[0] ?? specifier);

/** The imports in the head's version of some changed files. */
export async function changedImports(
  change: ChangeSet,
  files: FileChange[],
): Promise<{ imports: ChangedImport[]; failures: Map<string, Failure> }> {
  // Code that a symbolic link borrows from a component is judged there.
  const isBorrowed = (path: string): boolean => {
    const real = change.head.snapshot.behind?.(path);
    return real !== undefined && change.componentsAt(real).length > 0;
  };
  const paths = files.map((file) => file.path).filter((path) => !isBorrowed(path));
  const [before, after] = await Promise.all([importsOf(change.base, paths), importsOf(change.head, paths)]);
  const homeOf = (path: string): Node | undefined => change.componentsAt(path)[0];
  // An import that moves to another component is new there.
  const borderOf = ({ path, targets: [target] }: ResolvedImport): string =>
    `${homeOf(path)?.id} ${target && homeOf(target)?.id}`;
  const matchedBy = (nameOf: (entry: ResolvedImport) => string): Set<ResolvedImport> =>
    alreadyThere(before.imports, after.imports, (entry) => `${borderOf(entry)} ${nameOf(entry)}`);
  const existing = matchedBy(importedThing);
  const oldCrossings = matchedBy((entry) => pathAtBase(change, importedThing(entry)));

  // A glob is one import of each component that it reaches.
  const distinct = uniqueBy(after.imports, (entry) =>
    entry.isGlob ? `${entry.path}:${entry.line} ${entry.specifier} ${borderOf(entry)}` : entry,
  );
  const imports = distinct.map((entry): ChangedImport => {
    const from = homeOf(entry.path);
    const homes = entry.targets.map(homeOf);
    const staysHome = homes.some((home) => home === undefined || home.id === from?.id);
    return {
      ...entry,
      existing: existing.has(entry),
      isOldCrossing: oldCrossings.has(entry),
      from,
      into: staysHome ? [] : uniqueBy(homes as Node[], ({ id }) => id),
    };
  });
  return { imports, failures: after.failures };
}

export function noteUnparsedLanguages(change: ChangeSet, files: FileChange[]): void {
  const unparsed = files.filter(
    ({ path, status }) => status !== 'removed' && isSourceFile(path) && !hasReadableImports(path),
  );
  if (unparsed.length === 0) return;
  const paths = unparsed.map(({ path }) => path);
  change.notes.add(`Imports were not checked in ${quotedList(paths, 5)}: we cannot parse that language.`);
}

/** The new imports that cross into a component which the merge base did not declare a dependency on. */
export const newCrossings = oncePer(async (change: ChangeSet): Promise<ChangedImport[]> => {
  if (change.sides.every(({ graph }) => graph.ofType('component').length < 2)) return [];
  const files = change.codeFiles().filter(({ path }) => change.componentsAt(path).length > 0);
  const { imports } = await changedImports(change, files);
  return imports.filter(({ isOldCrossing, from, into }) => {
    if (isOldCrossing || !from || into.length === 0) return false;
    const declared = declaredDependencies(change.base.graph, from.id);
    return !into.some(({ id }) => includesId(declared, id));
  });
});
