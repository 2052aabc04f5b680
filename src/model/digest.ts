import { createHash } from 'node:crypto';

/** JSON with its keys in order, so that equal values are equal texts. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value ?? null, (_, entry: unknown) => {
    if (typeof entry !== 'object' || entry === null || Array.isArray(entry)) return entry;
    return Object.fromEntries(Object.entries(entry).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

/** Short enough to paste, and too long for anyone to craft a second text with the same one. */
export const digest = (value: unknown): string =>
  createHash('sha256').update(canonicalJson(value)).digest('hex').slice(0, 16);

/** Names a text in the cache, as a blob id names a file. */
export const textId = (text: string): string => createHash('sha1').update(text).digest('hex');
