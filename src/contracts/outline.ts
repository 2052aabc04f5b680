// What can be told of a contract without an engine.
import { posix } from 'node:path';
import { unique } from '../model/collections.js';
import type { ContractKind } from '../model/contract.js';
import { contractKindOf, looksLikeSchema } from './detect.js';
import { graphqlNamesIn, type GraphqlNames } from './graphql-names.js';

export interface Outline {
  kind?: ContractKind;
  /** It declares no kind, but could be a JSON Schema. */
  isSchemaLike: boolean;
  /** It could be a part of a contract in another file. */
  isPartLike: boolean;
  /** For each file that it refers to, the paths where that may be. The first that exists is meant. */
  references: string[][];
  /** Nothing but comments is left in it. */
  isEmpty?: boolean;
  isEmptyObject?: boolean;
  graphql?: GraphqlNames;
  protoPackage?: string;
}

const REFERENCE = /\$ref["']?[ \t]*:\s*(?:[>|][-+]?\s+)?(?:"([^"#\n]+)|'([^'#\n]+)|([^\s"'#,{}]+))/g;
const IMPORT = /\bimport\s+(?:\w+\s+)?["']([^"'\n]+)["']/g;
const PACKAGE = /^[ \t]*package\s+([\w.]+)/m;
const CONTENT = /^[ \t]*(?!#|(?:---|\.\.\.|null|~)[ \t]*$)\S/m;
const PART_KEY = /(?:^|[\s{,"'])(?:\$ref|schemas?|responses|content|payload|enum|in|scheme|messages?)["']?[ \t]*:/;

export function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The path in the snapshot that a `$ref` names. A URL or an absolute path has none. */
export function referencedPath(reference: string, from: string): string | undefined {
  const [file = ''] = reference.split('#');
  if (file === '' || /^([a-z][\w+.-]*:|[/\\])/i.test(file)) return undefined;
  return posix.join(posix.dirname(from), unescaped(file).replaceAll('\\', '/'));
}

/** The include path is not known, so an import is tried from each folder above the importer, nearest first. */
export function importCandidates(name: string, importer: string): string[] {
  const folders = posix.dirname(importer).split('/');
  const paths = folders.map((_, index) => posix.join(...folders.slice(0, folders.length - index), name));
  // A reader that starts below its root, as the command line's does, can also look further up.
  const above = [0, 1, 2, 3, 4].map((levels) => posix.join('../'.repeat(levels), name));
  return unique([...paths, ...above]).filter((path) => path !== importer);
}

export function outlineOf(text: string, path: string): Outline {
  const kind = contractKindOf(path, text);
  if (kind === 'proto' || kind === 'graphql') {
    const imports = kind === 'proto' ? [...text.matchAll(IMPORT)] : [];
    return {
      kind,
      isSchemaLike: false,
      isPartLike: false,
      references: imports.map(([, name]) => importCandidates(name!, path)),
      ...(kind === 'proto' ? { protoPackage: PACKAGE.exec(text)?.[1] } : { graphql: graphqlNamesIn(text) }),
    };
  }
  const written = unique(
    [...text.matchAll(REFERENCE)].map((match) => (match[1] ?? match[2] ?? match[3]!).replaceAll('\\/', '/')),
  );
  const references = unique(written.flatMap((reference) => referencedPath(reference, path) ?? [])).map((each) => [
    each,
  ]);
  const isSchemaLike = !kind && looksLikeSchema(text);
  const isPartLike = kind !== undefined || isSchemaLike || PART_KEY.test(text);
  return {
    kind,
    isSchemaLike,
    isPartLike,
    references,
    isEmpty: !CONTENT.test(text),
    isEmptyObject: /^\s*\{\s*\}\s*$/.test(text),
  };
}
