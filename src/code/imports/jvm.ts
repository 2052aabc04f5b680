import { oncePer } from '../../model/collections.js';
import { lineOf, type SyntaxNode } from '../syntax.js';
import type { Import, Toolchain } from './import.js';
import { declarationsParser, filesDeclaring, filesOfPackage, indexNamespaces, inlineNames } from './namespaces.js';
import type { Project } from './project.js';

const QUALIFIED_TYPE = /^[a-z]\w*(?:\.[a-z]\w*)+\.[A-Z]\w*/;
const NAME_NODES = ['scoped_type_identifier', 'field_access', 'user_type', 'navigation_expression'];

function importsIn(root: SyntaxNode): Import[] {
  const statements = root.descendantsOfType(['import_declaration', 'import']).flatMap((node) => {
    const name = node.namedChildren.find((child) => child.type.endsWith('identifier'));
    return name ? [{ specifier: name.text.replace(/[\s`]/g, ''), line: lineOf(node) }] : [];
  });
  return [...statements, ...inlineNames(root, NAME_NODES, QUALIFIED_TYPE)];
}

const packagesOf = oncePer((project: Project) => indexNamespaces(project, ['.java', '.kt']));

/** By convention a class lies in a file of its name, in folders named after its package. */
function byConvention(specifier: string, project: Project): string[] {
  const parts = specifier.split('.');
  const classAt = parts.findIndex((part) => /^[A-Z]/.test(part));
  if (classAt < 1) return [];
  const ending = `/${parts.slice(0, classAt + 1).join('/')}.`;
  return project.named(`${parts[classAt]}.java`, `${parts[classAt]}.kt`).filter((path) => `/${path}`.includes(ending));
}

async function resolve(specifier: string, from: string, project: Project): Promise<string[]> {
  const conventional = byConvention(specifier, project);
  if (conventional.length > 0) return conventional;
  // Reading every file's package is slow, so first rule out what is plainly a library.
  const [own] = (await project.parse([from], declarationsParser)).get(from)?.namespaces ?? [];
  const isLibrary = /^(?:javax?|jakarta|kotlinx?|androidx?|org\.(?:junit|springframework|slf4j|apache))\./.test(
    specifier,
  );
  if (isLibrary && own?.split('.', 2).join() !== specifier.split('.', 2).join()) return [];
  const packages = await packagesOf(project);
  const declaring = filesDeclaring(specifier, packages);
  return declaring.length > 0 ? declaring : filesOfPackage(specifier, packages);
}

export const jvm: Toolchain = { importsIn, resolve };
