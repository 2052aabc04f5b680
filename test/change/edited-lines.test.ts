import fc from 'fast-check';
import { expect, it } from 'vitest';
import { editedLines } from '../../src/change/edited-lines.js';

it('accounts for every line that one version has more often than the other', () => {
  const lines = fc.array(fc.constantFrom('a()', 'b()', 'c()', 'done();', '}'), { maxLength: 12 });
  const property = fc.property(lines, lines, (before, after) => {
    const { added, removed } = editedLines(before, after);
    const texts = (some: { text: string }[]) => some.map(({ text }) => text);
    expect([...before, ...texts(added)].sort()).toEqual([...after, ...texts(removed)].sort());
    for (const { text, line } of added) expect(after[line - 1]).toBe(text);
    for (const { text, line } of removed) expect(before[line - 1]).toBe(text);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('says where a removed line would stand now', () => {
  const { removed } = editedLines(
    ['first', 'second', 'old', 'last'],
    ['new', 'newer', 'first', 'second', 'other', 'last'],
  );
  expect(removed).toEqual([{ text: 'old', line: 3, lineNow: 5 }]);
});
