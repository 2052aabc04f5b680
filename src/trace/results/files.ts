// The result files that paths and globs name on this machine.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { unique } from '../../model/collections.js';
import { CannotJudge, messageOf } from '../../model/errors.js';
import { quoted } from '../../model/finding.js';
import { globTest } from '../../model/globs.js';
import { inMegabytes, LIMITS } from '../../model/limits.js';
import type { TestResults } from '../../model/test-results.js';
import { readJunit } from './junit.js';

const NEVER_ENTERED = new Set(['node_modules', '.git']);

/** Links are not followed. */
function filesBelow(root: string, depth: number, folder = ''): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    if (entry.isFile()) return folder + entry.name;
    const isEntered = entry.isDirectory() && depth > 1 && !NEVER_ENTERED.has(entry.name);
    return isEntered ? filesBelow(root, depth - 1, `${folder}${entry.name}/`) : [];
  });
}

function matchesOf(pattern: string, from: string): string[] {
  const kindAt = (path: string) => statSync(resolve(from, path), { throwIfNoEntry: false });
  if (kindAt(pattern)?.isFile()) return [pattern];
  const glob = kindAt(pattern)?.isDirectory() ? `${pattern}/**/*.xml` : pattern;
  const segments = glob.split(process.platform === 'win32' ? /[\\/]/ : '/');
  const fixed = segments.findIndex((segment) => /[*?[{]/.test(segment));
  const [root, rest] = [segments.slice(0, fixed).join('/'), segments.slice(fixed)];
  if (fixed < 0 || !kindAt(root)?.isDirectory()) return [];
  const found = filesBelow(resolve(from, root), glob.includes('**') ? Infinity : rest.length);
  return found.filter(globTest(rest.join('/'))).map((path) => join(root, path));
}

/** Each pattern is a file, a folder or a glob, and must match something. */
export async function resultsOnDisk(patterns: string[], from = '.'): Promise<TestResults> {
  const names = unique(
    patterns.flatMap((pattern) => {
      const matches = matchesOf(pattern, from);
      if (matches.length === 0) throw new CannotJudge(`No file of test results matches ${quoted(pattern, 300)}.`);
      return matches.sort();
    }),
  );
  if (names.length > LIMITS.resultFiles)
    throw new CannotJudge(`The test results are ${names.length} files, and the limit is ${LIMITS.resultFiles}.`);
  let total = 0;
  const files = names.map((name) => {
    total += statSync(resolve(from, name)).size;
    if (total > LIMITS.resultBytes) {
      const limit = inMegabytes(LIMITS.resultBytes);
      throw new CannotJudge(`With ${quoted(name, 300)}, the test results are larger than the limit of ${limit}.`);
    }
    try {
      return { name, bytes: readFileSync(resolve(from, name)) };
    } catch (error) {
      throw new CannotJudge(`The test results in ${quoted(name, 300)} cannot be read: ${messageOf(error)}.`);
    }
  });
  return { cases: await readJunit(files) };
}
