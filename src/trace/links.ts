// The links of one tree, stated and inferred. Every question to the graph starts from these.
import type { Repository } from '../git/repository.js';
import type { Intent } from '../graph/intent.js';
import { groupBy } from '../model/collections.js';
import { inferLinks, type InferredLink } from './inferred/tree-links.js';
import { traceCode, type CodeTrace } from './stated/links.js';

export interface Links extends CodeTrace {
  /** Without those that are stated too. The likeliest come first. */
  inferred: { toNode: Map<string, InferredLink[]>; fromFile: Map<string, InferredLink[]> };
  notes: string[];
}

/** Reads all the code, through the cache, and saves that. With a repository, its history counts as well. */
export async function linksOf(intent: Intent, repository?: Repository): Promise<Links> {
  const [stated, { links, notes }] = await Promise.all([traceCode(intent, repository), inferLinks(intent, repository)]);
  intent.cache.save();
  const guesses = links.filter(
    ({ path, node }) => !stated.fromFile.get(path)?.some(({ dst, type }) => dst === node && type !== 'relates_to'),
  );
  const inferred = { toNode: groupBy(guesses, ({ node }) => node), fromFile: groupBy(guesses, ({ path }) => path) };
  return { ...stated, inferred, notes };
}
