import { describe, expect, it } from 'vitest';
import { compareDocuments, compareFiles, integer, object, text, verdicts } from './support.js';

const tagged = (kind: string, more = {}) => object({ kind: { const: kind }, ...more }, { required: ['kind'] });
const when = (branch: object) => JSON.parse(`{"if": {"required": ["a"]}, "then": ${JSON.stringify(branch)}}`);

describe('JSON Schema', () => {
  it.each<[string, unknown, unknown, string[]]>([
    ['number to integer', { type: 'number' }, integer, ['breaking input-type-narrowed']],
    ['a list of types as anyOf', { type: ['string', 'null'] }, { anyOf: [{ type: 'null' }, text] }, []],
    ['draft 4 and later exclusive bounds', { minimum: 1, exclusiveMinimum: true }, { exclusiveMinimum: 1 }, []],
    ['equal bounds on integers', { ...integer, exclusiveMinimum: 0 }, { ...integer, minimum: 1 }, []],
    ['a finer step', { multipleOf: 0.3 }, { multipleOf: 0.1 }, ['safe input-constraint-removed']],
    ['an enum as constants', { enum: ['a', 'b'] }, { oneOf: [{ const: 'b' }, { const: 'a' }] }, []],
    [
      'a bound that excludes a listed value',
      { enum: [1, 5] },
      { enum: [1, 5], maximum: 3 },
      ['breaking input-enum-value-removed'],
    ],
    [
      'a listed object whose description changes',
      { const: { description: 'a' } },
      { const: { description: 'b' } },
      ['breaking input-enum-value-removed', 'safe input-enum-value-added'],
    ],
    [
      'a property that is called example',
      object({ example: text }),
      object({ example: integer }),
      ['breaking input-type-changed'],
    ],
    [
      'a property that is called constructor',
      object({}),
      object({}, { required: ['constructor'] }),
      ['breaking input-became-required'],
    ],
    [
      'a provably narrower pattern',
      { pattern: '^[a-z]+$' },
      { pattern: '^[a-z]{1,8}$' },
      ['breaking input-pattern-changed'],
    ],
    ['a pattern that may be wider', { pattern: '^[a-z]+$' }, { pattern: '^\\w+$' }, ['risky input-undecided']],
    ['a property that was free', object({}), object({ a: text }), ['breaking input-property-restricted']],
    [
      'a property that was forbidden',
      object({}, { additionalProperties: false }),
      object({ a: text }, { additionalProperties: false }),
      ['safe input-property-added'],
    ],
    ['both notations of a tuple', { items: [text], additionalItems: false }, { prefixItems: [text], items: false }, []],
    ['a longer tuple', { prefixItems: [text] }, { prefixItems: [text, integer] }, ['breaking input-type-narrowed']],
    [
      'allOf merged',
      { allOf: [object({ a: text }), { required: ['a'] }] },
      object({ a: text }, { required: ['a'] }),
      [],
    ],
    [
      'a tagged alternative added',
      { oneOf: [tagged('a')] },
      { oneOf: [tagged('a'), tagged('b')] },
      ['safe input-alternative-added'],
    ],
    [
      'an overlapping alternative added',
      { oneOf: [integer] },
      { oneOf: [integer, { type: 'number' }] },
      ['risky input-alternatives-overlap', 'safe input-type-widened', 'safe input-alternative-added'],
    ],
    ['a wider exclusion', { not: { const: 1 } }, { not: { enum: [1, 2] } }, ['breaking input-constraint-added']],
    ['a narrower exclusion', { not: { enum: [1, 2] } }, { not: { const: 1 } }, ['safe input-constraint-removed']],
    [
      'a stricter consequence',
      when({ required: ['b'] }),
      when({ required: ['b', 'c'] }),
      ['breaking input-became-required'],
    ],
    ['both notations of dependencies', { dependencies: { a: ['b'] } }, { dependentRequired: { a: ['b'] } }, []],
    [
      'a sealed object',
      object({}),
      object({}, { unevaluatedProperties: false }),
      ['breaking input-property-restricted'],
    ],
    [
      'a file of definitions',
      { $defs: { Id: text, Old: text } },
      { $defs: { Id: integer } },
      ['breaking definition-removed', 'breaking input-type-changed'],
    ],
  ])('judges %s', async (_, before, after, expected) => {
    expect(verdicts(await compareDocuments('json-schema', before, after)).sort()).toEqual(expected.toSorted());
  });

  it('follows $id and $anchor, and a relative reference under a public $id', async () => {
    const files = (leaf: object) => ({
      'a.json': {
        $id: 'https://example.com/a.json',
        ...object({ x: { $ref: '#leaf' }, y: { $ref: 'b.json' } }),
        $defs: { L: { $anchor: 'leaf', ...leaf } },
      },
      'b.json': leaf,
    });
    const changes = await compareFiles('json-schema', files(text), files(integer));
    expect(changes.map(({ path, rule }) => `${path} ${rule}`)).toEqual([
      'a.json input-type-changed',
      'b.json input-type-changed',
    ]);
  });

  it('finds a change at the far end of a long cycle, once', async () => {
    const ring = (last: object) => {
      const link = (index: number) =>
        object({ next: { $ref: `#/$defs/N${(index + 1) % 5000}` }, value: index === 4999 ? last : text });
      return {
        $ref: '#/$defs/N0',
        $defs: Object.fromEntries(Array.from({ length: 5000 }, (_, index) => [`N${index}`, link(index)])),
      };
    };
    const changes = await compareDocuments('json-schema', ring(text), ring(integer));
    expect(changes.map(({ message }) => message)).toEqual(['`N4999.value` changed from `string` to `integer`.']);
  });

  it('does not take references that lead only to each other for the old schema', async () => {
    const endless = { $ref: '#/$defs/A', $defs: { A: { $ref: '#/$defs/B' }, B: { $ref: '#/$defs/A' } } };
    expect(verdicts(await compareDocuments('json-schema', endless, text))).toEqual(['breaking input-type-narrowed']);
  });

  it('gives up openly on choices that multiply', async () => {
    const choices = (type: string) => ({
      allOf: Array.from({ length: 30 }, (_, index) => ({ anyOf: [{ required: [`a${index}`] }, { type }] })),
    });
    expect(verdicts(await compareDocuments('json-schema', choices('string'), choices('null')))).toEqual([
      'risky input-undecided',
    ]);
  });
});
