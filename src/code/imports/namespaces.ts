// What Java, Kotlin and C# share: code names a namespace, and any file may declare it.
import type { Parser } from '../../parsing/parser.js';
import { addTo } from '../../model/collections.js';
import { lineOf, type SyntaxNode } from '../syntax.js';
import type { Import } from './import.js';
import type { Project } from './project.js';

export interface Declarations {
  namespaces: string[];
  names: string[];
}

const NAMESPACE = /^[ \t]*(?:package|namespace)[ \t]+([\w.`]+)/gm;
const DECLARED_NAME =
  /\b(?:class|interface|enum|record|struct|object|typealias|fun|val)[ \t]+(?:<[^>\n]{0,80}> ?)?(?:\w+\.)?(\w+)/g;

/** A scan and no parse, because it runs on files that the pull request does not touch. */
export const declarationsParser: Parser<Declarations> = {
  name: 'declarations',
  parse: (text) => ({
    namespaces: [...text.matchAll(NAMESPACE)].map((match) => match[1]!.replaceAll('`', '')),
    names: [...new Set([...text.matchAll(DECLARED_NAME)].map((match) => match[1]!))],
  }),
};

export type NamespaceIndex = Map<string, { path: string; names: string[] }[]>;

export async function indexNamespaces(project: Project, extensions: string[]): Promise<NamespaceIndex> {
  const index: NamespaceIndex = new Map();
  for (const [path, { namespaces, names }] of await project.parse(
    project.withExtension(...extensions),
    declarationsParser,
  )) {
    for (const namespace of namespaces) addTo(index, namespace, { path, names });
  }
  return index;
}

/** The files of the namespace that a dotted name is, or those that declare the member of a namespace that it is. */
export function filesDeclaring(name: string, index: NamespaceIndex): string[] {
  const parts = name.split('.');
  for (let length = parts.length; length > 0; length--) {
    const files = index.get(parts.slice(0, length).join('.')) ?? [];
    const member = parts[length];
    const declaring = member === undefined ? files : files.filter(({ names }) => names.includes(member));
    if (declaring.length > 0) return declaring.map(({ path }) => path);
  }
  return [];
}

/** A class that the build generates is declared nowhere, and its package still says whose it is. */
export function filesOfPackage(name: string, index: NamespaceIndex): string[] {
  return (index.get(name.replace(/\.[A-Z].*$/, '')) ?? []).map(({ path }) => path);
}

/** Fully qualified names in the code, which need no import. `pattern` matches the part that may name a type. */
export function inlineNames(root: SyntaxNode, types: string[], pattern: RegExp): Import[] {
  return root.descendantsOfType(types).flatMap((node) => {
    const parentType = node.parent?.type ?? '';
    const isPartOfMore = types.includes(parentType) || /import|using_directive|package|namespace/.test(parentType);
    const specifier = isPartOfMore ? undefined : pattern.exec(node.text.slice(0, 300))?.[0];
    return specifier ? [{ specifier, line: lineOf(node), isInline: true }] : [];
  });
}
