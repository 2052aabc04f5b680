import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { CannotJudge, UnreadableFile } from '../model/errors.js';
import { inMegabytes, LIMITS } from '../model/limits.js';
import { startGit, type GitOptions } from './run.js';

type Content = Buffer | UnreadableFile;

const LINE_END = 0x0a;
const IDLE_MILLISECONDS = 1000;

export const tooLarge = (bytes: number, limit: number): UnreadableFile =>
  new UnreadableFile(`the file has ${inMegabytes(bytes)}, and the limit is ${inMegabytes(limit)}`);

/** Reads the output of `git cat-file --batch` as it comes, so that an oversized blob is never held in memory. */
class BatchParser {
  private header = '';
  private current?: { size: number; seen: number; bytes?: Buffer };

  /** `onBlob` gets nothing for an object that is missing. */
  constructor(private readonly onBlob: (content: Content | undefined) => void) {}

  push(chunk: Buffer): void {
    let offset = 0;
    while (offset < chunk.length) offset = this.current ? this.readBody(chunk, offset) : this.readHeader(chunk, offset);
  }

  private readHeader(chunk: Buffer, offset: number): number {
    const end = chunk.indexOf(LINE_END, offset);
    this.header += chunk.toString('latin1', offset, end < 0 ? chunk.length : end);
    if (end < 0) return chunk.length;
    const size = Number(this.header.slice(this.header.lastIndexOf(' ')));
    this.header = '';
    if (Number.isNaN(size)) this.onBlob(undefined);
    else if (end + 1 + size < chunk.length) {
      // All of it is here, with its line end.
      this.onBlob(chunk.subarray(end + 1, end + 1 + size));
      return end + size + 2;
    } else this.current = { size, seen: 0, bytes: size <= LIMITS.fileBytes ? Buffer.allocUnsafe(size) : undefined };
    return end + 1;
  }

  private readBody(chunk: Buffer, offset: number): number {
    const blob = this.current!;
    // A line end follows the content.
    const taken = Math.min(blob.size + 1 - blob.seen, chunk.length - offset);
    if (blob.bytes && blob.seen < blob.size) chunk.copy(blob.bytes, blob.seen, offset, offset + taken);
    blob.seen += taken;
    if (blob.seen > blob.size) {
      this.current = undefined;
      this.onBlob(blob.bytes ?? tooLarge(blob.size, LIMITS.fileBytes));
    }
    return offset + taken;
  }
}

interface Request {
  ids: string[];
  contents: (Content | undefined)[];
  resolve(): void;
  reject(error: unknown): void;
}

/**
 * One `git cat-file` for all the reads of a review: starting a process from a large one costs more than most reads.
 * It ends by itself when idle, and never keeps the program alive.
 */
export class BlobReader {
  private child?: ChildProcess;
  private waiting: Request[] = [];
  private idleTimer?: NodeJS.Timeout;

  constructor(
    private readonly dir: string,
    private readonly options: GitOptions,
  ) {}

  async read(ids: string[]): Promise<Map<string, Content>> {
    if (ids.length === 0) return new Map();
    const contents: Request['contents'] = [];
    await new Promise<void>((resolve, reject) => {
      this.child ??= this.start();
      if (this.waiting.push({ ids, contents, resolve, reject }) === 1) this.setBusy(true);
      this.child.stdin!.write(`${ids.join('\n')}\n`);
    });
    const missing = ids[contents.indexOf(undefined)];
    if (missing) throw new CannotJudge(`The repository lacks the object ${missing}. Fetch again, or run git fsck.`);
    return new Map(ids.map((id, index) => [id, contents[index]!]));
  }

  private start(): ChildProcess {
    const { child, finished } = startGit(this.dir, ['cat-file', '--batch'], { ...this.options, keepsInputOpen: true });
    const parser = new BatchParser((content) => this.deliver(content));
    child.stdout!.on('data', (chunk: Buffer) => parser.push(chunk));
    const fail = (error: unknown): void => {
      if (this.child !== child) return;
      this.child = undefined;
      for (const request of this.waiting.splice(0)) request.reject(error);
    };
    finished.then(() => fail(new CannotJudge('git cat-file ended early.')), fail);
    return child;
  }

  private deliver(content: Content | undefined): void {
    const request = this.waiting[0]!;
    if (request.contents.push(content) < request.ids.length) return;
    this.waiting.shift();
    if (this.waiting.length === 0) this.setBusy(false);
    request.resolve();
  }

  private setBusy(isBusy: boolean): void {
    const child = this.child!;
    for (const handle of [child, ...(child.stdio.slice(0, 3) as Socket[])]) handle[isBusy ? 'ref' : 'unref']();
    clearTimeout(this.idleTimer);
    if (isBusy) return;
    this.idleTimer = setTimeout(() => {
      if (this.child === child) this.child = undefined;
      child.stdin!.end();
    }, IDLE_MILLISECONDS).unref();
  }
}
