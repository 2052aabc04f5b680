// All that one parser has made, in this run and in earlier ones.
import type { Packed } from './pack-store.js';
import type { Outcome, StoredForm } from './parser.js';

interface Entry<T> {
  path: string;
  id: string;
  /** Set once this run has made or asked for it. */
  outcome?: Outcome<T>;
  packed?: Packed;
  /** The entry of another version of the same file. */
  other?: Entry<T>;
}

const LINE_END = 0x0a;
// Parsing a byte costs about as much as writing this many.
const BYTES_WRITTEN_PER_BYTE_PARSED = 50;
const MOST_UNUSED_BYTES = 2 * 1024 * 1024;
const BYTES_OF_A_KEY = 100;

const sizeOf = ({ start, end }: Packed): number => end - start + BYTES_OF_A_KEY;

function lastThatFit(entries: Packed[]): Packed[] {
  let first = entries.length;
  for (let room = MOST_UNUSED_BYTES; first > 0 && sizeOf(entries[first - 1]!) <= room; first--)
    room -= sizeOf(entries[first - 1]!);
  return entries.slice(first);
}

export class Shelf<T> {
  private readonly byPath = new Map<string, Entry<T>>();
  /** The ones that were used longest ago come first. */
  private readonly entries: Entry<T>[] = [];
  private storedBytes = 0;
  private parsedBytes = 0;

  constructor(
    stored: Packed[],
    private readonly form?: StoredForm<T>,
  ) {
    for (const packed of stored) {
      this.add({ path: packed.path, id: packed.id, outcome: undefined, packed, other: undefined });
      this.storedBytes += sizeOf(packed);
    }
  }

  get(path: string, id: string): Outcome<T> | undefined {
    let entry = this.byPath.get(path);
    while (entry && entry.id !== id) entry = entry.other;
    return entry && (entry.outcome ??= this.unpack(entry.packed!));
  }

  /** `bytes` says how much was read to make it. */
  put(path: string, id: string, outcome: Outcome<T>, bytes: number): void {
    this.add({ path, id, outcome, packed: undefined, other: undefined });
    this.parsedBytes += bytes + BYTES_OF_A_KEY;
  }

  /** What this run used, and some of what it did not, which then counts as saved. Nothing where parsing again is quicker. */
  takeForSaving(): Packed[] | undefined {
    if (this.parsedBytes * BYTES_WRITTEN_PER_BYTE_PARSED <= this.storedBytes) return undefined;
    const unused = this.entries.filter(({ outcome }) => !outcome).map(({ packed }) => packed!);
    const used = this.entries.filter(({ outcome }) => outcome).map((entry) => entry.packed ?? this.pack(entry));
    const kept = lastThatFit(unused).concat(used);
    this.storedBytes = kept.reduce((sum, packed) => sum + sizeOf(packed), 0);
    this.parsedBytes = 0;
    return kept;
  }

  private add(entry: Entry<T>): void {
    entry.other = this.byPath.get(entry.path);
    this.byPath.set(entry.path, entry);
    this.entries.push(entry);
  }

  /** One line of JSON, and after it the bulk. */
  private pack({ path, id, outcome }: Entry<T>): Packed {
    const short = 'value' in outcome! ? this.form?.pack(outcome.value) : undefined;
    const body = Buffer.from(`${JSON.stringify(short ? { value: short.light } : outcome)}\n${short?.bulk ?? ''}`);
    return { path, id, body, start: 0, end: body.length };
  }

  private unpack({ body, start, end }: Packed): Outcome<T> {
    const cut = this.form ? body.indexOf(LINE_END, start) : end;
    const outcome = JSON.parse(body.toString('utf8', start, cut)) as Outcome<T>;
    if (!this.form || 'failure' in outcome) return outcome;
    return { value: this.form.unpack(outcome.value, () => body.toString('utf8', cut + 1, end)) };
  }
}
