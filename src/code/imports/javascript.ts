import { lineOf, type SyntaxNode } from '../syntax.js';
import { tokenize, unquoted } from '../tokens.js';
import { literalText, unescaped, type Import, type Toolchain } from './import.js';
import { packageTargets } from './node-packages.js';
import { anyGlob, isWithinLimits, literalPrefix } from '../../model/globs.js';
import { folderOf } from '../../model/paths.js';
import { joinPath, type Project } from './project.js';
import { loadsIn } from './script-loaders.js';
import { aliasTargets } from './tsconfig.js';

const EXTENSIONS = ['.ts', '.tsx', '.d.ts', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json'];

/** Where the grammar loses its way, it can take the imports that follow for something else. */
function importsByTokens(root: SyntaxNode): Import[] {
  const code = tokenize(root.text, 'file.ts').filter(({ kind }) => kind !== 'comment');
  return code.flatMap((token, at) => {
    if (token.kind !== 'string' || token.text.includes('${')) return [];
    const isCall = code[at - 1]?.text === '(';
    const keywordAt = at - (isCall ? 2 : 1);
    const keywords = isCall ? ['import', 'require'] : ['import', 'from'];
    const isImport = keywords.includes(code[keywordAt]?.text ?? '') && code[keywordAt - 1]?.text !== '.';
    return isImport ? [{ specifier: unescaped(unquoted(token)), line: root.startPosition.row + token.line }] : [];
  });
}

function importsByTree(root: SyntaxNode): Import[] {
  const types = ['import_statement', 'export_statement', 'import_require_clause'];
  const statements = root.descendantsOfType(types).flatMap((node) => {
    const specifier = literalText(node.childForFieldName('source'));
    return specifier ? [{ specifier, line: lineOf(node) }] : [];
  });
  return [...statements, ...loadsIn(root)].sort((a, b) => a.line - b.line);
}

function importsIn(root: SyntaxNode): Import[] {
  const parsed = importsByTree(root);
  if (!root.hasError) return parsed;
  const known = new Set(parsed.map(({ specifier }) => specifier));
  return [...parsed, ...importsByTokens(root).filter(({ specifier }) => !known.has(specifier))];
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

/** The files that a glob imports. Where it matches none, its folder still says whose they would be. */
export async function globTargets(
  { specifier, except = [] }: Import,
  from: string,
  project: Project,
): Promise<string[]> {
  const fromRoot = async (glob: string): Promise<string> => {
    if (glob.startsWith('.')) return joinPath(folderOf(from), glob);
    return (await aliasTargets(glob, from, project)).certain[0] ?? glob;
  };
  const [glob = '', ...excluded] = await Promise.all([specifier, ...except].map(fromRoot));
  const folder = literalPrefix(glob);
  if (![glob, ...excluded].every(isWithinLimits)) return [folder];
  const matches = project.under(folder).filter(anyGlob([glob, ...excluded.map((each) => `!${each}`)]));
  return matches.length > 0 ? matches : [glob];
}

export const javascript: Toolchain = { importsIn, resolve };
