import { braceExpand, Minimatch } from 'minimatch';
import { CannotJudge } from './errors.js';
import { quoted } from './finding.js';
import { LIMITS } from './limits.js';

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

export const GLOB_LIMITS = `at most ${LIMITS.globLength} characters and ${LIMITS.globAlternatives} alternatives`;

/** A few braces in a row stand for millions of globs. */
export function isWithinLimits(glob: string): boolean {
  const most = LIMITS.globAlternatives;
  if (glob.length > LIMITS.globLength) return false;
  return !glob.includes('{') || braceExpand(glob, { braceExpandMax: most + 1 }).length <= most;
}

function compile(glob: string): PathTest {
  const pattern = withoutRoot(glob);
  const folder = pattern.replace(/(?:^|\/)(?:\*\*(?:\/\*)?|\.)?$/, '');
  const isLiterally: PathTest = (path) => isUnder(path, folder);
  if (!MAGIC.test(folder)) return isLiterally;
  if (!isWithinLimits(pattern)) throw new CannotJudge(`The glob ${quoted(glob, 60)} must have ${GLOB_LIMITS}.`);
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
  if (globs.length === 0) return () => false;
  const included = globs.filter((glob) => !glob.startsWith('!')).map(globTest);
  const excluded = globs.filter((glob) => glob.startsWith('!')).map((glob) => globTest(glob.slice(1)));
  return (path) => included.some((test) => test(path)) && !excluded.some((test) => test(path));
}

/** The files that a config lets off: no spec is asked for, and no link is guessed. */
export const excusedBy = ({ exempt, ignore }: { exempt: string[]; ignore: string[] }): PathTest =>
  anyGlob([...exempt, ...ignore]);
