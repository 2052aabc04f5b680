// What inference needs of a whole file, small enough to cache.
import { isGenerated } from '../../change/edited-code.js';
import { LIMITS } from '../../model/limits.js';
import { withoutExtension } from '../../model/paths.js';
import type { Parser } from '../../parsing/parser.js';
import { stemOfFile, usedNames } from './neighbours.js';
import { Vocabulary } from './terms.js';
import { bagOf, type Bag } from './word-index.js';

export interface FileWords {
  /** Its commonest terms, joined by spaces, and how often it has each. */
  terms: string;
  counts: number[];
  uses: string[];
}

const MOST_CHARACTERS = 200_000;
const MOST_TERMS = 400;
const MOST_KEYS_KEPT = 200_000;
/** A file's name says as much as this share of its text. */
const SHARE_OF_NAME = 0.1;

// Files repeat each other's words, so they share the work of splitting them. No result depends on it.
let shared = new Vocabulary();

export const fileWords: Parser<FileWords | null> = {
  name: 'file-words',
  maxBytes: LIMITS.sourceFileBytes,
  parse(whole, path) {
    const text = whole.slice(0, MOST_CHARACTERS);
    if (isGenerated(text)) return null;
    if (shared.keys.length > MOST_KEYS_KEPT) shared = new Vocabulary();
    const terms = shared.termsOf(`${withoutExtension(path)} ${text}`);
    const bag = bagOf(terms);
    const name = shared.termsOf(stemOfFile(path));
    for (const term of name)
      bag.set(term, (bag.get(term) ?? 0) + Math.ceil((terms.length * SHARE_OF_NAME) / name.length));
    const commonest = [...bag].sort((a, b) => b[1] - a[1]).slice(0, MOST_TERMS);
    return {
      terms: commonest.map(([term]) => shared.keys[term]).join(' '),
      counts: commonest.map(([, count]) => count),
      uses: usedNames(text, path),
    };
  },
};

export const bagIn = (vocabulary: Vocabulary, { terms, counts }: FileWords): Bag =>
  new Map(terms.split(' ').flatMap((key, at) => (key ? [[vocabulary.idOf(key), counts[at]!]] : [])));
