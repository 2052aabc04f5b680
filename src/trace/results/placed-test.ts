import type { DeclaredTest } from '../../code/tests/declared-test.js';

export interface PlacedTest {
  path: string;
  test: DeclaredTest;
}

/** Those with the highest score, if it is above zero. */
export function bestOf<T>(items: T[], scoreOf: (item: T) => number): T[] | undefined {
  if (items.length < 2) return items.length === 1 && scoreOf(items[0]!) > 0 ? items : undefined;
  const scores = items.map(scoreOf);
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  return best > 0 ? items.filter((_, at) => scores[at] === best) : undefined;
}
