import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { api, compareDocuments, compareFiles, json } from './support.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 300);
const settings = { seed: Number(process.env.PROPERTY_SEED ?? 7), numRuns: RUNS };

// A small world of names and values, so that schemas and instances meet often.
const SCALARS = [null, true, false, -1, 0, 1, 2, 3, 4, 0.5, 1.5, '', 'a', 'b', 'ab', 'abc', '1'];
const FEW = [null, true, 0, 1, 1.5, 'a', 'ab', {}, [], { a: 1 }, { b: 'a' }, [1]];
const INSTANCES = [
  ...SCALARS,
  [],
  {},
  [1, 1, 1],
  ['a', 1, null],
  { a: 1, b: 1, c: 1 },
  ...[...SCALARS, ...FEW].flatMap((value) => [[value], { a: value }, { b: value }, { c: value }, { ab: value }]),
  ...FEW.flatMap((a) => FEW.flatMap((b) => [[a, b], { a, b }, { a, c: b }])),
];

const name = fc.constantFrom('a', 'b', 'c');
const count = fc.integer({ min: 0, max: 3 });
const type = fc.constantFrom('string', 'integer', 'number', 'boolean', 'null', 'array', 'object');
const one = (keyword: string, value: fc.Arbitrary<unknown>) => value.map((each) => ({ [keyword]: each }));
const BOUNDS = [
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'minProperties',
  'maxProperties',
];

const plainKeyword = fc.oneof(
  { weight: 4, arbitrary: one('type', fc.oneof(type, fc.uniqueArray(type, { minLength: 1, maxLength: 3 }))) },
  { weight: 2, arbitrary: fc.oneof(...BOUNDS.map((keyword) => one(keyword, count))) },
  one('enum', fc.uniqueArray(fc.constantFrom<unknown>(...FEW), { minLength: 1, maxLength: 3 })),
  one('const', fc.constantFrom<unknown>(...FEW)),
  one('multipleOf', fc.constantFrom(0.5, 1, 2, 4)),
  one('pattern', fc.constantFrom('^a', 'b$', '^[a-z]+$', '.*')),
  one('required', fc.uniqueArray(name, { maxLength: 2 })),
  one('uniqueItems', fc.boolean()),
  one('dependentRequired', fc.dictionary(name, fc.uniqueArray(name, { maxLength: 2 }), { noNullPrototype: true })),
);

function keywordAt(depth: number): fc.Arbitrary<object> {
  if (depth === 0) return plainKeyword;
  const inner = schemaAt(depth - 1);
  const list = fc.array(inner, { minLength: 1, maxLength: 3 });
  const table = (keys: fc.Arbitrary<string>) => fc.dictionary(keys, inner, { maxKeys: 2, noNullPrototype: true });
  return fc.oneof(
    { weight: 6, arbitrary: plainKeyword },
    { weight: 3, arbitrary: one('properties', table(name)) },
    {
      weight: 3,
      arbitrary: fc.oneof(...['allOf', 'anyOf', 'oneOf', 'prefixItems'].map((keyword) => one(keyword, list))),
    },
    {
      weight: 4,
      arbitrary: fc.oneof(
        ...['items', 'additionalProperties', 'not', 'propertyNames', 'unevaluatedProperties'].map((keyword) =>
          one(keyword, inner),
        ),
      ),
    },
    one('patternProperties', table(fc.constantFrom('^a', 'b$'))),
    one('dependentSchemas', table(name)),
    fc.record(
      { contains: inner, minContains: count, maxContains: count },
      { requiredKeys: ['contains'], noNullPrototype: true },
    ),
    fc
      .tuple(inner, inner, fc.constantFrom('then', 'else'))
      .map(([condition, branch, key]) => ({ if: condition, [key]: branch })),
  );
}

function schemaAt(depth: number): fc.Arbitrary<any> {
  const merged = fc.array(keywordAt(depth), { maxLength: 3 }).map((keywords) => Object.assign({}, ...keywords));
  return fc.oneof({ weight: 9, arbitrary: merged }, fc.boolean()).map((schema) => JSON.parse(JSON.stringify(schema)));
}

const schema = schemaAt(2);

