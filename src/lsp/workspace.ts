import { realpathSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { cacheOptions } from '../local/load.js';
import { isSourceFile } from '../code/languages.js';
import type { ParseCache } from '../parsing/parse-cache.js';
import { Repository } from '../git/repository.js';
import { memorySnapshot, overlay, readText, type Snapshot } from '../git/snapshot.js';
import type { Intent } from '../graph/intent.js';
import { linksOf, type Links } from '../trace/links.js';
import { loadIntent, openCache } from '../review/load.js';

/** The repository as the editor sees it: the files on disk, with the unsaved texts over them. */
export class Workspace {
  /** The newest reading that is finished. It may lack the last keystrokes, and so never makes anyone wait. */
  latest?: Intent;

  private readonly cache: ParseCache;
  private readonly unsaved = new Map<string, string>();
  private disk?: Promise<Snapshot>;
  private reading?: Promise<Intent>;
  private code?: Promise<Links>;

  private constructor(
    readonly repository: Repository,
    /** The root as the editor spells it, which may be through a symbolic link. */
    private readonly root: string,
  ) {
    this.cache = openCache(cacheOptions(repository));
  }

  static async open(folder: string): Promise<Workspace> {
    const repository = await Repository.open(folder, { findRoot: true });
    return new Workspace(repository, join(folder, relative(realpathSync.native(folder), repository.dir)));
  }

  /** Nothing, for a document that is not in the repository. */
  pathOf(uri: string): string | undefined {
    const parts = uri.startsWith('file:') ? relative(this.root, fileURLToPath(uri)).split(sep) : ['..'];
    return parts[0] === '..' ? undefined : parts.join('/');
  }

  uriOf(path: string): string {
    return pathToFileURL(join(this.root, path)).href;
  }

  get openPaths(): string[] {
    return [...this.unsaved.keys()];
  }

  /** With no text, the document was closed. */
  edit(path: string, text: string | undefined): void {
    if (text === undefined) this.unsaved.delete(path);
    else this.unsaved.set(path, text);
    // Typing in code does not change the graph.
    if (!isSourceFile(path)) this.reading = undefined;
  }

  diskChanged(): void {
    this.disk = this.reading = this.code = undefined;
  }

  /** The graph, with everything that has been typed. */
  intent(): Promise<Intent> {
    this.reading ??= this.read().catch((error: unknown) => {
      this.diskChanged();
      throw error;
    });
    return this.reading;
  }

  /** The links from the code as it is saved. */
  codeTrace(): Promise<Links> {
    return (this.code ??= this.intent().then((intent) => linksOf(intent, this.repository)));
  }

  /** The same, with the unsaved code as well. */
  async withTypedCode(): Promise<Intent> {
    const intent = await this.intent();
    return { ...intent, snapshot: this.typedOver(intent.snapshot, isSourceFile) };
  }

  async textOf(path: string): Promise<string | undefined> {
    return this.unsaved.get(path) ?? readText((await this.intent()).snapshot, path);
  }

  private async read(): Promise<Intent> {
    const isFresh = this.disk === undefined;
    const disk = await (this.disk ??= this.repository.current());
    this.latest = await loadIntent(
      this.typedOver(disk, (path) => !isSourceFile(path)),
      { cache: this.cache },
    );
    if (isFresh) this.cache.save();
    return this.latest;
  }

  private typedOver(snapshot: Snapshot, isWanted: (path: string) => boolean): Snapshot {
    const texts = Object.fromEntries([...this.unsaved].filter(([path]) => isWanted(path)));
    const paths = Object.keys(texts);
    // With no id a text is not cached, so keystrokes do not pile up in memory.
    return overlay(snapshot, { ...memorySnapshot(texts), files: new Map(paths.map((path) => [path, ''])) }, paths);
  }
}
