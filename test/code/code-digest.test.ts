import { describe, expect, it } from 'vitest';
import { codeDigest } from '../../src/code/code-digest.js';
import { needsNoSpec } from '../../src/code/file-roles.js';
import { manifestWithoutVersions } from '../../src/code/manifest-versions.js';

const isSame = async (path: string, a: string, b: string) =>
  (await codeDigest.parse(a, path)) === (await codeDigest.parse(b, path));

describe('an edit that is no code change', () => {
  it.each([
    ['a.ts', 'const a = 1;', '/** A. */\nconst a =\n  1; // one'],
    ['a.tsx', 'const a = <p>b c</p>;', 'const a = <p>\n  b\n  c\n</p>;'],
    ['a.js', '', '// Nothing yet.'],
    ['a.py', 'if a:\n  b()\nc()\n', '# Why.\nif a:\n    # Then.\n    b( )\n\nc()\n'],
    ['a.py', 'def a():\n  """Old."""\n  b()\n', 'def a():\n  """New words."""\n  b()\n'],
    ['a.go', 'package a\nfunc A() {}\n', 'package a\n\n// A does nothing.\nfunc A() {\n}\n'],
    ['A.java', 'class A { int b; }', '/** A. */ class A {\n  int b; // b\n}'],
    ['a.kt', 'fun a() = 1\n', '/* A. */\nfun a() = 1 // one\n'],
    ['a.rs', 'fn a() {}', '/// A.\nfn a() { /* none */ }'],
    ['A.cs', 'class A { }', '/// <summary>A</summary>\nclass A\n{\n}'],
    ['a.rb', 'def a\n  1\nend\n', '# A.\ndef a\n    1 # one\nend\n'],
    ['a.json', '{"a":[1,2]}', '{\n  "a": [1, 2]\n}'],
    ['a.c', 'int a() {\nreturn 1;\n}', '/* A\n * b. */\nint a() { // c\n  return  1;\n}'],
    ['a.css', 'a { top: 0 }', '/* A\n   b. */\na { top: 0 }'],
    ['a.yaml', 'a: 1\n', '# A.\na: 1  \n\n'],
    ['a.toml', 'a = "#b"\n', 'a = "#b" # Why.\n'],
  ])('%s: %j and %j', async (path, before, after) => {
    expect(await isSame(path, before, after)).toBe(true);
  });
});

describe('an edit that is one', () => {
  it.each([
    ['a.ts', 'const a = "b c";', 'const a = "b  c";'],
    ['a.ts', 'const a = `b ${c} d`;', 'const a = `b ${c}  d`;'],
    ['a.ts', 'const a = "// b";', 'const a = "// c";'],
    ['a.ts', 'function a() { return 1; }', 'function a() { return\n1; }'],
    ['a.py', 'if a:\n  b()\n  c()\n', 'if a:\n  b()\nc()\n'],
    ['a.go', 'package a\n', '//go:build linux\npackage a\n'],
    ['a.rs', 'fn a() { b!("c d"); }', 'fn a() { b!("c  d"); }'],
    ['a.rb', 'a = <<~T\n  b c\nT\n', 'a = <<~T\n  b  c\nT\n'],
    ['a.yaml', 'a: "b #c"\nd: e#f\n', 'a: "b #c"\nd: e#g\n'],
    ['a.yaml', 'a: "b #c"\n', 'a: "b #d"\n'],
    ['a.yaml', 'a:\n  b: 1\n', 'a:\nb: 1\n'],
    ['a.json', '{"a":"b c"}', '{"a":"b  c"}'],
    ['a.c', '#define A(b) c', '#define A (b) c'],
    ['a.sql', "select 'a\n  b'", "select 'a\nb'"],
    ['a.c', 'int a;\n', '// \\\nint a;\n'],
  ])('%s: %j and %j', async (path, before, after) => {
    expect(await isSame(path, before, after)).toBe(false);
  });
});

it.each([
  ['package.json', '{"dependencies": {"a": "^1.2.3"}}', true],
  ['package.json', '{"version": "1.2.3"}', true],
  ['package.json', '{"scripts": {"start": "serve --fee 1.2.3"}}', false],
  ['go.mod', 'require a.io/b v1.2.3', true],
  ['Cargo.toml', '[dependencies]\nserde = "1.2.3"', true],
  ['pyproject.toml', '[project]\ndependencies = [\n  "flask>=1.2.3",\n]', true],
  ['pyproject.toml', '[tool.pdm.scripts]\nstart = "serve --version 1.2.3"', false],
  ['pom.xml', '<version>1.2.3</version>', true],
  ['pom.xml', '<fee>1.2.3</fee>', false],
  ['build.gradle', "implementation 'org.acme:bikes:1.2.3'", true],
])('tells a version bump from other edits to %s: %j', async (path, text, isBump) => {
  const read = (version: string) => manifestWithoutVersions.parse(text.replace('1.2.3', version), path);
  expect((await read('1.2.3')) === (await read('2.0.0'))).toBe(isBump);
  expect(await read('1.2.3')).not.toBe(await manifestWithoutVersions.parse(text.replace('e', 'o'), path));
});

it('knows the files that need no spec', () => {
  const exempt = [
    'a/README.md',
    'docs/conf.py',
    'a/b.test.ts',
    'a/b_test.go',
    'a/tests/b.py',
    'src/ATest.java',
    'a/yarn.lock',
    'a/go.sum',
  ];
  const governed = [
    'a/latest.ts',
    'a/contest.py',
    'a/docs/render.ts',
    'a/templates/mail.ts',
    'a/Contest.java',
    'a/package.json',
  ];
  expect([...exempt, ...governed].filter(needsNoSpec)).toEqual(exempt);
});
