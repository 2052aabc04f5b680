import { groupBy } from './collections.js';

/**
 * The items of `after` that `before` has too. Each earlier item answers for one later item with its key, in the same
 * file if it can, so a line that moves is old and a second copy of it is new.
 */
export function alreadyThere<T extends { path: string }>(before: T[], after: T[], keyOf: (item: T) => string): Set<T> {
  const existing = new Set<T>();
  const used = new Set<T>();
  for (const matchBy of [(item: T) => `${item.path}\0${keyOf(item)}`, keyOf]) {
    const available = groupBy(
      before.filter((item) => !used.has(item)),
      matchBy,
    );
    for (const item of after) {
      const earlier = existing.has(item) ? undefined : available.get(matchBy(item))?.pop();
      if (!earlier) continue;
      used.add(earlier);
      existing.add(item);
    }
  }
  return existing;
}
