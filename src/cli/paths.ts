import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { Repository } from '../git/repository.js';
import type { Intent } from '../graph/intent.js';
import { filesUnder, looksLikePath } from '../graph/places.js';

/** A path from where the user stands, or else from the root, as the repository spells it. Any other name stays as it is. */
export function fromWhereUserStands({ dir }: Repository, intent: Intent, name: string): string {
  if (intent.graph.get(name)) return name;
  const [, file = name, line = ''] = /^(.+?)((?::\d+){1,2})$/.exec(name) ?? [];
  const place = existsSync(file) ? realpathSync.native(file) : resolve(realpathSync.native('.'), file);
  const path = relative(dir, place).replaceAll(sep, '/') || '.';
  if (path === '..' || path.startsWith('../') || isAbsolute(path)) return name;
  const exists = (each: string): boolean => intent.snapshot.files.has(each) || filesUnder(intent, each).length > 0;
  return exists(path) || (looksLikePath(file) && !exists(file)) ? path + line : name;
}
