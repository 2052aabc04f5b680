import { distance } from 'fastest-levenshtein';

export const plural = (count: number, noun: string, nouns = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : nouns}`;

/** "a, b and c", or "a, b, c and 4 more". */
export function listed(items: readonly string[], most = 3, conjunction = 'and'): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

/** The candidate that `name` is most likely a misspelling of. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.min(4, Math.floor(wanted.length / 3))) + 1;
  // Fewer edits than pieces leave one piece whole, and looking for that is much quicker than counting them.
  const pieces = Array.from({ length: bestDistance }, (_, at) =>
    wanted.slice((at * wanted.length) / bestDistance, ((at + 1) * wanted.length) / bestDistance),
  );
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) >= bestDistance) continue;
    const lower = candidate.toLowerCase();
    if (!pieces.some((piece) => lower.includes(piece))) continue;
    const edits = distance(wanted, lower);
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

const plainName = (name: string): string => name.toLowerCase().replaceAll('_', '-');

/** People write the name of a gate or rule in any letter case, with `-` or `_`. */
export const sameName = (a: string, b: string): boolean => plainName(a) === plainName(b);

export const percent = (share: number): string => `${Math.round(share * 100)}%`;

/** The source of a regular expression that matches just this text. */
export const literalPattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** Such a text needs no pattern of Unicode's classes, and compiling one takes about a millisecond. */
export const isPrintableAscii = (text: string): boolean => !/[^ -~]/.test(text);
