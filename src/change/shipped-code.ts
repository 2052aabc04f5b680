// Code that only looks like a test: `ab-test.ts`, or a module under `fixtures/` that the product loads.
import { posix } from 'node:path';
import { mayHoldValues } from '../code/code-facts.js';
import { isTestFile } from '../code/file-roles.js';
import { hasReadableImports, importsOf } from '../code/imports/index.js';
import type { FileChange } from '../git/changes.js';
import { decode } from '../git/decode.js';
import { anyGlob, excusedBy, isUnder } from '../model/globs.js';
import { folderOf } from '../model/paths.js';
import type { Parser } from '../parsing/parser.js';
import type { ChangeSet } from './change-set.js';

const TESTS_SOMETHING =
  /^\s*(?:(?:describe|it|test|context)(?:\.\w+)*[( ]\s*['"`[]|(?:async )?def test|func Test|@(?:\w*Test|pytest)\b|#\[(?:\w+::)?test|\[(?:Fact|Theory|Test\w*)\b)/m;
const holdsTests: Parser<boolean> = { name: 'holds-tests', parse: (text) => TESTS_SOMETHING.test(text) };

const TOOL_SETTINGS = /[._](?:config|conf|setup)\.\w+$/;
// A class of the same package is used with no import.
const USED_BY_NAME = /\.(?:java|kt|cs)$/;

const isProduct = (path: string): boolean =>
  hasReadableImports(path) && mayHoldValues(path) && !TOOL_SETTINGS.test(path);

/** What an import of the file must spell. */
function importedName(path: string): string {
  const { name, dir } = posix.parse(path);
  return /^(?:index|__init__|mod)$/.test(name) || path.endsWith('.go') ? posix.basename(dir) : name;
}

/** Users are looked for in the file's component, or else in the nearest folder that is not one of tests. */
function neighbourTest(change: ChangeSet, path: string): (other: string) => boolean {
  const code = change.componentsAt(path)[0]?.codePaths;
  if (code) return anyGlob(code);
  let folder = folderOf(path);
  while (isTestFile(`${folder}/`)) folder = folderOf(folder);
  return (other) => isUnder(other, folder);
}

/** The changed files that are named like tests, hold none, and are imported by the product. */
export async function shippedTestFiles(change: ChangeSet, isWanted: (path: string) => boolean): Promise<FileChange[]> {
  const { snapshot, cache } = change.head;
  const isExcused = excusedBy(change.policy.config);
  const named = change.files
    .map(({ path }) => path)
    .filter((path) => isTestFile(path) && hasReadableImports(path) && !isExcused(path) && isWanted(path));
  const { values } = await cache.parse(snapshot, named, holdsTests);
  const suspects = named.filter((path) => values.get(path) === false);
  if (suspects.length === 0) return [];

  const isNeighbour = suspects.map((path) => neighbourTest(change, path));
  const neighbours = [...snapshot.files.keys()].filter(
    (path) => isNeighbour.some((test) => test(path)) && isProduct(path),
  );
  const used = new Set<string>();
  const importers: string[] = [];
  for (const [path, bytes] of await snapshot.read(neighbours)) {
    const mentioned = Buffer.isBuffer(bytes) ? suspects.filter((each) => bytes.includes(importedName(each))) : [];
    if (mentioned.length > 0) importers.push(path);
    for (const each of mentioned.filter((file) => USED_BY_NAME.test(file) && folderOf(file) === folderOf(path)))
      if (
        decode(bytes as Buffer)
          .split(/\W+/)
          .includes(importedName(each))
      )
        used.add(each);
  }
  for (const { targets } of (await importsOf(change.head, importers)).imports)
    for (const path of targets) used.add(path);
  return change.files.filter(({ path }) => used.has(path) && suspects.includes(path));
}
