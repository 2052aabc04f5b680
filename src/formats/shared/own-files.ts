// Agents' tools install prompts and samples that look just like a project's own specs.
import { distinctNames } from '../../model/paths.js';
import type { Source } from '../source.js';

const INSTALLED =
  /(?:^|\/)(?:\.(?:claude|cursor|gemini|codex|opencode|agents?|roo|github|superpowers|bmad[^/]*)|skills|get-shit-done|_bmad|web-bundles)\//i;

/** Those of the paths that no tool installed, in order. The config may point a format anywhere. */
export const ownFiles = (source: Source, paths: string[]): string[] =>
  paths.filter((path) => source.folders.length > 0 || !INSTALLED.test(path)).sort();

/** The Markdown files whose path fits a pattern. */
export const ownMarkdown = (source: Source, pattern: RegExp): string[] =>
  ownFiles(source, source.matching('.md', pattern));

/** A name for each spec that no other has: with its package in front where two share it, or else ending in `~2`. */
export function specNames<T extends { scope: string; name: string }>(specs: T[]): Map<T, string> {
  const keys = specs.map((_, index) => String(index));
  const names = distinctNames(keys, (key) => specs[Number(key)]!);
  const times = new Map<string, number>();
  return new Map(
    specs.map((spec, index) => {
      const name = names.get(String(index))!;
      times.set(name, (times.get(name) ?? 0) + 1);
      return [spec, times.get(name)! > 1 ? `${name}~${times.get(name)}` : name];
    }),
  );
}
