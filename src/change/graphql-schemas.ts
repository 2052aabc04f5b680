// Which GraphQL files make up one schema. No file says so, so it is told from the types that they share.
import { ownNames, type GraphqlNames } from '../contracts/graphql-names.js';
import { nameIndexOf } from '../git/name-index.js';
import { contractFilesOf } from '../graph/contract-files.js';
import { addTo, groupBy, unique } from '../model/collections.js';
import { folderOf } from '../model/paths.js';
import type { ChangeSet } from './change-set.js';

const EXTENSIONS = ['.graphql', '.graphqls', '.gql'];
// Tools that merge files let each of them define these.
const ROOTS = new Set(['Query', 'Mutation', 'Subscription']);

/** A file's names at the merge base and at the head. */
type Versions = (GraphqlNames | undefined)[];

interface Schema {
  paths: string[];
  /** What it defines, on each side. */
  defined: Set<string>[];
}

class Schemas {
  private readonly byPath = new Map<string, Schema>();

  constructor(files: Map<string, Versions>) {
    for (const [path, versions] of files)
      this.byPath.set(path, { paths: [path], defined: versions.map((names) => new Set(names?.defines)) });
  }

  of(path: string): Schema {
    return this.byPath.get(path)!;
  }

  /** Two that define the same type are different schemas, and stay apart. True when they are one afterwards. */
  join(a: string, b: string, mayShare = ROOTS): boolean {
    const [small, large] = [this.of(a), this.of(b)].sort((x, y) => x.paths.length - y.paths.length) as [Schema, Schema];
    if (small === large) return true;
    const clash = small.defined.some((names, side) =>
      [...names].some((name) => large.defined[side]!.has(name) && !mayShare.has(name)),
    );
    if (clash) return false;
    small.defined.forEach((names, side) => names.forEach((name) => large.defined[side]!.add(name)));
    for (const path of small.paths) {
      large.paths.push(path);
      this.byPath.set(path, large);
    }
    return true;
  }
}

function sharedFolders(a: string, b: string): number {
  const [left, right] = [a.split('/'), b.split('/')];
  return left.findIndex((name, index) => name !== right[index]);
}

function joinByNames(schemas: Schemas, files: Map<string, Versions>): void {
  const definers = [0, 1].map((side) => {
    const byName = new Map<string, string[]>();
    for (const [path, { [side]: names }] of files)
      for (const name of names ? [...names.defines, ...names.declares] : []) addTo(byName, name, path);
    return byName;
  });
  for (const [path, versions] of files) {
    for (const [side, names] of versions.entries()) {
      for (const name of names?.mentions ?? []) {
        const homes = definers[side]!.get(name) ?? [];
        if (homes.some((home) => schemas.of(home) === schemas.of(path))) continue;
        homes
          .toSorted((a, b) => sharedFolders(path, b) - sharedFolders(path, a))
          .some((home) => schemas.join(path, home));
      }
    }
  }
  // A type that leaves one file and enters another may have moved.
  for (const [name, before] of definers[0]!) {
    const after = definers[1]!.get(name) ?? [];
    const gainers = after.filter((path) => !before.includes(path));
    for (const loser of before.filter((path) => !after.includes(path)))
      gainers.some((gainer) => schemas.join(loser, gainer, new Set()));
  }
}

/** The changed files by schema, each group with the unchanged files that hold another part of one of its types. */
export async function graphqlGroups(change: ChangeSet, changed: string[]): Promise<string[][]> {
  if (changed.length === 0) return [];
  const sides = [change.base, change.head];
  const differs = new Set(change.files.map(({ path }) => path));
  const unchanged = EXTENSIONS.flatMap((extension) =>
    nameIndexOf(change.head.snapshot).withExtension(extension),
  ).filter((path) => !differs.has(path) && !change.head.snapshot.behind?.(path));
  const files = new Map<string, Versions>();
  for (const side of sides) await contractFilesOf(side).load(unchanged);
  for (const path of [...changed, ...unchanged]) {
    const versions = sides.map((side) => contractFilesOf(side).outline(path)?.graphql);
    if (differs.has(path) || versions.some(Boolean)) files.set(path, versions);
  }

  const schemas = new Schemas(files);
  for (const homeOf of [folderOf, (path: string) => change.componentsAt(path)[0]?.id]) {
    for (const [home, paths] of groupBy(files.keys(), homeOf))
      if (home !== undefined) for (const path of paths) schemas.join(paths[0]!, path);
  }
  joinByNames(schemas, files);

  const namesOf = (path: string): string[] => files.get(path)!.flatMap((names) => (names ? ownNames(names) : []));
  return [...groupBy(changed, (path) => schemas.of(path))].map(([schema, paths]) => {
    const touched = new Set(paths.flatMap(namesOf));
    return unique([...paths, ...schema.paths.filter((path) => namesOf(path).some((name) => touched.has(name)))]);
  });
}
