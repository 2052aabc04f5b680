import { Minimatch } from 'minimatch';

export type PathTest = (path: string) => boolean;

const MAGIC = /[*?[\]{}]/;
const compiled = new Map<string, PathTest>();
const MAX_COMPILED = 20_000;

const withoutRoot = (glob: string): string => glob.replace(/^(?:\.?\/)+/, '');

/** The folders that a glob names before its first wildcard, or the whole of a plain path. */
export function literalPrefix(glob: string): string {
  const parts = withoutRoot(glob).split('/');
  const firstMagic = parts.findIndex((part) => MAGIC.test(part));
  return (firstMagic < 0 ? parts : parts.slice(0, firstMagic)).filter((part) => part && part !== '.').join('/');
}

export const isUnder = (path: string, folder: string): boolean =>
  folder === '' || path === folder || (path.startsWith(folder) && path[folder.length] === '/');

function compile(glob: string): PathTest {
  const pattern = withoutRoot(glob);
  const folder = pattern.replace(/(?:^|\/)(?:\*\*(?:\/\*)?|\.)?$/, '');
  const isLiterally: PathTest = (path) => isUnder(path, folder);
  if (!MAGIC.test(folder)) return isLiterally;
  const matcher = new Minimatch(pattern.endsWith('/') ? `${pattern}**` : pattern, {
    dot: true,
    nocomment: true,
    nonegate: true,
    noext: true,
  });
  // Folders such as `app/[id]` are spelled like globs.
  return (path) => isLiterally(path) || matcher.match(path);
}

/** A plain path also covers everything below it. */
export function globTest(glob: string): PathTest {
  let test = compiled.get(glob);
  if (!test) {
    if (compiled.size >= MAX_COMPILED) compiled.clear();
    test = compile(glob);
    compiled.set(glob, test);
  }
  return test;
}

/** True for a path that some glob covers and no `!glob` takes back. */
export function anyGlob(globs: readonly string[]): PathTest {
  const included = globs.filter((glob) => !glob.startsWith('!')).map(globTest);
  const excluded = globs.filter((glob) => glob.startsWith('!')).map((glob) => globTest(glob.slice(1)));
  return (path) => included.some((test) => test(path)) && !excluded.some((test) => test(path));
}
