// A project's configuration and its `canon.lock`.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import { quoted, type Diagnostic } from '../../model/finding.js';
import { literalPrefix } from '../../model/globs.js';
import { looseList, looseTexts } from '../../parsing/data.js';
import { staleLock } from '../shared/locks.js';
import { folderOf, inFolder } from '../../model/paths.js';
import type { Source } from '../source.js';
import { readYaml, validated } from '../../parsing/yaml.js';
import { linksSchema } from './document.js';

export interface CoddProject {
  root: string;
  path: string;
  docFolders: string[];
  /** What `wave_config` plans: each document with its dependencies. */
  planned: [string, string[]][];
}

function readProject(text: string, path: string): CoddProject {
  const schema = z.object({
    scan: z.object({ doc_dirs: looseTexts }).optional(),
    wave_config: z
      .record(z.string(), looseList(z.object({ node_id: z.string(), depends_on: linksSchema() })))
      .catch({}),
  });
  const { scan, wave_config: waves } = validated(readYaml(text), schema);
  const root = folderOf(folderOf(path));
  return {
    root,
    path,
    docFolders: (scan?.doc_dirs ?? []).map((folder) => literalPrefix(inFolder(root, folder))),
    planned: Object.values(waves)
      .flat()
      .map((entry) => [entry.node_id, entry.depends_on.flatMap(({ id }) => id ?? [])]),
  };
}

/** The deepest first. */
export async function findProjects(source: Source): Promise<CoddProject[]> {
  const paths = source.named('codd.yaml', 'hdd.yaml').filter((path) => /(?:^|\/)\.?(?:codd|hdd)\/[^/]+$/.test(path));
  return [...(await source.probe(paths, { name: 'codd-config', parse: readProject })).values()].sort(
    (a, b) => b.root.length - a.root.length,
  );
}

const readLock = (text: string) =>
  text.split('\n').flatMap((line) => {
    const [, path, digest] = /^([^#\t][^\t]*)\tsha256:([\da-f]{64})/.exec(line) ?? [];
    return path && digest ? [{ path, digest }] : [];
  });

export async function checkCanon(source: Source, { root, path }: CoddProject): Promise<Diagnostic[]> {
  const lockPath = inFolder(folderOf(path), 'canon.lock');
  const entries = (await source.parse([lockPath], { name: 'codd-canon', parse: readLock })).get(lockPath) ?? [];
  const contents = await source.snapshot.read(entries.map((entry) => inFolder(root, entry.path)));
  return entries.flatMap((entry) => {
    const file = inFolder(root, entry.path);
    const bytes = contents.get(file);
    if (!Buffer.isBuffer(bytes) || createHash('sha256').update(bytes).digest('hex') === entry.digest) return [];
    return [
      staleLock(
        file,
        1,
        `This document differs from what ${quoted(lockPath)} records.`,
        'Have the change accepted, and commit the new lock.',
      ),
    ];
  });
}
