// Tells a version bump from any other edit to a manifest.
import type { Parser } from '../parsing/parser.js';
import { isRecord } from '../parsing/yaml.js';

const VERSION = /(?<=["'>\s=:@^~v])[\^~]?v?\d+(?:\.(?:\d+|x|\*))+(?:[-+.][\w.+-]+)?|(?<=["'])[\^~]?\d+(?=["'])/g;
const JSON_KEY =
  /ependencies$|^(?:version|overrides|resolutions|engines|packageManager|volta|pnpm|catalogs?|workspaces|require(?:-dev)?|conflict)$/;
const ONLY_DEPENDENCIES = /(?:go\.mod|requirements[^/]*\.txt|\.versions\.toml|Gemfile)$/;
const TABLE = /^\[+([^\]]+)\]/;
const DEPENDENCY_TABLE = /dependenc|packages$|require|^patch\b/;
const SCRIPT_TABLE = /scripts|tasks/;
// A key that says so, a range, or Gradle's `group:name:1.2`.
const STATES_A_VERSION = /version|_dependency\b|(?:[=<>~!]=|~>|[<^])\s*\d|["'][\w.-]+:[\w.-]+:\d/i;

const withoutVersions = (text: string): string => text.replace(VERSION, '');

function ofJson(text: string): string {
  try {
    const manifest: unknown = JSON.parse(text);
    if (!isRecord(manifest)) return text;
    const entries = Object.entries(manifest).map(([key, value]) => [key, JSON.stringify(value)] as const);
    return entries.map(([key, value]) => `${key} ${JSON_KEY.test(key) ? withoutVersions(value) : value}`).join('\n');
  } catch {
    return text;
  }
}

function ofLines(text: string): string {
  let table = '';
  const lines = text.split('\n').map((line) => {
    table = TABLE.exec(line)?.[1] ?? table;
    const holdsVersions = DEPENDENCY_TABLE.test(table) || (!SCRIPT_TABLE.test(table) && STATES_A_VERSION.test(line));
    return holdsVersions ? withoutVersions(line) : line;
  });
  return lines.join('\n');
}

/** Two versions of a manifest give the same text when only version numbers differ. A number in a script is none. */
export const manifestWithoutVersions: Parser<string> = {
  name: 'manifest-without-versions',
  parse(text, path) {
    if (path.endsWith('.json')) return ofJson(text);
    return (ONLY_DEPENDENCIES.test(path) ? withoutVersions(text) : ofLines(text)).replace(/\s+/g, ' ');
  },
};
