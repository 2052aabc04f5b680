import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { codeFacts } from '../../src/code/code-facts.js';
import { traceFacts } from '../../src/code/trace/index.js';

const tagsOf = async (path: string, text: string) => (await traceFacts.parse(text, path)).tags ?? [];
const idsOf = async (path: string, text: string) => (await tagsOf(path, text)).map(({ id }) => id);

describe('tags', () => {
  it.each([
    ['a.ts', '/**\n * @implements FR-1\n */\nexport function open() {\n  lift();\n}\nlet x;', 4, 6],
    ['a.py', '# @satisfies FR-1\n@cached\ndef open():\n    lift()\n\n    log()\nx = 1', 2, 6],
    ['a.py', 'def open():\n    """Refs: FR-1"""\n    lift()\nx = 1', 1, 3],
    ['a.go', '// Traceability: FR-1\nfunc (b *B) open() {\n}\nvar x = 1', 2, 3],
    ['A.java', 'class A {\n  // @supports: FR-1\n  @Override\n  void open() {\n  }\n  int x;\n}', 3, 5],
    ['A.cs', '/// @implements FR-1\nvoid open()\n{\n}\nint x;', 2, 4],
    ['a.rs', "// @implements FR-1\n#[inline]\nfn open<'a>(b: &'a B) {\n}\nfn x() {}", 2, 4],
    ['a.rb', '# @implements FR-1\ndef open\n  lift\nend\nx = 1', 2, 4],
    ['a.kt', 'val x = 1\nval open = true // @implements FR-1\nval y = 2', 2, 2],
  ])('belong to a declaration in %s', async (path, text, line, endLine) => {
    expect(await tagsOf(path, text)).toMatchObject([{ id: 'FR-1', declaration: { name: 'open', line, endLine } }]);
  });

  it('are about the whole file above its imports', async () => {
    const [tag] = await tagsOf('a.ts', "// @implements FR-1\nimport a from 'a';");
    expect(tag).toMatchObject({ id: 'FR-1', declaration: undefined });
  });

  it('come in lists, and end where prose starts', async () => {
    expect(await idsOf('a.ts', '// @implements FR-1, FR-2 and FR-3 because of BUG-4')).toEqual([
      'FR-1',
      'FR-2',
      'FR-3',
    ]);
  });

  it.each([
    ['a.ts', 'const a = "// @implements FR-1", b = `\n// @implements FR-2\n`;'],
    ['a.ts', '/** @implements {Iterable} */'],
    ['a.ts', '// Write `@implements FR-1` above it.'],
    ['a.py', 'SAMPLE = """\n# @implements FR-1\n"""'],
    ['a.rb', 'SAMPLE = <<~TEXT\n  # @implements FR-1\nTEXT'],
    ['A.java', '// oft:off\n// [impl->req~a~1]\n// oft:on'],
  ])('are not found in %s: %j', async (path, text) => {
    expect(await idsOf(path, text)).toEqual([]);
  });

  it('are found after a regular expression that holds a quote', async () => {
    expect(await idsOf('a.js', 'const a = /[`"]/;\n// @implements FR-1\nlet b;')).toEqual(['FR-1']);
  });

  it('take their revision and their kind from an arrow', async () => {
    expect(await tagsOf('a.sql', '-- [ utest -> dsn~gate.open~3 ]')).toMatchObject([
      { id: 'dsn~gate.open', revision: 3, verifies: true },
    ]);
  });

  it.each([
    ['tests/test_a.py', 'def test_fr_001_expires(): pass', 'fr-001'],
    ['a_test.go', 'func TestFR001Expires(t *testing.T) {}', 'fr-001'],
    ['a.test.ts', "it('expires (FR-001)', () => {});", 'FR-001'],
    ['a.rs', '#[cfg(test)]\nmod tests {\n  fn test_fr_001() {}\n}', 'fr-001'],
  ])('are in the names of tests in %s', async (path, text, id) => {
    expect(await tagsOf(path, text)).toMatchObject([{ id, form: 'test name', verifies: true }]);
  });
});

it('reads any text without failing, and places everything on one of its lines', async () => {
  const piece = fc.constantFrom(
    ...'// @implements FR-1|# LEAVE_ALONE|\n|(|)|{|}|"|\'|`|/*|*/|=|:|,|a|30|*|.|<| |"""|return'.split('|'),
  );
  const extension = fc.constantFrom('ts', 'py', 'go', 'rs', 'rb', 'yaml', 'json');
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 30, size: 'max' }), extension, async (pieces, ending) => {
      const text = pieces.join('');
      const { tags = [], values } = await codeFacts.parse(text, `a.${ending}`);
      for (const { line } of [...tags, ...values]) expect(line).toBeLessThanOrEqual(text.split('\n').length);
    }),
    { seed: 7, numRuns: 2000 },
  );
});
