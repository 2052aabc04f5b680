// Follows symbolic links within a listing. The disk is never asked, so no link leads out of the repository.
import { once } from '../model/collections.js';
import { CannotJudge, type UnreadableFile } from '../model/errors.js';
import { isUnder } from '../model/globs.js';
import { LIMITS } from '../model/limits.js';
import { BrokenLink, withEdits, type Snapshot } from './snapshot.js';

const FAULTS = {
  outside: 'it is a symbolic link that leads outside the repository',
  nowhere: 'it is a symbolic link that leads nowhere',
  circle: 'it is a symbolic link that leads in a circle',
};
type Destination = { real: string } | { fault: keyof typeof FAULTS };

// As in Linux.
const MOST_HOPS = 40;
const BROKEN = 'broken ';
const INSTALLED = /(?:^|\/)node_modules(?:\/|$)/;

/** Such a link is listed as a file that cannot be read, so whatever needs it names it. */
export const isBrokenLink = ({ files }: Snapshot, path: string): boolean =>
  files.get(path)?.startsWith(BROKEN) ?? false;

export const realPathOf = (snapshot: Snapshot, path: string): string => snapshot.behind?.(path) ?? path;

function destinationOf(link: string, targets: ReadonlyMap<string, string>): Destination {
  const reached: string[] = [];
  const ahead = link.split('/');
  let hops = 0;
  for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
    if (name === '' || name === '.') continue;
    if (name === '..') {
      if (reached.pop() === undefined) return { fault: 'outside' };
      continue;
    }
    const target = targets.get([...reached, name].join('/'));
    if (target === undefined) reached.push(name);
    else if (/^(?:\/|[a-z]:[\\/])/i.test(target)) return { fault: 'outside' };
    else if (++hops > MOST_HOPS) return { fault: 'circle' };
    else ahead.unshift(...target.split('/'));
  }
  return { real: reached.join('/') };
}

function pathsBelow(sorted: string[], folder: string): string[] {
  const positionOf = (path: string): number => {
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      if (sorted[middle]! < path) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  // `0` is the character after the slash.
  return sorted.slice(positionOf(`${folder}/`), positionOf(`${folder}0`));
}

/** Every path that runs through a link, and where it ends. */
function linkedPaths({ files }: Snapshot, targets: ReadonlyMap<string, string>): Map<string, Destination> {
  const everyPath = once(() => [...files.keys(), ...targets.keys()].sort());
  const found = new Map<string, Destination>();
  let steps = 0;
  const follow = (path: string, link: string, passed: string[]): void => {
    const end = destinationOf(link, targets);
    if ('fault' in end || files.has(end.real)) return void found.set(path, end);
    const chain = [...passed, link];
    if (chain.length > MOST_HOPS || chain.some((each) => isUnder(each, end.real)))
      return void found.set(path, { fault: 'circle' });
    const inside = pathsBelow(everyPath(), end.real);
    if (inside.length === 0) found.set(path, { fault: 'nowhere' });
    steps += inside.length;
    if (steps > LIMITS.linkedFiles)
      throw new CannotJudge(`Symbolic links lead to more than ${LIMITS.linkedFiles} files, which is the limit.`);
    for (const real of inside) {
      const below = path + real.slice(end.real.length);
      if (targets.has(real)) follow(below, real, chain);
      else found.set(below, { real });
    }
  };
  for (const link of targets.keys()) if (!INSTALLED.test(link)) follow(link, link, []);
  return found;
}

/** Lists each file also under the paths that links give it. `targets` holds the text of each link. */
export function withLinksFollowed(snapshot: Snapshot, targets: ReadonlyMap<string, string>): Snapshot {
  if (targets.size === 0) return snapshot;
  const linked = linkedPaths(snapshot, targets);
  const idOf = (end: Destination): string | undefined =>
    'real' in end ? snapshot.files.get(end.real) : BROKEN + end.fault;
  const behind = (path: string): string | undefined => {
    const end = linked.get(path);
    return end && 'real' in end ? end.real : undefined;
  };
  return {
    commit: snapshot.commit,
    links: snapshot.links,
    files: withEdits(snapshot.files, new Map([...linked].map(([path, end]) => [path, idOf(end)]))),
    origin: { snapshot, paths: [...linked.keys()] },
    behind,
    async read(wanted) {
      const paths = [...wanted];
      const stored = await snapshot.read(new Set(paths.map((path) => behind(path) ?? path)));
      const contents = new Map<string, Buffer | UnreadableFile>();
      for (const path of paths) {
        const end = linked.get(path);
        const content = end && 'fault' in end ? new BrokenLink(FAULTS[end.fault]) : stored.get(end?.real ?? path);
        if (content) contents.set(path, content);
      }
      return contents;
    },
  };
}
