import { describe, expect, it } from 'vitest';
import { contractKindOf } from '../../src/contracts/index.js';
import { compareFiles, object, text, verdicts } from './support.js';

const against = (name: string, content: unknown) => compareFiles('json-schema', { [name]: '{}' }, { [name]: content });

describe('reading a contract', () => {
  const bomb = [
    'a0: &a0 [x, x]',
    ...Array.from({ length: 40 }, (_, index) => `a${index + 1}: &a${index + 1} [*a${index}, *a${index}]`),
  ];

  it.each([
    ['broken JSON', 'a.json', '{\n"a": 1,\n"b" 2}', 3, /colon expected/],
    ['broken YAML', 'a.yaml', 'a: 1\nb: [\n', 3, /not valid YAML/],
    ['a repeated key', 'a.yaml', 'a: 1\nb: 2\na: 3\n', 3, /`a` appears twice/],
    ['a reference to nothing', 'a.yaml', 'type: array\nitems:\n  $ref: "#/$defs/Gone"\n', 3, /leads nowhere/],
    ['an alias bomb', 'a.yaml', bomb.join('\n'), 18, /aliases stand for more/],
    ['a second document', 'a.yaml', 'a: 1\n---\nb: 2\n', 2, /more than one/],
    ['an alias of itself', 'a.yaml', 'a: &a\n  b: *a\n', 2, /no anchor before it/],
    ['deep JSON', 'a.json', `${'{"not":'.repeat(50_000)}{}${'}'.repeat(50_000)}`, 1, /nests deeper/],
    ['deep YAML', 'a.yaml', `a: ${'['.repeat(50_000)}${']'.repeat(50_000)}`, 1, /nests deeper/],
  ])('refuses %s with its line', async (_, path, content, line, message) => {
    await expect(against(path, content)).rejects.toMatchObject({
      path,
      line,
      side: 'new',
      message: expect.stringMatching(message),
    });
  });

  it('says when it is the old version that cannot be read', async () => {
    await expect(compareFiles('json-schema', { 'a.json': '{' }, { 'a.json': '{}' })).rejects.toMatchObject({
      side: 'old',
    });
  });

  it.each(['https://example.com/a.json', '../outside.json', '/outside.json'])(
    'reports %s as not checked',
    async ($ref) => {
      const files = { 'a.json': object({ a: { $ref } }), 'outside.json': text };
      expect(verdicts(await compareFiles('json-schema', files, files))).toEqual(['risky not-checked']);
    },
  );

  it('follows a reference that stands for a whole table or list', async () => {
    const files = (values: string) => ({
      'a.yaml': 'properties:\n  $ref: fields.yaml\n',
      'fields.yaml': 'state:\n  enum:\n    $ref: states.yaml\n',
      'states.yaml': values,
    });
    const changes = await compareFiles('json-schema', files('[open, late]'), files('[open]'));
    expect(changes).toMatchObject([{ rule: 'input-enum-value-removed', path: 'fields.yaml', line: 2 }]);
  });

  it('takes a reference within an example for data', async () => {
    expect(await against('a.json', { examples: [{ $ref: 'gone.json' }] })).toEqual([]);
  });

  it('reads merge keys, UTF-16 and CRLF like a clean file', async () => {
    const saved = Buffer.from('\ufeffx-base: &base\r\n  type: string\r\n<<: *base\r\nmaxLength: 3\r\n', 'utf16le');
    const changes = await compareFiles('json-schema', { 'a.yaml': 'type: string' }, { 'a.yaml': saved });
    expect(changes).toMatchObject([{ rule: 'input-bound-tightened', line: 4 }]);
  });

  it('keeps the letters and lines of a large JSON file', async () => {
    const schema = (values: string[]) => ({ description: 'é🎉'.repeat(200_000), enum: values });
    const changes = await compareFiles(
      'json-schema',
      { 'a.json': schema(['a', 'größe🎉']) },
      { 'a.json': schema(['a']) },
    );
    expect(changes).toMatchObject([{ message: '`$` can no longer be `größe🎉`.', line: 3 }]);
  });
});

describe('telling a contract by its content', () => {
  it.each([
    ['api.yml', '# Loans\nopenapi: "3.1.0"\n: [', 'openapi'],
    ['api.json', '{"info": {"a": "}"}, "swagger": "2.0"}', 'openapi'],
    ['events.yaml', 'asyncapi: 3.0.0', 'asyncapi'],
    ['a.json', '{"$schema": "http://json-schema.org/draft-07/schema#"}', 'json-schema'],
    ['loan.schema.json', '{"type": "object"}', 'json-schema'],
    ['renovate.json', '{"$schema": "https://docs.renovatebot.com/renovate-schema.json"}', undefined],
    ['tools.json', '{"versions": {"openapi": "3.1.0"}}', undefined],
    ['config.yaml', 'generator:\n  openapi: 3.0.0', undefined],
    ['schema.graphql', 'extend type Query { a: Int }', 'graphql'],
    ['loans.graphql', 'query Loans {\n  type\n}', undefined],
  ])('%s', (path, content, kind) => expect(contractKindOf(path, content)).toBe(kind));
});
