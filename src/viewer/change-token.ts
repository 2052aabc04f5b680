import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../git/repository.js';

/**
 * A text that changes when a file or a branch does. Asking for it, unlike watching folders, needs no handle on each
 * of them, skips what git ignores, and costs nothing while no page is open.
 */
export async function changeTokenOf(repository: Repository): Promise<string> {
  const hash = createHash('sha1');
  if (repository.kind !== 'folder') {
    const [head, refs] = await Promise.all([repository.findCommit('HEAD'), repository.git(['for-each-ref'])]);
    hash.update(`${head}\n${refs}`);
  }
  if (repository.kind !== 'bare') {
    for (const [path, blob] of (await repository.current()).files) {
      const version = blob || statSync(join(repository.dir, path), { throwIfNoEntry: false })?.mtimeMs;
      hash.update(`${path}\0${version}\0`);
    }
  }
  return hash.digest('hex');
}
