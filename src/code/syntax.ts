import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Node as SyntaxNode, Parser } from 'web-tree-sitter';
import { once } from '../model/collections.js';
import { UnreadableFile } from '../model/errors.js';
import type { Language } from './languages.js';

export type { SyntaxNode };

const PARSE_SECONDS = 20;

/** The build puts the wasm files beside the bundle. When the source runs directly, they are in their packages. */
function wasmFile(name: string): string {
  const bundled = fileURLToPath(new URL(`grammars/${name}`, import.meta.url));
  if (existsSync(bundled)) return bundled;
  const packages = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  if (name === 'web-tree-sitter.wasm') return packages.resolve(`web-tree-sitter/${name}`);
  const isKotlin = name.includes('kotlin');
  const home = isKotlin ? '@tree-sitter-grammars/tree-sitter-kotlin' : '@vscode/tree-sitter-wasm';
  return join(dirname(packages.resolve(`${home}/package.json`)), isKotlin ? '' : 'wasm', name);
}

const loadRuntime = once(async () => {
  const runtime = await import('web-tree-sitter');
  await runtime.Parser.init({ locateFile: () => wasmFile('web-tree-sitter.wasm') });
  return runtime;
});

const parsers = new Map<Language, Promise<Parser>>();

async function createParser(language: Language): Promise<Parser> {
  const runtime = await loadRuntime();
  const grammar = await runtime.Language.load(readFileSync(wasmFile(`tree-sitter-${language}.wasm`)));
  return new runtime.Parser().setLanguage(grammar);
}

/** Parses a text and hands its tree to `use`. The tree is freed afterwards, so no node may be kept. */
export async function withSyntaxTree<T>(language: Language, text: string, use: (root: SyntaxNode) => T): Promise<T> {
  if (!parsers.has(language)) parsers.set(language, createParser(language));
  const parser = await parsers.get(language)!;
  const deadline = Date.now() + PARSE_SECONDS * 1000;
  const tree = parser.parse(text, null, { progressCallback: () => Date.now() > deadline });
  if (!tree) {
    parser.reset();
    throw new UnreadableFile(`it could not be parsed in ${PARSE_SECONDS} seconds`);
  }
  try {
    return use(tree.rootNode);
  } finally {
    tree.delete();
  }
}

export const lineOf = (node: SyntaxNode): number => node.startPosition.row + 1;
