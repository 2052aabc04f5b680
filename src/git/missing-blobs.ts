import type { Repository } from './repository.js';
import type { Snapshot } from './snapshot.js';

/** The files whose content a partial clone does not hold. Asking fetches nothing. */
export async function filesNotFetched(repository: Repository, { commit = 'HEAD', files }: Snapshot): Promise<string[]> {
  const listing = await repository.git(['rev-list', '--objects', '--missing=print', '--no-walk', commit, '--']);
  const missing = new Set(listing.match(/(?<=^\?)\w+/gm));
  return [...files].filter(([, id]) => missing.has(id)).map(([path]) => path);
}

/** The same files, of which these are read as empty. */
export function withBlanks(snapshot: Snapshot, paths: string[]): Snapshot {
  const blanks = new Set(paths);
  return {
    commit: snapshot.commit,
    links: snapshot.links,
    // Without an id, nothing is cached for them.
    files: new Map([...snapshot.files].map(([path, id]) => [path, blanks.has(path) ? '' : id])),
    async read(wanted) {
      const all = [...wanted];
      const contents = await snapshot.read(all.filter((path) => !blanks.has(path)));
      for (const path of all) if (blanks.has(path)) contents.set(path, Buffer.alloc(0));
      return contents;
    },
  };
}
