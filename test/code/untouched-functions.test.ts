import { expect, it } from 'vitest';
import { editedCode } from '../../src/change/edited-code.js';
import { testFile } from '../../src/code/tests/index.js';
import { withoutUntouchedFunctions } from '../../src/code/untouched-functions.js';
import { danglingTrace } from '../../src/rules/dangling-trace.js';
import { valueMismatch } from '../../src/rules/value-mismatch/index.js';
import { bakery, capability, requirement } from '../support/bakery.js';
import { changeOf, introducedBy } from '../support/change.js';
import { replacing } from '../support/repo.js';
import { reviewOf } from '../support/review.js';

const filler = Array.from({ length: 600 }, (_, n) => `def step_${n}(tray):\n    return tray + ${n}\n\n`).join('');
const large = `DOUGH_REST_MINUTES = 40\n\n${filler}# @implements oven#Rack order\ndef load(rack):\n    pass\n\n${filler.replaceAll('step', 'turn')}`;

it('keeps edited and tagged functions and constants on their lines, and only the heads of the others', () => {
  const edited = large.replace('tray + 7\n', 'tray - 7\n');
  const [whole, lines] = [edited, withoutUntouchedFunctions(large, edited).after].map((text) => text.split('\n'));
  expect(lines!.filter((line, at) => !whole![at]!.startsWith(line.replace(/\(\)$/, '')))).toEqual([]);
  expect(lines).toHaveLength(whole!.length);
  expect(lines).toEqual(expect.arrayContaining(['DOUGH_REST_MINUTES = 40', 'def load(rack):', 'def step_8()']));
  expect(lines!.filter((line) => line.includes('return'))).toEqual(['    return tray - 7']);
});

it.each([
  ['  private async load(rack: Rack): Promise<void> {\n    wait(3);\n  }', '  private async load()\n\n'],
  ['    public List<Tray> load()\n    {\n        wait(3);\n    }', '    public List<Tray> load()\n\n\n'],
  ['pub(crate) fn load(rack: Rack) {\n    wait(3);\n}', 'pub(crate) fn load()\n\n'],
  ['  fun `loads a rack`() {\n    wait(3)\n  }', '  fun `loads a rack`()\n\n'],
  ['def test_llegó(rack):\n    wait(3)', 'def test_llegó()\n'],
  ["  it('loads (all) racks', () => {\n    wait(3);\n  });", "  it('loads (all) racks')\n\n"],
])('cuts %j to its head', (text, head) => {
  expect(withoutUntouchedFunctions(text, text)).toEqual({ before: head, after: head });
});

it.each([
  '  private readonly limit = minutes(3);',
  "function suite() {\n  it.concurrent('loads', load);\n}",
  'fn load() {\n    let text = "\nloose";\n}',
  '  if (isHot) {\n    wait(3);\n  }',
  'func TestLoad(t *testing.T) {\n\tt.Run("full rack", load)\n}',
  'def load():\n    text = """\nloose\n"""',
])('leaves %j whole', (text) => {
  expect(withoutUntouchedFunctions(text, text).after).toBe(text);
});

it('keeps methods that trade their bodies or their classes', () => {
  const ovens = (first: string, second: string, trays: number[]) =>
    [first, second]
      .map((name, at) => `class ${name} {\n  public mostTrays() {\n    return ${trays[at]};\n  }\n}\n`)
      .join('');
  for (const after of [ovens('Small', 'Large', [50, 5]), ovens('Large', 'Small', [5, 50])])
    expect(withoutUntouchedFunctions(ovens('Small', 'Large', [5, 50]), after).after).toBe(after);
});

it.each([
  [
    'OvenTest.kt',
    'class OvenTest {\n  @Test @DisplayName("Door shuts")\n  fun first() {\n    run()\n  }\n  private fun helper() {\n    run()\n  }\n}',
  ],
  [
    'test_oven.py',
    '@pytest.fixture\ndef rack():\n    load(\n        [1],\n    )\n\ndef test_rack():\n    pass\n\n@pytest.mark.slow\ndef test_load(rack):\n    pass\n',
  ],
  ['oven.rs', '#[cfg(not(unix))]\nfn open() {\n  run();\n}\n#[test]\nfn loads() {\n  run();\n}\n'],
])('leaves each test of %s its name and its line', async (path, text) => {
  const testsIn = async (code: string) =>
    (await testFile.parse(code, path)).tests.map((test) => ({ ...test, endLine: 0 }));
  const { after } = withoutUntouchedFunctions(text, text);
  expect(after).not.toBe(text);
  expect(await testsIn(after)).toEqual(await testsIn(text));
});

it('takes a new tag above a function for no edit to that function', async () => {
  const base = { ...bakery, 'src/big.py': large };
  const tagged = replacing('def step_9(', '# @implements oven#Rack order\ndef step_9(');
  expect(await reviewOf({ base, head: { 'src/big.py': tagged } })).toMatchObject({ touched: [], unlinked: [] });
});

it('blames no untouched function for a line that an edited one repeats', async () => {
  const text = `def first():\n    start()\n\n# @implements oven#Rack order\ndef load():\n    close()\n\n${filler}def last():\n    stop(1)\n`;
  const edited = text.replace('stop(1)', 'stop(2)').replace('    start()\n', '    start()\n    return tray + 599\n');
  const change = await changeOf({ ...bakery, 'src/big.py': text }, { 'src/big.py': edited });
  expect((await editedCode(change))[0]!.added).toMatchObject([{ line: 3 }, { text: 'stop(2)' }]);
});

it('lets a number in an untouched function answer the requirement', async () => {
  const spec = capability('dough', requirement('Rest', 'The dough SHALL rest for 40 minutes.'));
  const keeper = 'def rest():\n    dough_rest_minutes = 40\n\n';
  const change = { 'src/big.py': replacing('MINUTES = 40', 'MINUTES = 25') };
  const withFile = async (text: string) => {
    const problems = await introducedBy(valueMismatch, { ...bakery, ...spec, 'src/big.py': text }, change);
    return problems.filter(({ atMost }) => atMost !== 'warn');
  };
  expect(await withFile(`DOUGH_REST_MINUTES = 40\n\n${filler}${filler}`)).toHaveLength(1);
  expect(await withFile(`DOUGH_REST_MINUTES = 40\n\n${keeper}${filler}${filler}`)).toEqual([]);
});

it('hides no fault in a large file', async () => {
  const base = {
    ...bakery,
    ...capability('dough', requirement('Rest', 'The dough SHALL rest for 40 minutes.')),
    'src/big.py': large,
  };
  expect(await introducedBy(valueMismatch, base, { 'src/big.py': replacing('= 40', '= 25') })).toMatchObject([
    { line: 1 },
  ]);
  expect(await introducedBy(danglingTrace, base, { 'src/big.py': replacing('Rack order', 'Rack') })).toMatchObject([
    { line: 1803 },
  ]);
});
