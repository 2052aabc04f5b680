/** Looks a specifier up in a map such as tsconfig's `paths`: an exact key wins, then the longest one with a `*`. */
export function lookUp(
  map: Record<string, string[]>,
  specifier: string,
): { key: string; targets: string[] } | undefined {
  if (Object.hasOwn(map, specifier)) return { key: specifier, targets: map[specifier]! };
  const longestFirst = Object.keys(map).sort((a, b) => b.indexOf('*') - a.indexOf('*'));
  for (const key of longestFirst) {
    const [start = '', end] = key.split('*');
    if (end === undefined || !specifier.startsWith(start) || !specifier.slice(start.length).endsWith(end)) continue;
    const middle = specifier.slice(start.length, specifier.length - end.length);
    return { key, targets: map[key]!.map((target) => target.replace('*', () => middle)) };
  }
  return undefined;
}
