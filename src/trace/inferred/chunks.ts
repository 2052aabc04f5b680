// Cuts texts into chunks, and remembers the terms of each. Specs run to megabytes, so a chunk that was seen before
// is known by two hashes, and never made into a string.

const GAP = 0;
/** Letters, digits, and the marks that join a name's parts. */
const NAME = 1;
const IDEOGRAPH = 2;

const ASCII_KINDS = Uint8Array.from({ length: 128 }, (_, code) =>
  /[\w./:-]/.test(String.fromCharCode(code)) ? NAME : GAP,
);

function kindOf(code: number): number {
  if (code < 128) return ASCII_KINDS[code]!;
  if ((code >= 0xc0 && code <= 0x1fff) || (code >= 0xac00 && code <= 0xd7af)) return NAME;
  return (code >= 0x3040 && code <= 0x30ff) || (code >= 0x3400 && code <= 0x9fff) ? IDEOGRAPH : GAP;
}

interface Entry {
  check: number;
  terms: number[];
  /** Another chunk with the same first hash. */
  next?: Entry;
}

/** Small enough that V8 keeps it as a plain integer. */
const HASH_MASK = 2 ** 30 - 1;

export class ChunkTable {
  private readonly entries = new Map<number, Entry>();

  constructor(private readonly split: (chunk: string) => number[]) {}

  termsOf(text: string): number[] {
    const terms: number[] = [];
    for (let at = 0; at < text.length;) {
      const start = at;
      let code = text.charCodeAt(at);
      const kind = kindOf(code);
      let hash = 0;
      let check = 0;
      do {
        hash = Math.imul(hash ^ code, 16_777_619);
        check = (Math.imul(check, 31) + code) & HASH_MASK;
        code = ++at < text.length ? text.charCodeAt(at) : 0;
      } while (at < text.length && kindOf(code) === kind);
      if (kind === GAP || at - start < 2) continue;

      const first = this.entries.get(hash & HASH_MASK);
      let entry = first;
      while (entry && entry.check !== check) entry = entry.next;
      if (!entry)
        this.entries.set(hash & HASH_MASK, (entry = { check, terms: this.split(text.slice(start, at)), next: first }));
      for (let index = 0; index < entry.terms.length; index++) terms.push(entry.terms[index]!);
    }
    return terms;
  }
}
