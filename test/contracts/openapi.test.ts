import { describe, expect, it } from 'vitest';
import { api, compareDocuments, compareFiles, integer, json, object, text, verdicts } from './support.js';

const get = (operation: object, more = {}) => api({ '/loans': { get: { responses: {}, ...operation } } }, more);
const request = (schema: object) => get({ requestBody: json(schema) });
const response = (schema: object) => get({ responses: { 200: json(schema) } });
const parameter = (more: object) => get({ parameters: [{ in: 'query', name: 'page', schema: text, ...more }] });
const route = (name: string) =>
  api({ [`/loans/{${name}}`]: { parameters: [{ in: 'path', name, required: true, schema: text }], get: {} } });
const webhook = (schema: object) => api({}, { webhooks: { due: { post: { requestBody: json(schema) } } } });
const callback = (schema: object) =>
  get({ callbacks: { done: { '{$request.body#/url}': { post: { requestBody: json(schema) } } } } });
const secured = (security: object[], name = 'key', header = 'X-Key') =>
  get({}, { security, components: { securitySchemes: { [name]: { type: 'apiKey', in: 'header', name: header } } } });
const swagger = (operation: object) => ({
  swagger: '2.0',
  paths: { '/loans': { get: { responses: {}, ...operation } } },
});
const withId = (id: object, required = ['id']) => object({ id }, { required });
const list = { type: 'array', items: text };

