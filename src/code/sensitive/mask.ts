const SHORTEST_SECRET = 6;
export const MASK = '[hidden]';

/** Takes values out of a text. A report unwraps and shortens what it quotes, so parts of a value are taken out too. */
export function masker(values: Iterable<string>): (text: string) => string {
  const lines = [...values].flatMap((value) => value.split('\n').map((line) => line.trim()));
  const longestFirst = [...new Set(lines)]
    .filter((line) => line.length >= SHORTEST_SECRET)
    .sort((a, b) => b.length - a.length);
  return (text) => {
    let masked = text;
    for (const value of longestFirst) {
      const opening = value.slice(0, SHORTEST_SECRET);
      if (!masked.includes(opening)) continue;
      masked = masked.replaceAll(value, MASK);
      for (let length = value.length - 1; length >= SHORTEST_SECRET && masked.includes('…'); length--) {
        masked = masked.replaceAll(`${value.slice(0, length)}…`, MASK);
      }
    }
    return masked;
  };
}
