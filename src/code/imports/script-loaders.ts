// The calls by which JavaScript loads a file without an import statement.
import { lineOf, type SyntaxNode } from '../syntax.js';
import { literalText, type Import } from './import.js';

const LOADERS = ['import', 'require', 'module.require', 'import.meta.resolve'];
const GLOB_LOADER = /^import\.meta\.glob(?:Eager)?$/;
const LONGEST_CALLEE = 80;
const RELATIVE = /^\.\.?\//;

function calleeOf(node: SyntaxNode | null | undefined): string {
  const callee = node?.childForFieldName('function') ?? node?.childForFieldName('constructor');
  return callee && callee.endIndex - callee.startIndex <= LONGEST_CALLEE ? callee.text.replace(/\s/g, '') : '';
}

const argumentsOf = (call: SyntaxNode): SyntaxNode[] =>
  call.childForFieldName('arguments')?.namedChildren.filter(({ type }) => type !== 'comment') ?? [];

/** `require`, and whatever the file makes with `createRequire`, under any name. */
function loaderTest(root: SyntaxNode, calls: SyntaxNode[]): (callee: string) => boolean {
  const renamed = /\bcreateRequire(?:\s+as\s+|\s*:\s*)([\w$]+)/.exec(root.text)?.[1];
  const isMaker = (callee: string): boolean => /(?:^|\.)createRequire$/.test(callee) || callee === renamed;
  const made = calls
    .filter((call) => isMaker(calleeOf(call)))
    .flatMap(({ parent, text }) => {
      const name = parent?.childForFieldName('name') ?? parent?.childForFieldName('left');
      return name?.text ?? text.replace(/\s/g, '');
    });
  const names = new Set([...LOADERS, ...made]);
  return (callee) => names.has(callee) || names.has(callee.replace(/\.resolve$/, ''));
}

/** A bundler reads `./pages/${name}.js` as a glob. */
function computedPath(node: SyntaxNode): string | undefined {
  if (node.type === 'template_string') return node.text.slice(1, -1).replace(/\$\{[^}]*\}/g, '*');
  const start = node.type === 'binary_expression' ? node.childForFieldName('left') : undefined;
  const known = start && (literalText(start) ?? computedPath(start));
  return known ? `${known.replace(/\*$/, '')}*` : undefined;
}

type Loaded = Omit<Import, 'line'>;

function pathIn(argument: SyntaxNode): Loaded[] {
  const specifier = literalText(argument);
  if (specifier) return [{ specifier }];
  const glob = computedPath(argument);
  // With no folder named, it could be any file at all.
  return glob && /^(?:\.\.?\/)+[^*./]/.test(glob) ? [{ specifier: glob, isGlob: true }] : [];
}

function loadedBy(call: SyntaxNode, isLoader: (callee: string) => boolean): Loaded[] {
  const callee = calleeOf(call);
  const isUrl = callee === 'URL';
  const isWorker = callee === 'Worker' || callee === 'SharedWorker';
  if (!isUrl && !isWorker && !isLoader(callee) && !GLOB_LOADER.test(callee) && callee !== 'require.context') return [];
  const [first, second] = argumentsOf(call);
  if (!first) return [];
  if (isLoader(callee)) return pathIn(first);
  if (isWorker) return pathIn(first).filter(({ specifier }) => RELATIVE.test(specifier));
  if (isUrl) {
    const paths = second?.text === 'import.meta.url' ? pathIn(first) : [];
    return paths.filter(({ specifier }) => RELATIVE.test(specifier) && /[^./]$/.test(specifier));
  }
  const written = (first.type === 'array' ? first.namedChildren : [first]).flatMap((each) => literalText(each) ?? []);
  const except = written.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1));
  return written.filter((glob) => !glob.startsWith('!')).map((specifier) => ({ specifier, isGlob: true, except }));
}

export function loadsIn(root: SyntaxNode): Import[] {
  const calls = root.descendantsOfType(['call_expression', 'new_expression']);
  const isLoader = loaderTest(root, root.text.includes('createRequire') ? calls : []);
  return calls.flatMap((call) => loadedBy(call, isLoader).map((loaded) => ({ ...loaded, line: lineOf(call) })));
}
