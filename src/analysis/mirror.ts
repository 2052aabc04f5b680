import { join } from 'node:path';
import { Repository } from '../git/repository.js';
import { urlPath } from '../render/escape.js';
import type { Host, MirrorSetup } from './tasks.js';

/** A mirror, or a checkout seen with the mirror's objects and whole history. The checkout itself is not changed. */
export function openMirror({ dir, workTree }: Pick<MirrorSetup, 'dir' | 'workTree'>, host: Host): Promise<Repository> {
  const beforeRead = (ids: string[]) => host.fetchBlobs(dir, ids);
  const env = workTree ? { GIT_ALTERNATE_OBJECT_DIRECTORIES: join(dir, 'objects'), GIT_SHALLOW_FILE: '' } : {};
  return Repository.open(workTree ?? dir, { beforeRead, env });
}

/** A permanent link. Without `plain=1` GitHub renders Markdown, and ignores the lines. */
export function linkTo(webUrl: string, commit: string, path: string, line: number, endLine = line): string {
  return `${webUrl}/blob/${commit}/${urlPath(path)}?plain=1#L${line}${endLine > line ? `-L${endLine}` : ''}`;
}
