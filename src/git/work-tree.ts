import { UnreadableFile } from '../model/errors.js';
import { diskSnapshot, readFromDisk, readLink, refuseHugeTree } from './folder.js';
import { git, records, type GitOptions } from './run.js';
import { blobId, overlay, type Snapshot } from './snapshot.js';
import { withLinksFollowed } from './symbolic-links.js';
import { isRegularFile, isSubmodule, linkEntry, type Listing } from './tree.js';

/**
 * The tracked files as they are on disk, and the untracked ones that git does not ignore. Unchanged files are read
 * from git, through `fromObjects`, so that a sparse checkout is whole and an id always stands for the same bytes.
 */
export async function workTreeSnapshot(
  root: string,
  fromObjects: (listing: Listing) => Snapshot,
  readLinks: (links: Listing['links']) => Promise<Map<string, string>>,
  options: GitOptions,
): Promise<Snapshot> {
  const wanted = ['--stage', '--modified', '--others', '--exclude-standard', '--exclude=node_modules/'];
  const tracked = new Map<string, string>();
  const links = new Map<string, string>();
  const touchedPaths: string[] = [];
  // Each record has a tag: `?` for an untracked path, and `C` where a tracked one is listed again as changed.
  for (const record of records(await git(root, ['ls-files', '-z', '-t', ...wanted], options))) {
    const tab = record.startsWith('?') ? 1 : record.indexOf('\t');
    const [tag, mode = '', id = ''] = record.slice(0, tab).split(' ');
    const path = record.slice(tab + 1);
    if (tag === '?' || tag === 'C') touchedPaths.push(path);
    else if (isRegularFile(mode)) tracked.set(path, id);
    else links.set(path, linkEntry(mode, id));
  }

  refuseHugeTree(tracked.size + touchedPaths.length);
  const onDisk = new Map<string, string>();
  for (const path of touchedPaths) if (!isSubmodule(links.get(path) ?? '')) links.delete(path);
  const targets = await readLinks(links);
  for (const path of touchedPaths) {
    const target = readLink(root, path);
    if (target !== undefined) {
      targets.set(path, target);
      links.set(path, blobId(Buffer.from(target)));
    }
    const content = readFromDisk(root, path);
    if (content) onDisk.set(path, content instanceof UnreadableFile ? '' : blobId(content));
  }
  const files = overlay(fromObjects({ files: tracked, links }), diskSnapshot(root, onDisk), touchedPaths);
  return withLinksFollowed(files, targets);
}
