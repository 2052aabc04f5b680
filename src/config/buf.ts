// What `buf.yaml` says about breaking changes, in its versions 1 and 2.
import { posix } from 'node:path';
import * as z from 'zod';
import { nameIndexOf } from '../git/name-index.js';
import type { Snapshot } from '../git/snapshot.js';
import { oncePer } from '../model/collections.js';
import { isUnder } from '../model/globs.js';
import { folderOf } from '../model/paths.js';
import type { ParseCache } from '../parsing/parse-cache.js';
import type { Failure, Parser } from '../parsing/parser.js';
import { listOf, readYaml, validated } from '../parsing/yaml.js';

export interface BufModule {
  /** The `buf.yaml`, and the line of its settings. */
  path: string;
  line: number;
  folder: string;
  level: 'source' | 'wire-json' | 'wire';
  ignored: string[];
  ignoresUnstable: boolean;
  /** Every exception as it is written, also those for single rules. */
  exceptions: string[];
}

const UNSTABLE = /(?:^|\/)v\d+(?:p\d+)?(?:alpha|beta|test)\w*\/[^/]+$/;

function levelOf(use: string[]): BufModule['level'] {
  if (use.length === 0 || use.some((name) => name !== 'WIRE' && name !== 'WIRE_JSON')) return 'source';
  return use.includes('WIRE_JSON') ? 'wire-json' : 'wire';
}

const bufParser: Parser<BufModule[]> = {
  name: 'buf-config',
  parse(text, path) {
    const names = listOf(z.string()).default([]);
    const breaking = z.object({
      use: names,
      except: names,
      ignore: names,
      ignore_only: z.record(z.string(), names).default({}),
      ignore_unstable_packages: z.boolean().default(false),
    });
    const modules = z.array(z.object({ path: z.string().default('.'), breaking: breaking.optional() }));
    const yaml = readYaml(text);
    const file = validated(yaml, z.object({ breaking: breaking.prefault({}), modules: modules.prefault([{}]) }));
    const fromRoot = (written: string): string => posix.join('.', folderOf(path), written).replace(/^\.\/?$|\/$/, '');
    return file.modules.map((module, index) => {
      const { use, except, ignore, ignore_only, ignore_unstable_packages } = module.breaking ?? file.breaking;
      const partly = Object.entries(ignore_only).flatMap(([rule, paths]) => paths.map((each) => `${rule} ${each}`));
      return {
        path,
        line: yaml.lineOf(module.breaking ? ['modules', index, 'breaking'] : ['breaking']),
        folder: fromRoot(module.path),
        level: levelOf(use),
        ignored: ignore.map(fromRoot),
        ignoresUnstable: ignore_unstable_packages,
        exceptions: [...except, ...ignore, ...partly, ...(ignore_unstable_packages ? ['unstable packages'] : [])],
      };
    });
  },
};

export interface BufPolicy {
  /** The innermost module that holds a file. */
  moduleOf(path: string): BufModule | undefined;
  demandOn(path: string): BufModule['level'] | 'ignored' | undefined;
  failures: Map<string, Failure>;
}

export const bufPolicyOf = oncePer(
  async ({ snapshot, cache }: { snapshot: Snapshot; cache: ParseCache }): Promise<BufPolicy> => {
    const { values, failures } = await cache.parse(snapshot, nameIndexOf(snapshot).named('buf.yaml'), bufParser);
    const modules = [...values.values()].flat().sort((a, b) => b.folder.length - a.folder.length);
    const moduleOf = (path: string): BufModule | undefined => modules.find(({ folder }) => isUnder(path, folder));
    return {
      moduleOf,
      demandOn(path) {
        const module = moduleOf(path);
        if (module?.ignoresUnstable && UNSTABLE.test(path)) return 'ignored';
        return module?.ignored.some((folder) => isUnder(path, folder)) ? 'ignored' : module?.level;
      },
      failures,
    };
  },
);
