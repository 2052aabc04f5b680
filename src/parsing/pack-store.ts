import { randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writevSync,
} from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { BUILD_ID } from '../model/version.js';

const MAX_CACHE_BYTES = 512 * 1024 * 1024;
const CHECKSUM_BYTES = 4;

/** One entry of a pack. Its bytes are not looked at until somebody asks for it. */
export interface Packed {
  path: string;
  id: string;
  body: Buffer;
  start: number;
  end: number;
}

/** The first line of a pack. The entries follow it, in the same order. */
type Header = [paths: string[], ids: string[], lengths: number[]];

/** In pieces, since joining them would be one more copy of everything. */
function serialised(entries: Packed[]): Buffer[] {
  const lengths = entries.map(({ start, end }) => end - start);
  const header: Header = [entries.map(({ path }) => path), entries.map(({ id }) => id), lengths];
  const bodies = entries.map(({ body, start, end }) => (end - start < body.length ? body.subarray(start, end) : body));
  const pieces = [Buffer.from(`${JSON.stringify(header)}\n`), ...bodies];
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(pieces.reduce((sum, piece) => crc32(piece, sum), 0));
  return [checksum, ...pieces];
}

function writePieces(path: string, pieces: Buffer[]): void {
  const file = openSync(path, 'w');
  try {
    writevSync(file, pieces);
  } finally {
    closeSync(file);
  }
}

function entriesIn(body: Buffer): Packed[] {
  if (body.readUInt32LE() !== crc32(body.subarray(CHECKSUM_BYTES))) return [];
  let end = body.indexOf('\n', CHECKSUM_BYTES) + 1;
  const [paths, ids, lengths] = JSON.parse(body.toString('utf8', CHECKSUM_BYTES, end)) as Header;
  return paths.map((path, at) => ({ path, id: ids[at]!, body, start: end, end: (end += lengths[at]!) }));
}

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
    this.prefix = `${BUILD_ID}-${crc32(scope).toString(16)}`;
  }

  read(name: string): Packed[] {
    if (!existsSync(this.fileOf(name))) return [];
    try {
      const entries = entriesIn(readFileSync(this.fileOf(name)));
      const now = new Date();
      utimesSync(this.fileOf(name), now, now);
      return entries;
    } catch {
      return [];
    }
  }

  write(name: string, entries: Packed[]): void {
    const draft = `${this.fileOf(name)}.${randomUUID()}`;
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writePieces(draft, serialised(entries));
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
