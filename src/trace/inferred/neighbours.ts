// Which files use which, by their names alone. It needs no grammar, so it is quick enough for a whole tree.
import { isTestFile } from '../../code/file-roles.js';
import { extensionOf, isSourceFile } from '../../code/languages.js';
import { nameIndexOf } from '../../git/name-index.js';
import type { Snapshot } from '../../git/snapshot.js';
import { unique } from '../../model/collections.js';
import { nameOf, withoutExtension } from '../../model/paths.js';

const IMPORT_LINE =
  /^[ \t]*(?:import|from|use|using|mod|require|#include|\} from|export .{0,200} from|.{0,80}\brequire(?=\())\b.{0,300}/gm;
const CLASS_NAME = /\b[A-Z][A-Za-z\d]{3,60}\b/g;
/** In these, a class of the same package needs no import. */
const NAMES_FILES_BY_CLASS = /\.(?:java|kt|cs|scala|swift|php)$/;
const SAME_FAMILY = ['ts tsx js jsx mjs cjs vue svelte', 'java kt scala', 'c h cc cpp hpp'].map((each) =>
  each.split(' '),
);
const TEST_MARK = /^test_|[._-](?:test|spec)s?$|(?<=[a-z\d])(?:Tests?|IT)$/;
const TOO_PLAIN = /^(?:index|main|mod|lib|init|__init__|types?|utils?|config|app)$/i;
const MOST_NAMES = 200;

export const stemOfFile = (path: string): string => withoutExtension(nameOf(path));

/** The words of a file that may be the names of files that it uses. */
export function usedNames(text: string, path: string): string[] {
  const imported = (text.match(IMPORT_LINE) ?? []).join(' ').match(/[\w-]{3,}/g) ?? [];
  const classes = NAMES_FILES_BY_CLASS.test(path) ? (text.match(CLASS_NAME) ?? []) : [];
  return unique([...imported, ...classes])
    .filter((name) => !TOO_PLAIN.test(name))
    .slice(0, MOST_NAMES);
}

/** How many folders two paths share, from the top. */
function closeness(a: string, b: string): number {
  let folders = 0;
  for (let at = 0; at < a.length && a.charCodeAt(at) === b.charCodeAt(at); at++) if (a[at] === '/') folders++;
  return folders;
}

/** Those of some paths that are nearest to a file, the nearest first. */
export function nearestTo(file: string, paths: string[], most: number): string[] {
  // Each holds the paths below one more of the file's folders.
  const circles = [paths];
  for (let slash = file.indexOf('/'); slash >= 0; slash = file.indexOf('/', slash + 1)) {
    const folder = file.slice(0, slash + 1);
    circles.push(circles.at(-1)!.filter((path) => path.startsWith(folder)));
  }
  const nearest = new Set<string>();
  for (const circle of circles.reverse()) {
    for (const path of circle) if (nearest.add(path).size >= most) return [...nearest];
  }
  return [...nearest];
}

/** The source file of that name and language. Of several, the nearest, and none where two are equally near. */
function fileCalled(snapshot: Snapshot, name: string, from: string): string[] {
  const own = extensionOf(from);
  const extensions = SAME_FAMILY.find((family) => family.includes(own)) ?? [own];
  const namesakes = extensions.flatMap((extension) =>
    nameIndexOf(snapshot).named(`${name.toLowerCase()}.${extension}`),
  );
  const [first, second] = nearestTo(from, namesakes, 10).filter((path) => path !== from && !isTestFile(path));
  return first && (!second || closeness(first, from) > closeness(second, from)) ? [first] : [];
}

export function filesUsed(snapshot: Snapshot, path: string, names: string[]): string[] {
  return isSourceFile(path) ? unique(names.flatMap((name) => fileCalled(snapshot, name, path))) : [];
}

/** The file that a test is named after, or else those that it imports. */
export function subjectsOfTest(snapshot: Snapshot, path: string, lines: string[]): string[] {
  const namesake = filesUsed(snapshot, path, [stemOfFile(path).replace(TEST_MARK, '')]);
  return namesake.length > 0 ? namesake : filesUsed(snapshot, path, usedNames(lines.slice(0, 100).join('\n'), path));
}
