// Reads git's listings of a tree, and of the differences between two.
import { records } from './run.js';
import { withEdits, type Snapshot } from './snapshot.js';

export interface Listing {
  files: ReadonlyMap<string, string>;
  links: ReadonlyMap<string, string>;
  origin?: Snapshot['origin'];
}

export const isRegularFile = (mode: string): boolean => mode.startsWith('100');

const SUBMODULE = 'submodule ';

/** What `links` holds for an entry that is no regular file. A symbolic link has the id of its text. */
export const linkEntry = (mode: string, id: string): string => (mode.startsWith('160') ? SUBMODULE + id : id);

export const isSubmodule = (entry: string): boolean => entry.startsWith(SUBMODULE);

/** The output of `ls-tree -r -z`: `mode type id<tab>path`. */
export function parseTree(output: string): Listing {
  const files = new Map<string, string>();
  const links = new Map<string, string>();
  for (let start = 0; start < output.length;) {
    const tab = output.indexOf('\t', start);
    const end = output.indexOf('\0', tab);
    const id = output.slice(output.lastIndexOf(' ', tab) + 1, tab);
    const path = output.slice(tab + 1, end);
    if (output.startsWith('100', start)) files.set(path, id);
    else links.set(path, linkEntry(output.slice(start, tab), id));
    start = end + 1;
  }
  return { files, links };
}

/** Applies the output of `diff-tree -r -z`: `:mode mode id id status`, then the path. */
export function patchTree(earlier: Snapshot, output: string): Listing {
  const fileEdits = new Map<string, string | undefined>();
  const linkEdits = new Map<string, string | undefined>();
  const fields = records(output);
  for (let index = 0; index < fields.length; index += 2) {
    const [, mode = '', , id] = fields[index]!.split(' ');
    const path = fields[index + 1]!;
    fileEdits.set(path, isRegularFile(mode) ? id : undefined);
    linkEdits.set(path, isRegularFile(mode) || mode === '000000' ? undefined : linkEntry(mode, id!));
  }
  return {
    files: withEdits(earlier.files, fileEdits),
    links: withEdits(earlier.links ?? new Map(), linkEdits),
    origin: { snapshot: earlier, paths: [...fileEdits.keys()] },
  };
}
