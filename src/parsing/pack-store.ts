import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { once } from '../model/collections.js';
import { BUILD_ID } from '../model/version.js';

const MAX_CACHE_BYTES = 512 * 1024 * 1024;
const CHECKSUM_LENGTH = 40;

export interface PackEntry {
  key: string;
  value: unknown;
  bulk?: unknown;
}

interface StoredEntry {
  key: string;
  value: unknown;
  readBulk: () => unknown;
}

/** The first line of a pack. The bulks follow it in compressed blocks, of the given lengths. */
interface Header {
  entries: [key: string, value: unknown][];
  blockBytes: number[];
}

const ENTRIES_PER_BLOCK = 32;

function serialised(entries: PackEntry[]): Buffer {
  const blocks: Buffer[] = [];
  const hasBulk = entries.some(({ bulk }) => bulk !== undefined);
  for (let start = 0; hasBulk && start < entries.length; start += ENTRIES_PER_BLOCK) {
    const bulks = entries.slice(start, start + ENTRIES_PER_BLOCK).map(({ bulk }) => bulk);
    blocks.push(deflateRawSync(JSON.stringify(bulks), { level: 1 }));
  }
  const header: Header = {
    entries: entries.map(({ key, value }) => [key, value]),
    blockBytes: blocks.map(({ length }) => length),
  };
  return Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), ...blocks]);
}

function entriesIn(body: Buffer): StoredEntry[] {
  let end = body.indexOf('\n') + 1;
  const { entries, blockBytes } = JSON.parse(body.toString('utf8', 0, end)) as Header;
  const blocks = blockBytes.map((length) => {
    const block = body.subarray(end, (end += length));
    return once(() => JSON.parse(inflateRawSync(block).toString()) as unknown[]);
  });
  return entries.map(([key, value], index) => {
    return { key, value, readBulk: () => blocks[Math.floor(index / ENTRIES_PER_BLOCK)]!()[index % ENTRIES_PER_BLOCK] };
  });
}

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

  read(name: string): StoredEntry[] | undefined {
    try {
      const bytes = readFileSync(this.fileOf(name));
      const body = bytes.subarray(CHECKSUM_LENGTH);
      if (bytes.toString('latin1', 0, CHECKSUM_LENGTH) !== sha1(body)) return undefined;
      const now = new Date();
      utimesSync(this.fileOf(name), now, now);
      return entriesIn(body);
    } catch {
      return undefined;
    }
  }

  write(name: string, entries: PackEntry[]): void {
    const draft = `${this.fileOf(name)}.${randomUUID()}`;
    try {
      const body = serialised(entries);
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