function subschemas(node: any): any[] {
  if (typeof node !== 'object') return [];
  const single = [
    'items',
    'additionalProperties',
    'unevaluatedProperties',
    'not',
    'propertyNames',
    'contains',
    'if',
    'then',
    'else',
  ].map((key) => node[key] ?? true);
  const many = [
    'properties',
    'patternProperties',
    'dependentSchemas',
    'allOf',
    'anyOf',
    'oneOf',
    'prefixItems',
  ].flatMap((key) => Object.values(node[key] ?? {}));
  return [node, ...[...single, ...many].flatMap(subschemas)];
}

/** A schema with one keyword set or dropped somewhere in it, since unrelated schemas are rarely compatible. */
const editedPair = fc
  .tuple(schema, fc.nat(), fc.option(keywordAt(1), { freq: 3 }), fc.boolean())
  .map(([before, pick, keyword, swap]) => {
    const after = structuredClone(before);
    const nodes = subschemas(after);
    const node = nodes[pick % nodes.length] ?? {};
    if (keyword) Object.assign(node, JSON.parse(JSON.stringify(keyword)));
    else delete node[Object.keys(node)[pick % Object.keys(node).length]];
    return swap ? [after, before] : [before, after];
  });

const reversedKeys = (value: any): any => {
  if (Array.isArray(value)) return value.map(reversedKeys);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value)
      .reverse()
      .map(([key, item]) => [key, reversedKeys(item)]),
  );
};

const exchange = (body: unknown, more = {}) =>
  api({ '/loans': { post: { requestBody: json(body), responses: { 200: json(body) } } } }, more);

describe('the schema comparator', { timeout: RUNS * 100 }, () => {
  it('finds nothing between a contract and itself, whatever its key order or notation', () =>
    fc.assert(
      fc.asyncProperty(schema, async (each) => {
        expect(await compareDocuments('json-schema', each, each)).toEqual([]);
        expect(await compareDocuments('json-schema', each, reversedKeys(each))).toEqual([]);
        const asYaml = { 'api.yaml': stringify(reversedKeys(exchange(each))) };
        expect(await compareFiles('openapi', { 'api.json': exchange(each) }, asYaml)).toEqual([]);
      }),
      settings,
    ));

  it('finds nothing when any part moves behind a reference, or back', () =>
    fc.assert(
      fc.asyncProperty(schema, fc.nat(), async (inline, pick) => {
        const split = structuredClone(inline);
        const nodes = subschemas(split);
        const node = nodes[pick % nodes.length] ?? {};
        const part = { ...node };
        for (const key of Object.keys(node)) delete node[key];
        node.$ref = 'parts/part.json';
        for (const [kind, wrap] of [
          ['json-schema', (body: unknown) => body],
          ['openapi', exchange],
        ] as const) {
          const [whole, parts] = [{ 'api.json': wrap(inline) }, { 'api.json': wrap(split), 'parts/part.json': part }];
          expect(await compareFiles(kind, whole, parts)).toEqual([]);
          expect(await compareFiles(kind, parts, whole)).toEqual([]);
        }
      }),
      settings,
    ));

  it('calls a change safe only when ajv still accepts every instance that it accepted', async () => {
    const ajv = new Ajv2020({ strict: false, validateSchema: false, allErrors: true, code: { optimize: false } });
    // ajv's own tracking of evaluated properties throws on a few schemas, and then it has no verdict.
    const validator = (each: any) => {
      const validate = ajv.compile(each);
      return (instance: unknown) => {
        try {
          return validate(instance);
        } catch {
          return undefined;
        }
      };
    };
    let safeChanges = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.oneof({ weight: 4, arbitrary: editedPair }, fc.tuple(schema, schema)),
        async ([before, after]) => {
          const changes = await compareDocuments('json-schema', before, after);
          if (changes.some(({ level }) => level !== 'safe')) return;
          if (changes.length > 0) safeChanges++;
          const [was, is] = [validator(before), validator(after)];
          expect(INSTANCES.find((instance) => was(instance) && is(instance) === false)).toBeUndefined();
        },
      ),
      { ...settings, numRuns: RUNS * 5 },
    );
    expect(safeChanges).toBeGreaterThan(RUNS / 2);
  });
});
