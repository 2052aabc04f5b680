// Paths as people write them.
import { posix } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { quoted, quotedList } from '../model/finding.js';
import type { Intent } from './intent.js';

const MOST_SUGGESTIONS = 3;

/** An id may have slashes and dots too, but it has a colon or a `#` with them. A title has spaces. */
export const looksLikePath = (name: string): boolean => !/[:#\s]/.test(name) && /[/\\]|\.[a-z]\w*$/i.test(name);

export function filesUnder({ snapshot }: Intent, folder: string): string[] {
  const prefix = folder === '.' ? '' : folder.replace(/\/?$/, '/');
  return [...snapshot.files.keys()].filter((path) => path.startsWith(prefix));
}

/** The files whose name is the same but for a slip or the extension, those in the likest folder first. */
export function nearestPaths({ snapshot }: Intent, written: string): string[] {
  const wanted = written.toLowerCase();
  const stemOf = (path: string): string => posix.parse(path).name;
  const stem = stemOf(wanted);
  const mostEdits = Math.min(2, Math.ceil(stem.length / 3));
  const near = [...snapshot.files.keys()].flatMap((path) => {
    const edits = distance(stem, stemOf(path.toLowerCase()));
    return edits <= mostEdits ? [{ path, edits: 2 * edits + distance(wanted, path.toLowerCase()) }] : [];
  });
  return near
    .sort((a, b) => a.edits - b.edits)
    .slice(0, MOST_SUGGESTIONS)
    .map(({ path }) => path);
}

export const didYouMean = (names: string[]): string =>
  names.length > 0 ? ` Did you mean ${quotedList(names, MOST_SUGGESTIONS, 'or')}?` : '';

export const noSuchFile = (path: string, nearest: string[]): string =>
  `${quoted(path)} does not exist.${didYouMean(nearest)}`;
