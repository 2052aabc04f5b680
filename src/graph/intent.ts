import type { ConfigFile } from '../config/config-file.js';
import { readFormats } from '../formats/index.js';
import type { ParseCache } from '../parsing/parse-cache.js';
import type { Snapshot } from '../git/snapshot.js';
import type { Config } from '../model/config.js';
import { Graph } from './graph.js';

/** One version of a repository, read. */
export interface Intent {
  snapshot: Snapshot;
  configFile: ConfigFile;
  config: Config;
  graph: Graph;
  cache: ParseCache;
}

/** `config` may differ from the file's own, because the target branch decides what is ignored. */
export async function buildIntent(
  snapshot: Snapshot,
  configFile: ConfigFile,
  cache: ParseCache,
  config = configFile.config,
  editedPaths?: string[],
): Promise<Intent> {
  return {
    snapshot,
    configFile,
    config,
    cache,
    graph: new Graph(await readFormats(snapshot, config, cache, editedPaths)),
  };
}
