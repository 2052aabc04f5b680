// The tags of a whole tree.
import { extensionOf } from '../../code/languages.js';
import { hasKnownSyntax } from '../../code/tokens.js';
import { traceFacts, type TraceFacts } from '../../code/trace/index.js';
import { isInIgnoredFolder } from '../../formats/file-index.js';
import { oncePer } from '../../model/collections.js';
import { anyGlob, type PathTest } from '../../model/globs.js';
import type { Intent } from '../intent.js';
import { resolveTags, type ResolvedTag } from './resolve.js';

/** Samples and other people's code cite ids that are not ours. */
export const isOwnFile = oncePer(({ config }: Intent): PathTest => {
  const isIgnored = anyGlob(config.ignore);
  return (path) => !isInIgnoredFolder(path) && !isIgnored(path) && !path.endsWith('.min.js');
});

export const mayHoldTags = (intent: Intent, path: string): boolean =>
  hasKnownSyntax(path) && extensionOf(path) !== 'json' && isOwnFile(intent)(path);

export async function scanFiles(intent: Intent, paths: Iterable<string>): Promise<Map<string, TraceFacts>> {
  const wanted = [...paths].filter((path) => mayHoldTags(intent, path));
  return (await intent.cache.parse(intent.snapshot, wanted, traceFacts)).values;
}

export const scanTree = oncePer((intent: Intent) => scanFiles(intent, intent.snapshot.files.keys()));

export const tagsIn = (intent: Intent, facts: Map<string, TraceFacts>): ResolvedTag[] =>
  [...facts].flatMap(([path, { tags }]) => (tags ? resolveTags(intent, path, tags) : []));
