import { FORMATS } from '../formats/index.js';
import { DEFAULT_CONFIG } from '../model/config.js';
import { quoted, quotedList, type Problem } from '../model/finding.js';
import { nearest } from '../model/words.js';
import type { Rule } from './rule.js';

export const unknownConfigKey: Rule = {
  name: 'unknown-config-key',
  firesWhen: 'The config has a key that has no effect, or a gate, component or spec has a misspelt one.',
  why: 'A misspelt key leaves the default in force while the team relies on its setting.',
  level: 'warn',
  group: 'graph',
  async onTree({ configFile: { exists, path, keyLines } }, rules) {
    if (!exists) return [];
    const { configSchema } = await import('../model/config-schema.js');
    const knownKeys = new Map([
      ['', Object.keys(configSchema.shape)],
      ['paths', Object.keys(DEFAULT_CONFIG.paths)],
      ['issues', Object.keys(DEFAULT_CONFIG.issues)],
      ['junit', Object.keys(configSchema.shape.junit.unwrap().shape)],
      ['formats', FORMATS.map((format) => format.name)],
      ['rules', rules.names],
    ]);
    return Object.entries(keyLines).flatMap(([key, line]): Problem[] => {
      const dot = key.indexOf('.');
      const known = knownKeys.get(key.slice(0, Math.max(0, dot)));
      const name = key.slice(dot + 1);
      if (!known || known.includes(name)) return [];
      const guess = nearest(name, known);
      const fix = guess ? `Did you mean ${quoted(guess)}?` : `Remove it. The keys here are ${quotedList(known, 10)}.`;
      return [
        { message: `The config key ${quoted(key)} is unknown, and has no effect.`, fix, path, line, subject: name },
      ];
    });
  },
};
