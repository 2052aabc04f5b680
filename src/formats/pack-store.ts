import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD_ID } from '../model/version.js';

export const MAX_CACHE_BYTES = 512 * 1024 * 1024;
const CHECKSUM_LENGTH = 40;

export interface PackEntry {
  key: string;
  value: unknown;
  bulk?: unknown;
}

/** The first line of a pack lists its entries. The last number is the length of an entry's bulk, which follows. */
type Row = [key: string, value: unknown, bulkBytes: number];

const sha1 = (content: Buffer | string): string => createHash('sha1').update(content).digest('hex');

/**
 * The parse cache on disk: one file for each build, repository and parser. A file is replaced whole, by a rename, so
 * two writers cannot mix, and it opens with its checksum, so damage is a miss. No fault here may fail a review.
 */
export class PackStore {
  private readonly folder: string;
  private readonly prefix: string;

  constructor(
    dir: string,
    scope: string,
    private readonly maxBytes = MAX_CACHE_BYTES,
  ) {
    this.folder = join(dir, 'parses');
    this.prefix = `${BUILD_ID}-${sha1(scope).slice(0, 12)}`;
  }

  read(name: string): { key: string; value: unknown; readBulk: () => unknown }[] | undefined {
    try {
      const bytes = readFileSync(this.fileOf(name));
      const body = bytes.subarray(CHECKSUM_LENGTH);
      if (bytes.toString('latin1', 0, CHECKSUM_LENGTH) !== sha1(body)) return undefined;
      const now = new Date();
      utimesSync(this.fileOf(name), now, now);
      let end = body.indexOf('\n') + 1;
      return (JSON.parse(body.toString('utf8', 0, end)) as Row[]).map(([key, value, length]) => {
        const start = (end += length) - length;
        return {
          key,
          value,
          readBulk: () => JSON.parse(body.toString('utf8', start, start + length)),
        };
      });
    } catch {
      return undefined;
    }
  }

  write(name: string, entries: PackEntry[]): void {
    const draft = `${this.fileOf(name)}.${randomUUID()}`;
    try {
      const bulks = entries.map(({ bulk }) => Buffer.from(JSON.stringify(bulk) ?? ''));
      const rows = entries.map(({ key, value }, index): Row => [key, value, bulks[index]!.length]);
      const body = Buffer.concat([Buffer.from(`${JSON.stringify(rows)}\n`), ...bulks]);
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeFileSync(draft, sha1(body));
      writeFileSync(draft, body, { flag: 'a' });
      renameSync(draft, this.fileOf(name));
    } catch {
      // A full or read-only disk costs only time, and pruning takes away the draft.
    }
  }

  /** Removes the packs that were used longest ago, until the rest fit. */
  prune(): void {
    try {
      const packs = readdirSync(this.folder).map((name) => join(this.folder, name));
      const newestFirst = packs
        .map((file) => ({ file, stats: statSync(file) }))
        .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
      let total = 0;
      for (const { file, stats } of newestFirst) {
        total += stats.size;
        if (total > this.maxBytes) rmSync(file, { force: true });
      }
    } catch {
      // Another process is pruning, or there is nothing to prune.
    }
  }

  private fileOf(name: string): string {
    return join(this.folder, `${this.prefix}-${name.replace(/[^\w.-]/g, '_')}`);
  }
}