describe('OpenAPI', () => {
  it.each<[string, object, object, string[]]>([
    ['a renamed path parameter', route('id'), route('loanId'), []],
    ['a removed operation', get({}), api({}), ['breaking operation-removed']],
    [
      'a header in another case',
      parameter({ in: 'header', name: 'X-Page' }),
      parameter({ in: 'header', name: 'x-page' }),
      [],
    ],
    [
      'a parameter moved to the path item',
      parameter({}),
      api({ '/loans': { parameters: [{ in: 'query', name: 'page', schema: text }], get: {} } }),
      [],
    ],
    [
      'a parameter that is now required',
      parameter({}),
      parameter({ required: true }),
      ['breaking input-became-required'],
    ],
    [
      'a number in a query that becomes text',
      parameter({ schema: integer }),
      parameter({}),
      ['safe input-type-widened'],
    ],
    ['a number in a body that becomes text', request(integer), request(text), ['breaking input-type-changed']],
    ['a parameter that becomes a list', parameter({}), parameter({ schema: list }), ['safe input-type-widened']],
    [
      'a list written another way',
      parameter({ schema: list }),
      parameter({ schema: list, explode: false }),
      ['breaking input-serialization-changed'],
    ],
    [
      'a changed default of a parameter',
      parameter({ schema: { ...integer, default: 1 } }),
      parameter({ schema: { ...integer, default: 2 } }),
      ['breaking input-parameter-default-changed'],
    ],
    ['the widest format spelled out', request(integer), request({ ...integer, format: 'int64' }), []],
    [
      'a wider format in a response',
      response({ ...integer, format: 'int32' }),
      response({ ...integer, format: 'int64' }),
      ['breaking output-constraint-removed'],
    ],
    ['an optional request property', request(object({})), request(object({ a: text })), ['safe input-property-added']],
    [
      'a required read-only property in a request',
      request(object({})),
      request(withId({ ...text, readOnly: true })),
      [],
    ],
    [
      'a required write-only property gone from a response',
      response(withId({ ...text, writeOnly: true })),
      response(object({})),
      [],
    ],
    [
      'a response property that turns write-only',
      response(withId(text)),
      response(withId({ ...text, writeOnly: true })),
      ['breaking output-required-property-removed'],
    ],
    [
      'a response property that turns optional',
      response(withId(text)),
      response(withId(text, [])),
      ['breaking output-became-optional'],
    ],
    [
      'a new value in a response',
      response({ enum: ['a'] }),
      response({ enum: ['a', 'b'] }),
      ['breaking output-enum-value-added'],
    ],
    [
      'a new value of an extensible list',
      response({ ...text, 'x-extensible-enum': ['a'] }),
      response({ ...text, 'x-extensible-enum': ['a', 'b'] }),
      [],
    ],
    ['both notations of null', response({ ...text, nullable: true }), response({ type: ['string', 'null'] }), []],
    ['a wildcard for a request', request(text), get({ requestBody: { content: { '*/*': { schema: text } } } }), []],
    [
      'a success status replaced',
      get({ responses: { 200: {} } }),
      get({ responses: { 201: {} } }),
      ['breaking success-status-removed', 'risky success-status-added'],
    ],
    [
      'a required response header removed',
      get({ responses: { 200: { headers: { ETag: { required: true } } } } }),
      get({ responses: { 200: {} } }),
      ['breaking output-required-parameter-removed'],
    ],
    ['a webhook that promises more', webhook(withId(text, [])), webhook(withId(text)), ['safe output-became-required']],
    [
      'a callback that promises less',
      callback(withId(text)),
      callback(withId(text, [])),
      ['breaking output-became-optional'],
    ],
    ['credentials that are now needed', secured([]), secured([{ key: [] }]), ['breaking security-tightened']],
    [
      'credentials that are now optional',
      secured([{ key: [] }]),
      secured([{ key: [] }, {}]),
      ['safe security-loosened'],
    ],
    ['a renamed scheme', secured([{ key: [] }]), secured([{ token: [] }], 'token'), []],
    [
      'a key in another header',
      secured([{ key: [] }]),
      secured([{ key: [] }], 'key', 'X-Token'),
      ['breaking security-scheme-changed'],
    ],
    [
      'a move from Swagger 2.0',
      swagger({ parameters: [{ in: 'query', name: 'page', ...text }], responses: { 200: { schema: text } } }),
      get({ parameters: [{ in: 'query', name: 'page', schema: text }], responses: { 200: json(text) } }),
      [],
    ],
    [
      'a new required form field in Swagger 2.0',
      swagger({ parameters: [{ in: 'formData', name: 'a', required: true, ...text }] }),
      swagger({ parameters: ['a', 'b'].map((name) => ({ in: 'formData', name, required: true, ...text })) }),
      ['breaking input-required-property-added'],
    ],
  ])('judges %s', async (_, before, after, expected) => {
    expect(verdicts(await compareDocuments('openapi', before, after))).toEqual(expected);
  });

  it('reports a shared schema once, on its own line, with the operations that it reaches', async () => {
    const loan = { $ref: '../shared/loan.yaml' };
    const files = (type: string) => ({
      'api/api.json': api({
        '/loans': {
          post: { requestBody: json(loan) },
          get: { responses: { 200: json({ type: 'array', items: loan }) } },
        },
        '/late': { get: { responses: { 200: json({ allOf: [loan, object({ fee: integer })] }) } } },
      }),
      'shared/loan.yaml': `type: object\nproperties:\n  due:\n    description: When\n    type: ${type}\n`,
    });
    expect(await compareFiles('openapi', files('string'), files('integer'))).toMatchObject([
      {
        level: 'breaking',
        message: '`loan.due` changed from `string` to `integer`. Affects `GET /late`, `GET /loans` and `POST /loans`.',
        path: 'shared/loan.yaml',
        line: 5,
      },
    ]);
  });

  it('reports what is deleted on the line that opens its parent', async () => {
    const document = (more: string) =>
      `{\n"openapi": "3.0.3", "x": ["\\"{", {"\\u0061": []}],\n"paths": {\n"/a": {\n${more}"get": {}}}}`;
    expect(await compareDocuments('openapi', document('"put": {},\n'), document(''))).toMatchObject([
      { rule: 'operation-removed', line: 4 },
    ]);
  });

  it('blames the reference when it leads to another schema', async () => {
    const document = (name: string) =>
      `openapi: 3.1.0\npaths:\n  /a:\n    get:\n      requestBody:\n        content:\n          application/json:\n            schema: { $ref: '#/x-parts/${name}' }\nx-parts:\n  Id: { type: string }\n  Count: { type: integer }\n`;
    const changes = await compareFiles('openapi', { 'a.yaml': document('Id') }, { 'a.yaml': document('Count') });
    expect(changes).toMatchObject([{ rule: 'input-type-changed', line: 7 }]);
  });
});
