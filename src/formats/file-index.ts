import type { Snapshot } from '../git/snapshot.js';
import { addTo } from '../model/collections.js';
import { anyGlob, type PathTest } from '../model/globs.js';
import type { Node } from '../model/graph.js';

const HOLDS_NO_SPECS = /(?:^|\/)(?:node_modules|vendor|fixtures|testdata|templates)\//i;

export const isInIgnoredFolder = (path: string): boolean => HOLDS_NO_SPECS.test(path);

/** Finds files by name, extension and folder without a pass over the whole tree for each question. */
export class FileIndex {
  private readonly byExtension = new Map<string, string[]>();
  private readonly byName = new Map<string, string[]>();
  private readonly byTopFolder = new Map<string, string[]>();
  private readonly claimed = new Set<string>();
  readonly isIgnoredByConfig: PathTest;

  constructor(
    private readonly snapshot: Snapshot,
    ignore: string[],
  ) {
    this.isIgnoredByConfig = anyGlob(ignore);
    for (const path of snapshot.files.keys()) {
      const name = path.slice(path.lastIndexOf('/') + 1).toLowerCase();
      addTo(this.byName, name, path);
      addTo(this.byExtension, name.slice(Math.max(0, name.lastIndexOf('.'))), path);
      addTo(this.byTopFolder, path.slice(0, Math.max(0, path.indexOf('/'))).toLowerCase(), path);
    }
  }

  claim(node: Node): void {
    this.claimed.add(node.path);
    for (const path of node.files ?? []) this.claimed.add(path);
  }

  isClaimed(path: string): boolean {
    return this.claimed.has(path);
  }

  named(name: string): string[] {
    return this.byName.get(name.toLowerCase()) ?? [];
  }

  withExtension(extension: string): string[] {
    return this.byExtension.get(extension.toLowerCase()) ?? [];
  }

  under(folder: string): string[] {
    if (folder === '') return [...this.snapshot.files.keys()];
    const prefix = `${folder.toLowerCase()}/`;
    const candidates = this.byTopFolder.get(prefix.slice(0, prefix.indexOf('/'))) ?? [];
    return candidates.filter((path) => path.slice(0, prefix.length).toLowerCase() === prefix);
  }
}
