import { groupBy, unique } from '../../model/collections.js';

const SHORTEST_SECRET = 6;
const MASK = '[hidden]';

/** Takes values out of a text. A report unwraps and shortens what it quotes, so parts of a value are taken out too. */
export function masker(values: Iterable<string>): (text: string) => string {
  const lines = [...values].flatMap((value) => value.split('\n').map((line) => line.trim()));
  const secrets = unique(lines).filter((line) => line.length >= SHORTEST_SECRET);
  const byOpening = groupBy(secrets, (value) => value.slice(0, SHORTEST_SECRET));

  const longestFirstIn = (text: string): string[] => {
    const found = new Set<string[]>();
    for (let start = 0; start + SHORTEST_SECRET <= text.length; start++) {
      const candidates = byOpening.get(text.slice(start, start + SHORTEST_SECRET));
      if (candidates) found.add(candidates);
    }
    return [...found].flat().sort((a, b) => b.length - a.length);
  };

  return (text) => {
    let masked = text;
    for (const value of longestFirstIn(text)) {
      masked = masked.replaceAll(value, MASK);
      for (let length = value.length - 1; length >= SHORTEST_SECRET && masked.includes('…'); length--) {
        masked = masked.replaceAll(`${value.slice(0, length)}…`, MASK);
      }
    }
    return masked;
  };
}
