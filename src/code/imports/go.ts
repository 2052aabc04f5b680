import type { Parser } from '../../parsing/parser.js';
import { oncePer } from '../../model/collections.js';
import { isUnder } from '../../model/globs.js';
import { lineOf, type SyntaxNode } from '../syntax.js';
import { literalText, type Import, type Toolchain } from './import.js';
import { folderOf } from '../../model/paths.js';
import { joinPath, type Project } from './project.js';

interface GoModule {
  name: string;
  folder: string;
}

/** The module that a `go.mod` defines, and those that it or a `go.work` replaces with a folder. */
const modulesParser: Parser<GoModule[]> = {
  name: 'go-mod',
  parse(text, path) {
    const own = [...text.matchAll(/^module[ \t]+"?([^\s"]+)/gm)].map((match) => [match[1]!, '.'] as const);
    const replaced = [...text.matchAll(/^[ \t]*(?:replace[ \t]+)?(\S+)(?:[ \t]+v\S+)?[ \t]+=>[ \t]+(\.\S*)/gm)].map(
      (match) => [match[1]!, match[2]!] as const,
    );
    return [...own, ...replaced].map(([name, folder]) => ({ name, folder: joinPath(folderOf(path), folder) }));
  },
};

const modulesOf = oncePer(async (project: Project): Promise<GoModule[]> => {
  const files = await project.parse(project.named('go.mod', 'go.work'), modulesParser);
  return [...files.values()].flat().sort((a, b) => b.name.length - a.name.length);
});

function importsIn(root: SyntaxNode): Import[] {
  return root.descendantsOfType('import_spec').flatMap((node) => {
    const specifier = literalText(node.childForFieldName('path'));
    return specifier ? [{ specifier, line: lineOf(node) }] : [];
  });
}

async function resolve(specifier: string, from: string, project: Project): Promise<string[]> {
  const module = specifier.startsWith('.')
    ? { name: '', folder: folderOf(from) }
    : (await modulesOf(project)).find(({ name }) => isUnder(specifier, name));
  if (!module) return [];
  const folder = joinPath(module.folder, specifier.slice(module.name.length));
  return [project.filesIn(folder).find((path) => path.endsWith('.go')) ?? folder];
}

export const go: Toolchain = { importsIn, resolve };
