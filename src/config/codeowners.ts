import { decode } from '../git/decode.js';
import type { Snapshot } from '../git/snapshot.js';
import { oncePer } from '../model/collections.js';
import { globTest, type PathTest } from '../model/globs.js';

export const CODEOWNERS_PATHS = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS'];

// GitHub does not load a file of this size.
const MAX_BYTES = 3 * 1024 * 1024;
const OWNER = /^(?:@[\w.-]+(?:\/[\w.-]+)?|[^@\s]+@[^@\s]+)$/;

export type CodeOwners = (path: string) => string[];

/** The patterns look like gitignore's, but have no `!` or `[ ]`, and `docs/*` does not reach nested files. */
function patternTest(pattern: string): PathTest {
  const body = pattern.replace(/^\/|\/$/g, '').replace(/[{}]/g, '\\$&');
  const isAnchored = pattern.startsWith('/') || body.includes('/');
  const glob = isAnchored ? body : `**/${body}`;
  const isInside = globTest(`${glob}/**`);
  if (pattern.endsWith('/')) return (path) => path !== glob && isInside(path);
  const isItself = globTest(glob);
  return pattern.endsWith('/*') ? isItself : (path) => isItself(path) || isInside(path);
}

export function parseCodeOwners(text: string): CodeOwners {
  const rules = text.split('\n').flatMap((line) => {
    const [pattern, ...owners] = line.replace(/(?:^|\s)#.*/, '').match(/(?:\\ |\S)+/g) ?? [];
    const isValid = pattern && !/^[!@]|[[\]]|^\\#/.test(pattern) && owners.every((owner) => OWNER.test(owner));
    return isValid ? [{ matches: patternTest(pattern.replaceAll('\\ ', ' ')), owners }] : [];
  });
  return (path) => rules.findLast((rule) => rule.matches(path))?.owners ?? [];
}

export const readCodeOwners = oncePer(async (snapshot: Snapshot): Promise<CodeOwners> => {
  const path = CODEOWNERS_PATHS.find((candidate) => snapshot.files.has(candidate));
  const bytes = path && (await snapshot.read([path])).get(path);
  return parseCodeOwners(Buffer.isBuffer(bytes) && bytes.length < MAX_BYTES ? decode(bytes) : '');
});
