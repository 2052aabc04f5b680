export interface PairVisitor<T, K> {
  removed?(before: T, key: K): void;
  added?(after: T, key: K): void;
  kept?(before: T, after: T, key: K): void;
}

/** Walks two tables side by side. */
export function eachPair<K, T>(before: ReadonlyMap<K, T>, after: ReadonlyMap<K, T>, visit: PairVisitor<T, K>): void {
  for (const [key, item] of before) {
    if (after.has(key)) visit.kept?.(item, after.get(key)!, key);
    else visit.removed?.(item, key);
  }
  for (const [key, item] of after) if (!before.has(key)) visit.added?.(item, key);
}

export const keyedBy = <T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T> =>
  new Map([...items].map((item) => [keyOf(item), item]));
