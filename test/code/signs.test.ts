import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tokenize } from '../../src/code/tokens.js';
import { traceFactsOf } from '../../src/code/trace/index.js';
import { mayHoldDeliberateTag, maySaySomething } from '../../src/code/trace/signs.js';

const COMMENTS: [path: string, before: string, after: string][] = [
  ['a.ts', '//', ''],
  ['a.ts', 'run(); ///  ', ''],
  ['a.ts', '/**\n * ', '\n */'],
  ['a.ts', '/*\n', '*/'],
  ['a.py', '#\u3000', ''],
  ['a.py', '"""', '"""'],
  ['a.sql', '-- ', ''],
];
const OPENINGS =
  `@implements |@Verifies: |@see |Refs: |ref:|_Requirements: |Validates: |Implements |covers\t|NOTE: |TODO(me): |
TODO(green-phase) |EXTEND(next): |LEAVE_ALONE: |BLOCKED_BY: |@internal |it is |`.split(/\|\n?/);
const ENDINGS = [
  'FR-001',
  'the lockout of FR1',
  'oven#Rack order',
  '[impl->req~löan~1]',
  '[impl->a~b~1, a~c~2]',
  'words',
];

it('sets aside no text in which the reader finds something', () => {
  const parts = fc.tuple(fc.constantFrom(...COMMENTS), fc.constantFrom(...OPENINGS), fc.constantFrom(...ENDINGS));
  let silent = 0;
  for (const [[path, before, after], opening, ending] of fc.sample(parts, { seed: 2, numRuns: 3000 })) {
    const text = `${before}${opening}${ending}${after}\nrun();\n`;
    const facts = traceFactsOf(tokenize(text, path), path);
    if (Object.keys(facts).length > 0) expect(maySaySomething(text), text).toBe(true);
    else silent += Number(!maySaySomething(text));
    if (facts.tags?.some(({ form }) => form === 'tag' || form === 'reference'))
      expect(mayHoldDeliberateTag(text), text).toBe(true);
  }
  expect(silent).toBeGreaterThan(100);
});

it.each(['const link = { href: next };', '// takes ~10 s', 'items.extend(more)'])('sets aside %j', (text) => {
  expect(maySaySomething(text)).toBe(false);
});
