import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Repository } from '../git/repository.js';
import type { Intent } from '../graph/intent.js';
import { brokenConfig, loadIntent, type LoadOptions } from '../review/load.js';

export function cacheOptions(repository: Repository): LoadOptions {
  const { INTENT_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  const cacheDir = INTENT_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'intent-gate');
  return { cacheDir, cacheScope: repository.dir };
}

/** The intent of a revision, or of what is there now. Under a broken config no answer could be trusted. */
export async function loadFrom(repository: Repository, revision?: string): Promise<Intent> {
  const snapshot = await (revision === undefined ? repository.current() : repository.snapshot(revision));
  const intent = await loadIntent(snapshot, cacheOptions(repository));
  if (intent.configFile.failure) throw brokenConfig(intent.configFile);
  return intent;
}
