import { posix } from 'node:path';
import { isBrokenLink, realPathOf } from '../../git/symbolic-links.js';
import { groupBy, unique } from '../../model/collections.js';
import { quoted, type Diagnostic } from '../../model/finding.js';
import { globTest, literalPrefix } from '../../model/globs.js';
import type { Node } from '../../model/graph.js';
import { mergeReadings, type Reading } from '../format.js';
import type { Parser } from '../../parsing/parser.js';
import { unreadableFile, type Source } from '../source.js';
import { readDocument } from './document.js';
import { NATIVE, typeOfId } from './ids.js';

const CONTRACT_FILE = /\.(?:ya?ml|json|proto|graphqls?|gql)$/i;

const idOfFolder = (name: string): string => name.replace(/^[a-z]+/i, (prefix) => prefix.toUpperCase());

const readmeParser: Parser<Reading> = {
  name: 'native-interface',
  parse: (text, path) => readDocument(text, path, idOfFolder(posix.basename(posix.dirname(path))))!,
};

/** What `contract:` points at: files, folders or globs, from the README's folder or else from the root. */
function filesNamedBy(source: Source, pointer: string, folder: string): string[] {
  const fromRoot = posix.join('.', pointer);
  for (const glob of pointer.startsWith('/') ? [fromRoot] : [posix.join(folder, pointer), fromRoot]) {
    if (source.has(glob)) return [glob];
    const matches = globTest(glob);
    const files = source.files.under(literalPrefix(glob)).filter((path) => CONTRACT_FILE.test(path) && matches(path));
    if (files.length > 0) return files;
  }
  return [];
}

function withContracts(source: Source, reading: Reading, folder: string, files: string[]): Reading {
  const node = reading.nodes[0]!;
  const pointers = (node.attributes?.contract ?? []) as string[];
  const named = pointers.map((pointer) => ({ pointer, files: filesNamedBy(source, pointer, folder) }));
  const missing = named
    .filter((entry) => entry.files.length === 0)
    .map(({ pointer }): Diagnostic => ({
      rule: 'dangling-link',
      message: `The contract of ${quoted(node.id)} is ${quoted(pointer)}, and there is no such file.`,
      fix: 'Point `contract:` at a file in this repository.',
      path: node.path,
      line: 1,
      node: node.id,
      atMost: pointer.includes('://') ? 'info' : undefined,
    }));
  const listed = [...files.filter((path) => CONTRACT_FILE.test(path)), ...named.flatMap((entry) => entry.files)];
  // A contract's references start from where it really lies.
  const contracts = unique(listed.map((path) => realPathOf(source.snapshot, path)));
  const links = listed.filter((path) => source.snapshot.behind?.(path));
  const broken = listed
    .filter((path) => isBrokenLink(source.snapshot, path))
    .map((path) => unreadableFile(path, { cause: 'it is a symbolic link to no file of the repository', line: 1 }));
  const whole = source.cache.derived(node.path, [node, contracts.length, ...contracts, ...links], () => ({
    ...node,
    contracts,
    ...(links.length > 0 && { files: links }),
  }));
  return {
    ...reading,
    nodes: [whole],
    diagnostics: [...reading.diagnostics, ...missing, ...broken],
  };
}

/** `paths` are the files below `root`, the folder that holds a folder for each interface. */
export async function readInterfaces(source: Source, root: string, paths: string[]): Promise<Reading> {
  const depth = root === '' ? 1 : root.split('/').length + 1;
  const inFolders = paths.filter((path) => path.split('/').length > depth);
  const folders = [...groupBy(inFolders, (path) => path.split('/', depth).join('/'))]
    .filter(([folder]) => typeOfId(posix.basename(folder)) === 'interface')
    .map(([folder, files]) => {
      const readme = files.find((path) => path.slice(folder.length).toLowerCase() === '/readme.md');
      return { folder, files, readme };
    });

  const readmes = await source.parse(
    folders.flatMap(({ readme }) => readme ?? []),
    readmeParser,
  );
  return mergeReadings(
    folders.flatMap(({ folder, files, readme }) => {
      const id = idOfFolder(posix.basename(folder));
      const path = readme ?? files.find((file) => CONTRACT_FILE.test(file));
      if (!path) return [];
      const bare: Node = { id, type: 'interface', title: id, path, line: 1, format: NATIVE };
      return [withContracts(source, readmes.get(path) ?? { nodes: [bare], edges: [], diagnostics: [] }, folder, files)];
    }),
  );
}
