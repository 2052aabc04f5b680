import { CannotJudge, UnreadableFile } from '../model/errors.js';
import { inMegabytes, LIMITS } from '../model/limits.js';
import { startGit, type GitOptions } from './run.js';

export const tooLarge = (bytes: number, limit: number): UnreadableFile =>
  new UnreadableFile(`the file has ${inMegabytes(bytes)}, and the limit is ${inMegabytes(limit)}`);

/** Reads the output of `git cat-file --batch` as it comes, so that an oversized blob is never held in memory. */
class BatchReader {
  readonly blobs = new Map<string, Buffer | UnreadableFile>();
  private header = '';
  private current?: { id: string; size: number; seen: number; bytes?: Buffer };

  push(chunk: Buffer): void {
    let offset = 0;
    while (offset < chunk.length) offset = this.current ? this.readBody(chunk, offset) : this.readHeader(chunk, offset);
  }

  private readHeader(chunk: Buffer, offset: number): number {
    const end = chunk.indexOf('\n', offset);
    this.header += chunk.toString('latin1', offset, end < 0 ? chunk.length : end);
    if (end < 0) return chunk.length;
    const [id = '', , sizeText] = this.header.split(' ');
    this.header = '';
    if (sizeText !== undefined) {
      const size = Number(sizeText);
      this.current = { id, size, seen: 0, bytes: size <= LIMITS.fileBytes ? Buffer.allocUnsafe(size) : undefined };
    }
    return end + 1;
  }

  private readBody(chunk: Buffer, offset: number): number {
    const blob = this.current!;
    // A line end follows the content.
    const taken = Math.min(blob.size + 1 - blob.seen, chunk.length - offset);
    if (blob.bytes && blob.seen < blob.size) chunk.copy(blob.bytes, blob.seen, offset, offset + taken);
    blob.seen += taken;
    if (blob.seen > blob.size) {
      this.blobs.set(blob.id, blob.bytes ?? tooLarge(blob.size, LIMITS.fileBytes));
      this.current = undefined;
    }
    return offset + taken;
  }
}

export async function readBlobs(
  dir: string,
  ids: string[],
  options: GitOptions,
): Promise<Map<string, Buffer | UnreadableFile>> {
  const reader = new BatchReader();
  if (ids.length === 0) return reader.blobs;
  const input = `${ids.join('\n')}\n`;
  const { child, finished } = startGit(dir, ['cat-file', '--batch', '--buffer'], { ...options, input });
  child.stdout.on('data', (chunk: Buffer) => reader.push(chunk));
  await finished;
  const missing = ids.find((id) => !reader.blobs.has(id));
  if (missing) throw new CannotJudge(`The repository lacks the object ${missing}. Fetch again, or run git fsck.`);
  return reader.blobs;
}
