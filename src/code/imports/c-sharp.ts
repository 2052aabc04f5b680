import { oncePer } from '../../model/collections.js';
import { lineOf, type SyntaxNode } from '../syntax.js';
import type { Import, Toolchain } from './import.js';
import { declarationsParser, filesDeclaring, indexNamespaces, inlineNames } from './namespaces.js';
import type { Project } from './project.js';

const QUALIFIED_TYPE = /^[A-Z]\w*(?:\.[A-Z]\w*){2,}/;
const USED_NAME = /([\w.]+)\s*(?:<.*>)?\s*;$/s;

function importsIn(root: SyntaxNode): Import[] {
  const directives = root.descendantsOfType('using_directive').flatMap((node) => {
    const specifier = USED_NAME.exec(node.text.slice(0, 500))?.[1];
    return specifier ? [{ specifier, line: lineOf(node) }] : [];
  });
  return [...directives, ...inlineNames(root, ['qualified_name', 'member_access_expression'], QUALIFIED_TYPE)];
}

const namespacesOf = oncePer((project: Project) => indexNamespaces(project, ['.cs']));

async function resolve(specifier: string, from: string, project: Project): Promise<string[]> {
  // Projects add extension methods to the platform's namespaces, and that makes nobody depend on them.
  if (/^(?:System|Microsoft\.(?:Extensions|AspNetCore))(?:\.|$)/.test(specifier)) return [];
  const index = await namespacesOf(project);
  const own = (await project.parse([from], declarationsParser)).get(from)?.namespaces[0]?.split('.') ?? [];
  const relative = own.map((_, length) => [...own.slice(0, length + 1), specifier].join('.'));
  return [specifier, ...relative].map((name) => filesDeclaring(name, index)).find((files) => files.length > 0) ?? [];
}

export const cSharp: Toolchain = { importsIn, resolve };
