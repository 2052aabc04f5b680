import type { Graph } from './graph.js';

/** The id after the highest one with the same prefix: `SPEC-0043`. */
export function nextFreeId(graph: Graph, prefix: string, alsoTaken: string[] = []): string {
  const numbers = [...graph.nodes.keys(), ...alsoTaken].flatMap((id) => {
    const rest = id.slice(prefix.length);
    return id.toUpperCase().startsWith(prefix.toUpperCase()) && /^\d+$/.test(rest) ? [rest] : [];
  });
  const highest = numbers.reduce((a, b) => (Number(b) > Number(a) ? b : a), numbers[0] ?? '0000');
  return prefix + String(Number(highest) + 1).padStart(highest.length, '0');
}
