import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { addTo } from '../src/model/collections.js';
import { PROJECT_ROOT } from './support/repo.js';

type Import = [from: string, to: string];

const read = (path: string) => readFileSync(join(PROJECT_ROOT, path), 'utf8');
const below = (folder: string) => readdirSync(join(PROJECT_ROOT, folder), { recursive: true, encoding: 'utf8' });
const sources = below('src').flatMap((path) => (/\.tsx?$/.test(path) ? `src/${path}` : []));

/** What the bundler sees: lazy imports count, and those of types do not. */
async function imports(): Promise<Import[]> {
  const { metafile } = await build({
    absWorkingDir: PROJECT_ROOT,
    entryPoints: sources,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    outdir: 'unwritten',
    write: false,
    metafile: true,
  });
  return Object.entries(metafile.inputs).flatMap(([from, input]) =>
    input.imports.filter(({ external }) => !external).map(({ path }): Import => [from, path]),
  );
}

/** An import as one between two entries of a folder, where a subfolder stands for all that is in it. */
function betweenSiblings(pair: Import): Import {
  const [from, to] = pair.map((path) => path.split('/'));
  const depth = from.findIndex((part, index) => part !== to[index]) + 1;
  return [from.slice(0, depth).join('/'), to.slice(0, depth).join('/')];
}

function circles(all: Import[]): string[] {
  const targets = new Map<string, string[]>();
  for (const [from, to] of all.map(betweenSiblings)) addTo(targets, from, to);
  const found: string[] = [];
  const finished = new Set<string>();
  const visit = (entry: string, trail: string[]) => {
    if (trail.includes(entry)) found.push([...trail.slice(trail.indexOf(entry)), entry].join(' → '));
    else if (!finished.has(entry)) {
      for (const next of new Set(targets.get(entry))) visit(next, [...trail, entry]);
      finished.add(entry);
    }
  };
  for (const entry of targets.keys()) visit(entry, []);
  return found;
}

it('has no file or folder that imports itself through others', async () => {
  const all = await imports();
  expect(circles(all)).toEqual([]);
  expect(circles([...all, ['src/formats/shared/new.ts', 'src/formats/kiro/new.ts']])).not.toEqual([]);
  expect(circles([...all, ['src/model/words.ts', 'src/model/finding.ts']])).not.toEqual([]);
});

it('has test/ mirror src/', () => {
  const tested = below('test').flatMap((path) => /^(.+)\/[^/]+\.test\.ts$/.exec(path)?.[1] ?? []);
  expect(tested.filter((folder) => !existsSync(join(PROJECT_ROOT, 'src', folder)))).toEqual([]);
  const layers = new Set(sources.flatMap((path) => /^src\/([^/]+)\//.exec(path)?.[1] ?? []));
  expect([...layers].filter((layer) => !tested.some((folder) => folder.split('/')[0] === layer))).toEqual([]);
});

it('asks for a trait, and never whether a node is native', () => {
  const outside = sources.filter((path) => !path.startsWith('src/formats/'));
  expect(outside.filter((path) => /\bNATIVE\b|[!=]== 'native'/.test(read(path)))).toEqual([]);
});

it('has each folder on the architecture page', () => {
  const folders = readdirSync(join(PROJECT_ROOT, 'src')).filter((name) => !name.includes('.'));
  expect(folders.filter((name) => !read('docs/architecture.md').includes(`\`${name}/\``))).toEqual([]);
});
