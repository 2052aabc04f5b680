// The tags of a whole tree.
import { extensionOf } from '../../code/languages.js';
import { hasKnownSyntax } from '../../code/tokens.js';
import { traceFacts, type TraceFacts } from '../../code/trace/index.js';
import { isInIgnoredFolder } from '../../parsing/file-index.js';
import { oncePer, unique } from '../../model/collections.js';
import { anyGlob, type PathTest } from '../../model/globs.js';
import type { Node } from '../../model/graph.js';
import { componentsOf } from '../../graph/components.js';
import type { Intent } from '../../graph/intent.js';
import { resolveTags, type ResolvedTag } from './resolve-tags.js';

/** Samples and other people's code cite ids that are not ours. */
export const isOwnFile = oncePer(({ config }: Intent): PathTest => {
  const isIgnored = anyGlob(config.ignore);
  return (path) => !isInIgnoredFolder(path) && !isIgnored(path) && !path.endsWith('.min.js');
});

export const mayHoldTags = (intent: Intent, path: string): boolean =>
  hasKnownSyntax(path) && extensionOf(path) !== 'json' && isOwnFile(intent)(path);

export async function scanFiles(
  intent: Intent,
  paths: Iterable<string>,
  parser = traceFacts,
): Promise<Map<string, TraceFacts>> {
  const wanted = [...paths].filter((path) => mayHoldTags(intent, path));
  return (await intent.cache.parse(intent.snapshot, wanted, parser)).values;
}

export const scanTree = oncePer((intent: Intent) => scanFiles(intent, intent.snapshot.files.keys()));

const LARGE_TREE = 2000;

/** The files that may cite some nodes. In a large tree, a requirement is looked for only in its own components. */
export function scanFor(intent: Intent, nodes: Node[], parser = traceFacts): Promise<Map<string, TraceFacts>> {
  const { graph, snapshot } = intent;
  const homes = nodes.map((node) => (node.parent ? componentsOf(graph, node) : []));
  const globs = homes.map((components) => components.flatMap(({ codePaths = [] }) => codePaths));
  if (snapshot.files.size <= LARGE_TREE || globs.some((each) => each.length === 0))
    return scanFiles(intent, snapshot.files.keys(), parser);
  const isNear = anyGlob(unique(globs.flat()).filter((glob) => !glob.startsWith('!')));
  return scanFiles(intent, [...snapshot.files.keys()].filter(isNear), parser);
}

export const tagsIn = (intent: Intent, facts: Map<string, TraceFacts>): ResolvedTag[] =>
  [...facts].flatMap(([path, { tags }]) => (tags ? resolveTags(intent, path, tags) : []));
