import type { Repository } from '../git/repository.js';
import type { Intent } from '../graph/intent.js';
import { brokenConfig, cacheDirOf, loadIntent, type LoadOptions } from '../review/load.js';

export function cacheOptions(repository: Repository): LoadOptions {
  return { cacheDir: cacheDirOf(process.env), cacheScope: repository.dir };
}

/** The intent of a revision, or of what is there now. Under a broken config no answer could be trusted. */
export async function loadFrom(repository: Repository, revision?: string, options: LoadOptions = {}): Promise<Intent> {
  const snapshot = await (revision === undefined ? repository.current() : repository.snapshot(revision));
  const intent = await loadIntent(snapshot, { ...cacheOptions(repository), ...options });
  if (intent.configFile.failure) throw brokenConfig(intent.configFile);
  return intent;
}
