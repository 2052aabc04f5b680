import { quoted, type Diagnostic } from '../../model/finding.js';
import { nearest } from '../../model/words.js';
import { isRecord, type KeyPath, type Yaml } from '../../parsing/yaml.js';

const lettersOf = (name: string): string => name.toLowerCase().split('').sort().join('');

/** The maps at a place in a document. A list there gives each of its items. */
function mapsAt(value: unknown, names: string[], at: KeyPath = []): { map: object; at: KeyPath }[] {
  if (Array.isArray(value)) return value.flatMap((item, index) => mapsAt(item, names, [...at, index]));
  if (!isRecord(value)) return [];
  const [name, ...rest] = names;
  return name ? mapsAt(value[name], rest, [...at, name]) : [{ map: value, at }];
}

/**
 * Teams add keys of their own, so only one that resembles a missing key is reported. `known` lists the keys of each
 * place, such as `policy`, and those of the top under the empty name.
 */
export function misspeltKeys(yaml: Yaml, path: string, known: Record<string, string[]>): Diagnostic[] {
  return Object.entries(known).flatMap(([place, names]) =>
    mapsAt(yaml.value, place.split('.')).flatMap(({ map, at }) => {
      const missing = names.filter((name) => !Object.hasOwn(map, name));
      if (missing.length === 0) return [];
      return Object.keys(map).flatMap((key): Diagnostic[] => {
        if (names.includes(key)) return [];
        const guess = nearest(key, missing) ?? missing.find((name) => lettersOf(name) === lettersOf(key));
        if (!guess) return [];
        const message = `The key ${quoted(key)} is unknown, and has no effect.`;
        const fix = `Did you mean ${quoted(guess)}?`;
        return [{ rule: 'unknown-config-key', message, fix, path, line: yaml.lineOf([...at, key]), subject: key }];
      });
    }),
  );
}
