import { homedir } from 'node:os';
import { join } from 'node:path';
import { readConfig, type ConfigFile, type DefaultConfig } from '../config/config-file.js';
import { ParseCache } from '../parsing/parse-cache.js';
import type { Snapshot } from '../git/snapshot.js';
import { buildIntent, type Intent } from '../graph/intent.js';
import { CannotJudge } from '../model/errors.js';

export interface LoadOptions {
  /** Where parses are kept between runs. Without it they are kept in memory only. */
  cacheDir?: string;
  /** Names the repository, where several share `cacheDir`. */
  cacheScope?: string;
  /** A cache that outlives this call, in place of the two above. Its owner saves it. */
  cache?: ParseCache;
  defaultConfig?: DefaultConfig;
  /** Whether finished changes are read whole, or in summary. By default only a review sums them up. */
  readsArchives?: boolean;
}

export const cacheDirOf = (env: NodeJS.ProcessEnv): string =>
  env.INTENT_CACHE_DIR || join(env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'intent-gate');

export function openCache({ cache, cacheDir, cacheScope = '' }: LoadOptions): ParseCache {
  return cache ?? new ParseCache(cacheDir ? { dir: cacheDir, scope: cacheScope } : undefined);
}

export function brokenConfig({ path, failure }: ConfigFile, where = ''): CannotJudge {
  return new CannotJudge(`${path}:${failure?.line}: the config${where} cannot be read: ${failure?.cause}.`);
}

/** Reads one snapshot under its own config. A broken config gives the defaults, and is noted in `configFile`. */
export async function loadIntent(snapshot: Snapshot, options: LoadOptions = {}): Promise<Intent> {
  const cache = openCache(options);
  const file = await readConfig(snapshot, options.defaultConfig);
  const intent = await buildIntent(
    snapshot,
    file,
    cache,
    file.config,
    options.readsArchives === false ? [] : undefined,
  );
  if (!options.cache) cache.save();
  return intent;
}
