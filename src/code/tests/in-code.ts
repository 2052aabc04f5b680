// The tests of a source file. Indentation says what holds what, since it survives a string that was misread.
import { extensionOf } from '../languages.js';
import type { Token } from '../tokens.js';
import type { DeclaredTest, Naming } from './declared-test.js';
import { annotationEnd, callOpener, classOpener, goOpener, pythonOpener, rustOpener } from './openers.js';

const NAMINGS: Record<string, Naming> = { py: 'python', go: 'go', rs: 'rust', java: 'class', kt: 'class', cs: 'class' };
const OPENERS = { title: callOpener, python: pythonOpener, class: classOpener, go: goOpener, rust: rustOpener };
const CONTINUES = /^(?:[{})\]]|end)$/;
const MOST_TESTS = 10_000;
const DEEPEST = 30;

export const namingOf = (path: string): Naming => NAMINGS[extensionOf(path)] ?? 'title';

/** `code` holds no comments. */
export function testsInCode(code: Token[], path: string): DeclaredTest[] {
  const naming = namingOf(path);
  const tests: DeclaredTest[] = [];
  const open: { test: DeclaredTest; indent: number }[] = [];
  let annotations: Token[] = [];
  let indent = 0;
  for (let at = 0; at < code.length && tests.length < MOST_TESTS; at++) {
    const token = code[at]!;
    if (token.indent !== undefined) {
      indent = token.indent;
      const ends = (outer: number): boolean => indent < outer || (indent === outer && !CONTINUES.test(token.text));
      while (open.length > 0 && ends(open.at(-1)!.indent)) open.pop()!.test.endLine = code[at - 1]!.line;
    }
    // Elsewhere than in C#, a line that opens with a square bracket is a list.
    const mayAnnotate = naming !== 'title' && naming !== 'go' && (token.text !== '[' || extensionOf(path) === 'cs');
    const end = mayAnnotate ? annotationEnd(code, at) : at;
    if (end > at) {
      annotations = [...annotations.slice(0, 1000), ...code.slice(at, end)];
      at = end - 1;
      continue;
    }
    const opener = token.kind === 'mark' ? undefined : OPENERS[naming](code, at, annotations);
    if (opener && open.length < DEEPEST) {
      // Of several on one line, only a group holds the next.
      if (open.at(-1)?.test.line === token.line && !open.at(-1)!.test.isGroup) open.pop()!.test.endLine = token.line;
      const groups = open.map(({ test }) => test.name);
      const test = { ...opener, groups, line: (annotations[0] ?? token).line, endLine: code.at(-1)!.line };
      tests.push(test);
      open.push({ test, indent });
    }
    if (opener || (annotations.length > 0 && /^[({;=]$/.test(token.text))) annotations = [];
  }
  return tests;
}

/** The words of `package a.b;` or `namespace A.B`. */
export function namespaceIn(code: Token[]): string[] {
  const start = code.findIndex(({ text, indent }) => indent === 0 && (text === 'package' || text === 'namespace'));
  const words: string[] = [];
  for (let at = start + 1; start >= 0 && code[at]?.kind === 'word'; at += 2) {
    words.push(code[at]!.text);
    if (code[at + 1]?.text !== '.') break;
  }
  return words;
}
