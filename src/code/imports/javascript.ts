import { lineOf, type SyntaxNode } from '../syntax.js';
import { literalText, type Import, type Toolchain } from './import.js';
import { packageTargets } from './node-packages.js';
import { folderOf, joinPath, type Project } from './project.js';
import { aliasTargets } from './tsconfig.js';

const EXTENSIONS = ['.ts', '.tsx', '.d.ts', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json'];
const LOADERS = new Set(['import', 'require', 'require.resolve', 'module.require']);

function sourceOf(node: SyntaxNode): SyntaxNode | null | undefined {
  if (node.type !== 'call_expression') return node.childForFieldName('source');
  const callee = node.childForFieldName('function');
  if (!callee || callee.endIndex - callee.startIndex > 20 || !LOADERS.has(callee.text)) return undefined;
  return node.childForFieldName('arguments')?.namedChildren.find((argument) => argument.type !== 'comment');
}

function importsIn(root: SyntaxNode): Import[] {
  const types = ['import_statement', 'export_statement', 'import_require_clause', 'call_expression'];
  return root.descendantsOfType(types).flatMap((node) => {
    const specifier = literalText(sourceOf(node));
    return specifier ? [{ specifier, line: lineOf(node) }] : [];
  });
}

/** TypeScript names a source file by the extension that it has once compiled. */
function fileAt(path: string, project: Project): string | undefined {
  const stem = path.replace(/\.[cm]?jsx?$/, '');
  const candidates = [
    path,
    ...EXTENSIONS.map((end) => stem + end),
    ...EXTENSIONS.map((end) => joinPath(path, `index${end}`)),
  ];
  return candidates.find((candidate) => project.has(candidate));
}

async function resolve(written: string, from: string, project: Project): Promise<string[]> {
  const specifier = written.replace(/\?.*$/, '');
  const firstFile = (paths: string[]): string | undefined => paths.map((path) => fileAt(path, project)).find(Boolean);
  if (/^\.\.?(?:\/|$)/.test(specifier)) {
    // A file that is missing may be generated, and its folder still says whose it is.
    const path = joinPath(folderOf(from), specifier);
    return [fileAt(path, project) ?? path];
  }
  const aliases = await aliasTargets(specifier, from, project);
  const aliased = firstFile([...aliases.certain, ...aliases.possible]);
  if (aliased) return [aliased];
  const inPackages = await packageTargets(specifier, from, project);
  const target = firstFile(inPackages) ?? inPackages.at(-1) ?? aliases.certain[0];
  return target === undefined ? [] : [target];
}

export const javascript: Toolchain = { importsIn, resolve };
