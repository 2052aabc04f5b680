import { oncePer, unique } from '../../model/collections.js';
import { lineOf, type SyntaxNode } from '../syntax.js';
import { literalText, type Import, type Toolchain } from './import.js';
import { folderOf } from '../../model/paths.js';
import { foldersAround, joinPath, type Project } from './project.js';

const LOADERS = new Set(['importlib.import_module', 'import_module', '__import__']);

// Standard modules whose names projects also give to files of their own. Another project's file never hides them.
const STANDARD_MODULES = new Set(
  `abc array asyncio calendar code collections copy csv dataclasses datetime decimal email enum html http io json locale
  logging math operator os parser platform profile queue random re secrets select signal site socket statistics string
  sys test time token trace types typing uuid warnings`.split(/\s+/),
);

const nameOf = (node: SyntaxNode): string => (node.childForFieldName('name') ?? node).text.replace(/\s/g, '');

function specifiersOf(node: SyntaxNode): string[] {
  if (node.type === 'call') {
    if (!LOADERS.has(node.childForFieldName('function')?.text ?? '')) return [];
    const name = literalText(node.childForFieldName('arguments')?.firstNamedChild);
    return name ? [name] : [];
  }
  const names = node.childrenForFieldName('name').map(nameOf);
  const module = node.childForFieldName('module_name')?.text.replace(/\s/g, '');
  if (module === undefined) return names;
  // In `from a import b`, b may be a module of its own.
  return names.length === 0
    ? [module]
    : names.map((name) => (module.endsWith('.') ? module + name : `${module}.${name}`));
}

function importsIn(root: SyntaxNode): Import[] {
  return root
    .descendantsOfType(['import_statement', 'import_from_statement', 'call'])
    .flatMap((node) => specifiersOf(node).map((specifier) => ({ specifier, line: lineOf(node) })));
}

/** The folders from which the repository's installable projects are imported. */
const projectRoots = oncePer((project: Project): string[] => {
  const folders = project.named('pyproject.toml', 'setup.py', 'setup.cfg').map(folderOf);
  return unique(['', ...folders].flatMap((folder) => [folder, joinPath(folder, 'src'), joinPath(folder, 'lib')]));
});

/** With no build file, a package still shows by its layout: `billing/src/ledger/`, or `billing/billing/`. */
const layoutRoots = oncePer((project: Project): string[] => {
  const packages = project
    .named('__init__.py')
    .map(folderOf)
    .filter((folder) => /(?:^|\/)(?:src\/[^/]+|([^/]+)\/\1)$/.test(folder));
  return unique(packages.map(folderOf)).filter((folder) => !project.has(joinPath(folder, '__init__.py')));
});

function moduleAt(path: string, project: Project): string | undefined {
  const file = [`${path}.py`, `${path}/__init__.py`, `${path}.pyi`].find((candidate) => project.has(candidate));
  return file ?? project.filesIn(path).find((candidate) => candidate.endsWith('.py'));
}

/** A module that the build makes is not there, and the package around it still says whose it is. */
function generatedModule(names: string[], roots: string[], project: Project): string[] {
  for (let length = names.length; length > 0; length--) {
    // One name alone may be any folder that is called like an outside package.
    const isPackage = (folder: string): boolean =>
      length > 1 ? project.filesIn(folder).length > 0 : project.has(joinPath(folder, '__init__.py'));
    const root = roots.find((each) => isPackage(joinPath(each, ...names.slice(0, length))));
    if (root !== undefined) return [joinPath(root, ...names.slice(0, length + 1))];
  }
  return [];
}

async function resolve(specifier: string, from: string, project: Project): Promise<string[]> {
  const dots = /^\.*/.exec(specifier)![0].length;
  const names = specifier.slice(dots).split('.').filter(Boolean);
  const ownRoots = foldersAround(from).filter((folder) => !project.has(joinPath(folder, '__init__.py')));
  if (dots === 0 && STANDARD_MODULES.has(names[0] ?? '')) return [];
  const roots =
    dots > 0
      ? [joinPath(folderOf(from), '../'.repeat(dots - 1))]
      : [...ownRoots, ...projectRoots(project), ...layoutRoots(project)];

  // The last name may be something inside a module. Any earlier one must be a module.
  for (const length of [names.length, names.length - 1]) {
    if (length < (dots > 0 ? 0 : 1)) continue;
    const found = roots.map((root) => moduleAt(joinPath(root, ...names.slice(0, length)), project)).find(Boolean);
    if (found) return [found];
  }
  return dots > 0 ? [joinPath(roots[0]!, ...names)] : generatedModule(names, roots, project);
}

export const python: Toolchain = { importsIn, resolve };
