// Where a repository keeps its decision records.
import * as z from 'zod';
import { looseList, looseText } from '../../parsing/data.js';
import type { Parser } from '../../parsing/parser.js';
import { linkedPath } from '../../model/paths.js';
import type { Source } from '../source.js';
import { readYaml, validated } from '../../parsing/yaml.js';

export interface DeclaredFolder {
  folder: string;
  /** A package of log4brains, which is a component. */
  package?: { name: string; codeFolder?: string; path: string; line: number };
}

const folderFrom = (file: string, written: string | undefined): string | undefined =>
  written ? linkedPath(file, written.trim())?.replace(/^\.\/?$|\/$/, '') : undefined;

const adrDir: Parser<DeclaredFolder[]> = {
  name: 'adr-dir',
  parse(text, path) {
    const folder = folderFrom(path, text.trim().split('\n')[0]);
    return folder === undefined ? [] : [{ folder }];
  },
};

const log4brains: Parser<DeclaredFolder[]> = {
  name: 'adr-log4brains',
  parse(text, path) {
    const yaml = readYaml(text);
    const packages = looseList(z.object({ name: z.string(), path: looseText, adrFolder: looseText }));
    const { project } = validated(yaml, z.object({ project: z.object({ adrFolder: looseText, packages }) }));
    const declared = project.packages.map(({ name, path: code, adrFolder }, index) => ({
      folder: folderFrom(path, adrFolder),
      package: { name, codeFolder: folderFrom(path, code), path, line: yaml.lineOf(['project', 'packages', index]) },
    }));
    return [{ folder: folderFrom(path, project.adrFolder) }, ...declared].filter(
      (each): each is DeclaredFolder => each.folder !== undefined,
    );
  },
};

export async function declaredFolders(source: Source): Promise<DeclaredFolder[]> {
  const parsed = await Promise.all([
    source.probe(source.named('.adr-dir'), adrDir),
    source.probe(source.named('.log4brains.yml'), log4brains),
  ]);
  return [...source.folders.map((folder) => ({ folder })), ...parsed.flatMap((each) => [...each.values()].flat())];
}
