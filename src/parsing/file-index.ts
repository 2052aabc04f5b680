import { nameIndexOf, type NameIndex } from '../git/name-index.js';
import type { Snapshot } from '../git/snapshot.js';
import { realPathOf } from '../git/symbolic-links.js';
import { anyGlob, type PathTest } from '../model/globs.js';
import type { Node } from '../model/graph.js';

const HOLDS_NO_SPECS = /(?:^|\/)(?:node_modules|vendor|fixtures|testdata|templates)\//i;

export const isInIgnoredFolder = (path: string): boolean => HOLDS_NO_SPECS.test(path);

/** The files of a snapshot as readers look for them, and which of them a reader has taken. */
export class FileIndex {
  private readonly names: NameIndex;
  private readonly claimed = new Set<string>();
  private readonly hidden = new Set<string>();
  readonly isIgnoredByConfig: PathTest;

  constructor(
    private readonly snapshot: Snapshot,
    ignore: string[],
  ) {
    this.isIgnoredByConfig = anyGlob(ignore);
    this.names = nameIndexOf(snapshot);
  }

  claim(node: Pick<Node, 'path' | 'files'>): void {
    this.claimed.add(realPathOf(this.snapshot, node.path));
    if (node.files) for (const path of node.files) this.claimed.add(realPathOf(this.snapshot, path));
  }

  isClaimed(path: string): boolean {
    return this.claimed.has(realPathOf(this.snapshot, path)) || this.hidden.has(path);
  }

  /** Where symbolic links made a reader take a file twice, leaves it only one path. True when there was such a file. */
  hideSecondPaths(nodes: Node[]): boolean {
    const { behind } = this.snapshot;
    if (!behind) return false;
    // Two interfaces may well share a contract.
    const documents = nodes.filter(({ parent, type }) => !parent && type !== 'interface');
    const readAs = new Map(documents.filter(({ path }) => !behind(path)).map(({ path }) => [path, path]));
    const before = this.hidden.size;
    for (const { path, files = [] } of documents) {
      const real = behind(path) ?? path;
      if (!readAs.has(real)) readAs.set(real, path);
      if (readAs.get(real) !== path) for (const each of [path, ...files]) this.hidden.add(each);
    }
    return this.hidden.size > before;
  }

  named(name: string): string[] {
    return this.names.named(name.toLowerCase());
  }

  withExtension(extension: string): string[] {
    return this.names.withExtension(extension.toLowerCase());
  }

  under(folder: string): string[] {
    if (folder === '') return [...this.snapshot.files.keys()];
    const prefix = `${folder.toLowerCase()}/`;
    const candidates = this.names.inTopFolder(prefix.slice(0, prefix.indexOf('/')));
    return candidates.filter((path) => path.slice(0, prefix.length).toLowerCase() === prefix);
  }
}
