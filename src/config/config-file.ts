import { nameIndexOf } from '../git/name-index.js';
import type { Snapshot } from '../git/snapshot.js';
import { isBrokenLink } from '../git/symbolic-links.js';
import { CONFIG_PATH, DEFAULT_CONFIG, type Config } from '../model/config.js';
import { UnreadableFile } from '../model/errors.js';
import { quoted } from '../model/finding.js';
import { ParseCache } from '../parsing/parse-cache.js';
import type { Failure } from '../parsing/parser.js';
import { isRecord, readYaml, validated } from '../parsing/yaml.js';

export interface ConfigFile {
  /** The defaults, where the file is missing or broken. */
  config: Config;
  path: string;
  exists: boolean;
  /** The line of each key as written, down to the second level: `mode`, `rules.dangling-link`. */
  keyLines: Record<string, number>;
  failure?: Failure;
}

/** The config of a whole organisation, which a repository's own overrides key by key. */
export interface DefaultConfig {
  path: string;
  text: string;
}

const CONFIG_NAME = /^\.intent\/config\.ya?ml$/i;

function merged(defaults: unknown, own: unknown): unknown {
  if (!isRecord(defaults) || !isRecord(own)) return own ?? defaults;
  const keys = new Set([...Object.keys(defaults), ...Object.keys(own)]);
  return Object.fromEntries([...keys].map((key) => [key, merged(defaults[key], own[key])]));
}

async function parseConfig(text: string, defaults?: unknown): Promise<Pick<ConfigFile, 'config' | 'keyLines'>> {
  const { configSchema } = await import('../model/config-schema.js');
  const yaml = readYaml(text);
  const config = validated({ ...yaml, value: merged(defaults, yaml.value) }, configSchema);
  if (!/^1(?:\.|$)/.test(String(config.version))) {
    const cause = `it has version ${quoted(String(config.version))}, and this release reads version 1`;
    throw new UnreadableFile(cause, yaml.lineOf(['version']));
  }
  const keyPaths = Object.entries(isRecord(yaml.value) ? yaml.value : {}).flatMap(([key, value]) => [
    [key],
    ...Object.keys(isRecord(value) ? value : {}).map((inner) => [key, inner]),
  ]);
  return { config, keyLines: Object.fromEntries(keyPaths.map((path) => [path.join('.'), yaml.lineOf(path)])) };
}

function findConfigPath(snapshot: Snapshot): string | undefined {
  if (snapshot.files.has(CONFIG_PATH)) return CONFIG_PATH;
  if (isBrokenLink(snapshot, '.intent')) return '.intent';
  return nameIndexOf(snapshot)
    .inTopFolder('.intent')
    .find((path) => CONFIG_NAME.test(path));
}

async function readDefaults(defaults: DefaultConfig | undefined): Promise<ConfigFile & { written?: unknown }> {
  const none = { config: DEFAULT_CONFIG, path: CONFIG_PATH, exists: false, keyLines: {} };
  if (!defaults) return none;
  try {
    const { config } = await parseConfig(defaults.text);
    return { ...none, config, written: readYaml(defaults.text).value };
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    return { ...none, path: defaults.path, failure: { cause: error.message, line: error.line } };
  }
}

export async function readConfig(snapshot: Snapshot, defaults?: DefaultConfig): Promise<ConfigFile> {
  const { written, ...fallback } = await readDefaults(defaults);
  const path = findConfigPath(snapshot);
  if (!path || fallback.failure) return fallback;
  const parser = { name: 'config', parse: (text: string) => parseConfig(text, written) };
  const { values, failures } = await new ParseCache().parse(snapshot, [path], parser);
  return { ...fallback, ...values.get(path), path, exists: true, failure: failures.get(path) };
}
