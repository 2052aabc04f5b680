import { once } from '../model/collections.js';
import type { UnreadableFile } from '../model/errors.js';
import { decode, isBinary } from './decode.js';
import type { Contents, Snapshot } from './snapshot.js';

export interface OpenedFile {
  content: Buffer | UnreadableFile;
  /** Nothing for a file that is binary, or cannot be read. */
  text: () => string | undefined;
}

const opened = (content: OpenedFile['content']): OpenedFile => ({
  content,
  text: once(() => (Buffer.isBuffer(content) && !isBinary(content) ? decode(content) : undefined)),
});

/** For the few files that many parts of a review look at. Each is read and decoded once, and then stays in memory. */
export class OpenedFiles {
  private readonly files = new Map<string, OpenedFile>();

  constructor(private readonly snapshot: Snapshot) {}

  /** A missing path is left out. */
  async open(paths: string[]): Promise<Map<string, OpenedFile>> {
    const unread = paths.filter((path) => !this.files.has(path));
    for (const [path, content] of await this.snapshot.read(unread)) this.files.set(path, opened(content));
    return new Map(paths.filter((path) => this.files.has(path)).map((path) => [path, this.files.get(path)!]));
  }

  async read(paths: Iterable<string>): Promise<Contents> {
    return new Map([...(await this.open([...paths]))].map(([path, { content }]) => [path, content]));
  }
}
