import type { ParseCache } from '../../parsing/parse-cache.js';
import type { Failure, Parser } from '../../parsing/parser.js';
import type { Snapshot } from '../../git/snapshot.js';
import { isBrokenLink, realPathOf } from '../../git/symbolic-links.js';
import { oncePer, uniqueBy } from '../../model/collections.js';
import { LIMITS } from '../../model/limits.js';
import { languageOf, type Language } from '../languages.js';
import { withSyntaxTree } from '../syntax.js';
import { cSharp } from './c-sharp.js';
import { embedsScripts, scriptsIn } from './embedded-scripts.js';
import { go } from './go.js';
import type { Import, ResolvedImport, Toolchain } from './import.js';
import { globTargets, javascript } from './javascript.js';
import { jvm } from './jvm.js';
import { importsInPlainHeader } from './plain-header.js';
import { Project } from './project.js';
import { python } from './python.js';
import { ruby } from './ruby.js';
import { rust } from './rust.js';

const TOOLCHAINS: Record<Language, Toolchain> = {
  typescript: javascript,
  tsx: javascript,
  javascript,
  python,
  go,
  java: jvm,
  kotlin: jvm,
  rust,
  'c-sharp': cSharp,
  ruby,
};

export const hasReadableImports = (path: string): boolean => languageOf(path) !== undefined || embedsScripts(path);

const importsParser: Parser<Import[]> = {
  name: 'imports',
  maxBytes: LIMITS.sourceFileBytes,
  async parse(text, path) {
    const { language, code } = embedsScripts(path)
      ? scriptsIn(text, path)
      : { language: languageOf(path)!, code: text };
    const plain = TOOLCHAINS[language] === javascript && importsInPlainHeader(code);
    if (plain) return plain;
    return withSyntaxTree(language, code, (root) => TOOLCHAINS[language].importsIn(root));
  },
};

export const projectOf = oncePer(
  ({ snapshot, cache }: { snapshot: Snapshot; cache: ParseCache }) => new Project(snapshot, cache),
);

/** The imports of some files, resolved within their snapshot. Files in other languages are passed over. */
export async function importsOf(
  tree: { snapshot: Snapshot; cache: ParseCache },
  paths: string[],
): Promise<{ imports: ResolvedImport[]; failures: Map<string, Failure> }> {
  const sources = paths.filter((path) => hasReadableImports(path) && !isBrokenLink(tree.snapshot, path));
  const { values, failures } = await tree.cache.parse(tree.snapshot, sources, importsParser);
  const imports: ResolvedImport[] = [];
  for (const [path, written] of values) {
    const toolchain = TOOLCHAINS[languageOf(path) ?? 'typescript'];
    const from = realPathOf(tree.snapshot, path);
    for (const entry of uniqueBy(written, (each) => (each.isInline ? each.specifier : each))) {
      if (entry.isGlob) {
        for (const target of await globTargets(entry, from, projectOf(tree)))
          imports.push({ ...entry, path, targets: [target] });
        continue;
      }
      const targets = await toolchain.resolve(entry.specifier, from, projectOf(tree));
      if (targets.length > 0 || !entry.isInline) imports.push({ ...entry, path, targets });
    }
  }
  // `from a import b, c` is one import of one file.
  return {
    imports: uniqueBy(imports, ({ path, line, targets, specifier }) =>
      [path, line, targets[0] ?? specifier].join('\0'),
    ),
    failures,
  };
}
