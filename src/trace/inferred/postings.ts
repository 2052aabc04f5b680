// For each term, the texts that have it. Flat arrays, since a large repository has some hundred thousand of these.

export interface Entries {
  texts: Int32Array;
  /** How often each of those texts has the term. */
  counts: Int32Array;
}

export interface Postings extends Entries {
  /** A term's entries run from its start to that of the next term. */
  starts: Int32Array;
}

/** Empty for a term that is newer than the postings. */
export function entriesOf({ starts, texts, counts }: Postings, term: number): Entries {
  const end = starts[term + 1] ?? 0;
  const start = end && starts[term]!;
  return { texts: texts.subarray(start, end), counts: counts.subarray(start, end) };
}

function startsOf(texts: number[][], termCount: number): Int32Array {
  const starts = new Int32Array(termCount + 1);
  const lastText = new Int32Array(termCount).fill(-1);
  for (let text = 0; text < texts.length; text++) {
    const terms = texts[text]!;
    for (let at = 0; at < terms.length; at++) {
      const term = terms[at]!;
      if (lastText[term] !== text) starts[term + 1]!++;
      lastText[term] = text;
    }
  }
  for (let term = 0; term < termCount; term++) starts[term + 1]! += starts[term]!;
  return starts;
}

export function postingsOf(all: number[][], termCount: number): Postings {
  const starts = startsOf(all, termCount);
  const texts = new Int32Array(starts[termCount]!);
  const counts = new Int32Array(texts.length);
  const ends = starts.slice();
  for (let text = 0; text < all.length; text++) {
    const terms = all[text]!;
    for (let at = 0; at < terms.length; at++) {
      const term = terms[at]!;
      if (ends[term] === starts[term] || texts[ends[term]! - 1] !== text) texts[ends[term]!++] = text;
      counts[ends[term]! - 1]!++;
    }
  }
  return { starts, texts, counts };
}
