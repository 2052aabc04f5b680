import type { SyntaxNode } from '../syntax.js';
import type { Project } from './project.js';

export interface Import {
  /** As the language spells it: `../billing/charge`, `org.acme.Ledger`, `crate::db`. */
  specifier: string;
  line: number;
  /** A qualified name in the code, and no import statement. It counts only if it names something in the repository. */
  isInline?: boolean;
  /** It imports each file that it matches, but those that match `except`. */
  isGlob?: boolean;
  except?: string[];
}

export interface ResolvedImport extends Import {
  /** The file that has the import. */
  path: string;
  /** What it names in the repository. Several when a namespace is spread out, and none for an outside package. */
  targets: string[];
}

/** How one family of languages writes imports, and how its toolchain finds them. */
export interface Toolchain {
  importsIn(root: SyntaxNode): Import[];
  resolve(specifier: string, from: string, project: Project): Promise<string[]>;
}

const ESCAPED_CHARACTER = /\\(?:x([\da-f]{2})|u([\da-f]{4})|u\{0*([\da-f]{1,4})\})/gi;

export const unescaped = (text: string): string =>
  text.replace(ESCAPED_CHARACTER, (_, byte?: string, unit?: string, braced?: string) =>
    String.fromCharCode(Number.parseInt((byte ?? unit ?? braced)!, 16)),
  );

/** The text of a string literal that has no interpolation. */
export function literalText(node: SyntaxNode | null | undefined): string | undefined {
  if (
    !node?.type.includes('string') ||
    node.namedChildren.some((child) => /substitution|interpolation/.test(child.type))
  ) {
    return undefined;
  }
  return unescaped(node.text.replace(/^[a-z]?["'`]+|["'`]+$/gi, ''));
}
