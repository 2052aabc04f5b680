// Which lines differ between two versions of a file, in time that is linear in their length.

export interface Line {
  text: string;
  /** Counts from 1, in the version that has the line. */
  line: number;
}

export interface RemovedLine extends Line {
  /** Where the new version has what took its place. */
  lineNow: number;
}

export interface EditedLines {
  added: Line[];
  removed: RemovedLine[];
}

/** A line that only moves, or is only indented anew, is no edit. */
export function editedLines(before: string[], after: string[]): EditedLines {
  let [start, oldEnd, newEnd] = [0, before.length, after.length];
  while (start < oldEnd && start < newEnd && before[start] === after[start]) start++;
  while (oldEnd > start && newEnd > start && before[oldEnd - 1] === after[newEnd - 1])
    [oldEnd, newEnd] = [oldEnd - 1, newEnd - 1];

  // The places of each text in the new version, the first one last.
  const places = new Map<string, number[]>();
  for (let at = newEnd - 1; at >= start; at--) {
    const text = after[at]!.trim();
    const known = places.get(text);
    if (known) known.push(at);
    else if (text) places.set(text, [at]);
  }

  const removed: RemovedLine[] = [];
  let shift = 0;
  for (let at = start; at < oldEnd; at++) {
    const text = before[at]!.trim();
    const left = places.get(text);
    const place = left?.pop();
    // Only a line that stands once says how far its neighbours have moved.
    if (place !== undefined && left!.length === 0 && text.length > 3) shift = place - at;
    if (place === undefined && text)
      removed.push({ text, line: at + 1, lineNow: Math.max(1, Math.min(at + shift + 1, after.length)) });
  }
  const added = [...places].flatMap(([text, left]) => left.map((at) => ({ text, line: at + 1 })));
  return { added: added.sort((a, b) => a.line - b.line), removed };
}
