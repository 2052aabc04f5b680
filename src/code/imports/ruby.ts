import { posix } from 'node:path';
import { oncePer, unique } from '../../model/collections.js';
import { lineOf, type SyntaxNode } from '../syntax.js';
import { literalText, type Import, type Toolchain } from './import.js';
import { folderOf } from '../../model/paths.js';
import { foldersAround, joinPath, type Project } from './project.js';

const LOADERS = new Set(['require', 'require_relative', 'require_dependency', 'load', 'autoload']);

function importsIn(root: SyntaxNode): Import[] {
  return root.descendantsOfType('call').flatMap((node) => {
    const method = node.childForFieldName('method')?.text ?? '';
    if (!LOADERS.has(method) || (node.childForFieldName('receiver')?.text ?? 'Kernel') !== 'Kernel') return [];
    const name = literalText(node.childForFieldName('arguments')?.lastNamedChild);
    if (!name) return [];
    const isRelative = method === 'require_relative' && !name.startsWith('.');
    return [{ specifier: isRelative ? `./${name}` : name, line: lineOf(node) }];
  });
}

/** The `lib` folders of the repository's gems, applications and packs. */
const loadPath = oncePer((project: Project): string[] => {
  const manifests = [...project.withExtension('.gemspec'), ...project.named('Gemfile', 'package.yml')];
  return unique(manifests.map((path) => joinPath(folderOf(path), 'lib')));
});

async function resolve(specifier: string, from: string, project: Project): Promise<string[]> {
  const file = specifier.endsWith('.rb') ? specifier : `${specifier}.rb`;
  if (specifier.startsWith('.')) return [joinPath(folderOf(from), file)];
  const roots = [...foldersAround(from).map((folder) => joinPath(folder, 'lib')), ...loadPath(project), ''];
  const onLoadPath = roots.map((root) => joinPath(root, file)).find((path) => project.has(path));
  if (onLoadPath) return [onLoadPath];
  // A `lib` folder with no manifest may be put on the load path at run time.
  return project.named(posix.basename(file)).filter((path) => path.endsWith(`/lib/${file}`));
}

export const ruby: Toolchain = { importsIn, resolve };
