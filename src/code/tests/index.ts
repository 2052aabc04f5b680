// What a file of tests declares, and which of its tests each tag is about.
import { LIMITS } from '../../model/limits.js';
import type { Parser } from '../../parsing/parser.js';
import { isTestFile } from '../file-roles.js';
import { extensionOf, isSourceFile } from '../languages.js';
import { hasKnownSyntax, tokenize } from '../tokens.js';
import { traceFactsOf } from '../trace/index.js';
import type { Tag } from '../trace/tags.js';
import type { DeclaredTest } from './declared-test.js';
import { namespaceIn, testsInCode } from './in-code.js';
import { testsInFeature } from './in-feature.js';

export interface TestFile {
  tests: DeclaredTest[];
  namespace: string[];
  /** Each with the lines of the tests that it is about. A tag on a helper is about none, and is left out. */
  tags: (Tag & { about: { line: number; endLine: number } })[];
}

/** Rust keeps tests beside the code. */
export const mayHoldTests = (path: string): boolean =>
  ['feature', 'rs'].includes(extensionOf(path)) || (isTestFile(path) && isSourceFile(path) && hasKnownSyntax(path));

function subjectOf({ line, declaration }: Tag, tests: DeclaredTest[], firstCodeLine: number) {
  const isDeclared = (test: DeclaredTest): boolean =>
    declaration!.line <= test.line && test.line <= declaration!.endLine;
  if (declaration && tests.some(isDeclared)) return { line: declaration.line, endLine: declaration.endLine };
  const around = tests.findLast((test) => test.line <= line && line <= test.endLine);
  if (around) return around.isGroup && line > around.line + 1 ? undefined : around;
  const isHeader = line < firstCodeLine || (!declaration && line < tests[0]!.line);
  return isHeader ? { line: 1, endLine: Number.MAX_SAFE_INTEGER } : undefined;
}

export const testFile: Parser<TestFile> = {
  name: 'test-file',
  maxBytes: LIMITS.sourceFileBytes,
  async parse(text, path) {
    const extension = extensionOf(path);
    if (extension === 'feature') {
      const { tests, tags } = await testsInFeature(text);
      return { tests, namespace: [], tags: tags.map((tag) => ({ ...tag, about: tag.declaration! })) };
    }
    const tokens = extension === 'rs' && !text.includes('test') ? [] : tokenize(text, path);
    const code = tokens.filter(({ kind }) => kind !== 'comment');
    const tests = testsInCode(code, path);
    if (tests.every(({ isGroup }) => isGroup)) return { tests: [], namespace: [], tags: [] };
    const tags = (traceFactsOf(tokens, path).tags ?? []).flatMap((tag) => {
      const about = tag.verifies && tag.form !== 'see' ? subjectOf(tag, tests, code[0]!.line) : undefined;
      return about ? [{ ...tag, about: { line: about.line, endLine: about.endLine } }] : [];
    });
    return { tests, namespace: namespaceIn(code), tags };
  },
};
